"""Writes nests as C functions."""

import re
from dataclasses import replace

from cases import pragma_lines
from samples import Sample
from syntax import (
    ZERO,
    Access,
    Affine,
    Array,
    Code,
    Comparison,
    Condition,
    If,
    Jump,
    Loop,
    Operation,
    Statement,
    loops_in,
)


def indented(lines: list[str]) -> list[str]:
    return ["  " + line for line in lines]


def global_name(sample: Sample, array: Array) -> str:
    return f"{array.name}_{sample.number}"


def pointee(sample: Sample, array: Array) -> str:
    return ("" if array.written else "const ") + sample.nest.style.element.name


def result_type(sample: Sample) -> str:
    nest = sample.nest
    if not nest.totals and not nest.style.outer_counters:
        return "void"
    return "double" if nest.style.element.arithmetic == "real" else "uint64_t"


def array_parameter(sample: Sample, array: Array) -> str:
    style = sample.nest.style
    restrict = "restrict" if style.restrict else ""
    if style.layout in ("flat", "struct"):
        return f"{pointee(sample, array)} *{restrict}{' ' if restrict else ''}{array.name}"
    extents = "".join(f"[{extent}]" for extent in array.extents)
    return f"{pointee(sample, array)} {array.name}[{restrict}]{extents}"


def declarations(sample: Sample) -> tuple[list[str], str]:
    """Returns the types and globals that the function needs, and its signature."""
    nest, number, before = sample.nest, sample.number, []
    parameters = [f"{nest.style.size_type.name} {name}" for name in nest.parameters]
    if nest.style.layout == "global":
        for array in nest.arrays:
            extents = "".join(f"[{extent}]" for extent in array.extents)
            declarator = global_name(sample, array) + extents
            before.append(f"SHARED {nest.style.element.name} {declarator};")
    else:
        parameters += [array_parameter(sample, array) for array in nest.arrays]
    if nest.style.layout == "struct":
        before.append(f"struct problem_{number} {{ {'; '.join(parameters)}; }};")
        parameters = [f"const struct problem_{number} *s"]
    return before, f"{result_type(sample)} NAME({number})({', '.join(parameters) or 'void'})"


def exit_test(loop: Loop) -> str:
    counter, upper = loop.counter, loop.upper
    if loop.style == "&&" and len(upper.terms) == 1 and upper.constant == 0:
        atom, factor = upper.terms[0]
        if isinstance(atom, Operation) and atom.operator == "min" and factor == 1:
            return f"{counter} < {atom.left} && {counter} < {atom.right}"
    return {
        "<=": f"{counter} <= {upper - 1}",
        "!=": f"{counter} != {upper}",
        "down >=": f"{counter} >= {loop.lower}",
        "down >": f"{counter} > {loop.lower - 1}",
        "down i--": f"{counter}-- > {loop.lower}",
    }.get(loop.style, f"{counter} < {upper}")


def start_and_step(loop: Loop) -> tuple[Affine, str]:
    if loop.style == "down i--":
        return loop.upper, ""
    start, sign = (loop.upper - 1, "-") if loop.style.startswith("down") else (loop.lower, "+")
    return start, loop.counter + (sign * 2 if loop.step == 1 else f" {sign}= {loop.step}")


class FunctionWriter:
    def __init__(self, sample: Sample) -> None:
        self.sample, self.style, self.pragma = sample, sample.nest.style, sample.pragma

    def access(self, access: Access) -> str:
        array, subscripts = access.array, access.subscripts
        if self.style.layout not in ("flat", "struct"):
            name = global_name(self.sample, array) if self.style.layout == "global" else array.name
            return name + "".join(f"[{subscript}]" for subscript in subscripts)
        text, operand = str(subscripts[0]), subscripts[0].operand()
        for extent, subscript in zip(array.extents, subscripts[1:]):
            row = "" if operand == "0" else f"{operand} * {extent.operand()}"
            column = "" if subscript == ZERO and row else str(subscript)
            text = " + ".join(part for part in (row, column) if part)
            operand = f"({text})"
        return f"{array.name}[{text}]"

    def condition(self, condition: Condition) -> str:
        if isinstance(condition, Code):
            return condition.text.format(*map(self.access, condition.accesses))
        if isinstance(condition, Comparison):
            return f"{condition.left} {condition.operator} {condition.right}"
        parts = [
            self.condition(part) if isinstance(part, Comparison) else f"({self.condition(part)})"
            for part in condition.parts
        ]
        return f" {condition.operator} ".join(parts)

    def address(self, access: Access, column: Affine) -> str:
        return "&" + self.access(replace(access, subscripts=[*access.subscripts[:-1], column]))

    def pointer_loop(self, loop: Loop) -> list[str]:
        starts = [
            f"{pointee(self.sample, access.array)} *{name} = {self.address(access, loop.lower)};"
            for name, access in loop.pointers.items()
        ]
        test = f"from {loop.style.split()[1]} {self.address(loop.pointers['from'], loop.upper)}"
        steps = ", ".join(f"++{name}" for name in loop.pointers)
        lines = self.with_pragma(loop, [f"for (; {test}; {steps}) {{", *self.body(loop), "}"])
        return ["{", *indented(starts + lines), "}"]

    def body(self, loop: Loop) -> list[str]:
        return indented(self.block(loop.body))

    def with_pragma(self, loop: Loop, lines: list[str]) -> list[str]:
        if self.pragma.loop is loop:
            return [*pragma_lines(self.pragma.recipe), *lines]
        return lines

    def loop(self, loop: Loop) -> list[str]:
        if loop.pointers:
            return self.pointer_loop(loop)
        first, step = start_and_step(loop)
        declared = "" if self.style.outer_counters else self.style.counter_type.name + " "
        start, test, body = f"{declared}{loop.counter} = {first};", exit_test(loop), self.body(loop)
        if loop.style == "while":
            lines = [f"while ({test}) {{", *body, f"  {step};", "}"]
        elif loop.style == "do":
            lines = ["do {", *body, f"}} while (++{test});"]
        else:
            return self.with_pragma(loop, [f"for ({start} {test}; {step}) {{", *body, "}"])
        return ["{", *indented([start, *self.with_pragma(loop, lines)]), "}"]

    def statement(self, statement: Statement) -> list[str]:
        if isinstance(statement, Loop):
            return self.loop(statement)
        if isinstance(statement, Jump):
            return [f"if ({self.condition(statement.condition)}) {statement.keyword};"]
        if isinstance(statement, If):
            lines = [f"if ({self.condition(statement.condition)}) {{"]
            lines += indented(self.block(statement.then))
            if statement.otherwise:
                lines += ["} else {", *indented(self.block(statement.otherwise))]
            return [*lines, "}"]
        return [self.condition(statement)]

    def block(self, block: list[Statement]) -> list[str]:
        return [line for statement in block for line in self.statement(statement)]

    def through_struct(self, lines: list[str]) -> list[str]:
        nest = self.sample.nest
        fields = "|".join(nest.parameters + [array.name for array in nest.arrays])
        return [re.sub(rf"\b({fields})\b", r"s->\1", line) for line in lines]

    def function(self) -> list[str]:
        nest = self.sample.nest
        lines = [f"{self.style.element.accumulator} {name} = 1;" for name in nest.totals]
        results = list(nest.totals)
        if self.style.outer_counters:
            counters = sorted({loop.counter for loop in loops_in([nest.root])})
            lines.append(f"{self.style.counter_type.name} {' = 0, '.join(counters)} = 0;")
            results += counters
        lines += self.loop(nest.root)
        if results:
            cast = result_type(self.sample)
            terms = [f"{2 * k + 1} * ({cast}){name}" for k, name in enumerate(results)]
            lines.append(f"return {' + '.join(terms)};")
        if self.style.layout == "struct":
            lines = self.through_struct(lines)
        before, signature = declarations(self.sample)
        return [*before, f"__attribute__((noinline)) {signature} {{", *indented(lines), "}"]
