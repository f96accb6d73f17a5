"""The vocabulary in which the families write kernels, and the random choices of style.

Bytes hold 0 to 255, other integers -100 to 100, and reals lie between -1 and 1. With extents of at
most LONGEST, an int holds any sum of products along one extent.
"""

import random
from collections.abc import Sequence
from typing import TypeVar

from kernel import BYTE, CHAR, DOUBLE, FLOAT, INT, SHORT, Array, Element, Kernel, Parameter

T = TypeVar("T")
LONGEST = 16384


def lines(*statements: str) -> str:
    return "\n".join(statement for statement in statements if statement)


def when(condition: str, then: str, otherwise: str = "") -> str:
    return lines(f"if ({condition}) {{", then, otherwise and f"}} else {{\n{otherwise}", "}")


def cell(array: str, subscripts: Sequence[str]) -> str:
    return array + "".join(f"[{subscript}]" for subscript in subscripts)


class Builder:
    def __init__(self, rng: random.Random) -> None:
        self.rng = rng
        self.counter = self.pick("int", "int", "int", "long", "size_t")
        self.layout = self.pick("flat", "flat", "variable rows", "variable rows", "fixed rows")
        self.row_length = self.pick(64, 100, 256, 500, 640, 1024, 1030, 2048)
        self.restrict = self.chance(0.5)
        self.parameters: list[Parameter] = []
        self.arrays: list[Array] = []
        self.body, self.work = "", "1"

    def pick(self, *choices: T) -> T:
        return self.rng.choice(choices)

    def chance(self, probability: float) -> bool:
        return self.rng.random() < probability

    def shuffled(self, *items: T) -> list[T]:
        return self.rng.sample(items, len(items))

    def pixel(self) -> Element:
        return self.pick(BYTE, BYTE, SHORT, INT, FLOAT, FLOAT, DOUBLE)

    def number(self) -> Element:
        return self.pick(CHAR, SHORT, INT, FLOAT, FLOAT, FLOAT, DOUBLE, DOUBLE)

    def real(self) -> Element:
        return self.pick(FLOAT, DOUBLE)

    def signed_counters(self) -> None:
        """For kernels whose counters or tests go below zero. Call it before writing a loop."""
        if self.counter == "size_t":
            self.counter = "long"

    def extents(self, names: str, low: int = 1, high: int = LONGEST, stretch: int = 1) -> None:
        self.parameters += [Parameter(name, low, high, stretch) for name in names.split()]

    def short(self, name: str, *choices: int, at_run_time: float = 0.3) -> str:
        """A size that does not grow with the data, as a literal or as an argument."""
        if not self.chance(at_run_time):
            return str(self.pick(*choices))
        self.parameters.append(Parameter(name, min(choices), LONGEST, choices=choices))
        return name

    def array(self, name: str, element: Element, extents: list[str], written: bool) -> None:
        if self.layout == "fixed rows" and len(extents) == 2:
            for each in self.parameters:
                if each.name == extents[1] and not each.choices and each.stretch == 1:
                    each.high = min(each.high, self.row_length)
                    extents = [extents[0], str(self.row_length)]
        self.arrays.append(Array(name, element, extents, written))

    def reads(self, names: str, element: Element, *extents: str) -> None:
        for name in names.split():
            self.array(name, element, list(extents), False)

    def writes(self, names: str, element: Element, *extents: str) -> None:
        for name in names.split():
            self.array(name, element, list(extents), True)

    def header(self, loop: str) -> str:
        """`loop` is "i:end", "i:start:end" or "i:start:end:step". "=end" is inclusive, and a step
        of -1 visits the same values backwards."""
        name, *rest = loop.split(":")
        start, end, step = (["0", *rest] if len(rest) == 1 else rest)[:2] + (rest[2:] or ["1"])
        if step == "-1" and self.counter == "size_t":
            return f"for (size_t {name} = {end}; {name}-- > {start};) {{"
        if step == "-1":
            return f"for ({self.counter} {name} = {end} - 1; {name} >= {start}; {name}--) {{"
        test = f"{name} <= {end[1:]}" if end.startswith("=") else f"{name} < {end}"
        advance = f"{name}++" if step == "1" else f"{name} += {step}"
        return f"for ({self.counter} {name} = {start}; {test}; {advance}) {{"

    def nest(self, loops: Sequence[str], *body: str) -> str:
        return lines(*map(self.header, loops), *body, *["}"] * len(loops))

    def usually(self, *loops: str) -> list[str]:
        """The loops in this order, or now and then in another."""
        return list(loops) if self.chance(0.75) else self.shuffled(*loops)

    def update(self, operation: str, target: str, term: str) -> str:
        """Folds `term` into `target` by "sum", "MIN" or "MAX"."""
        if operation == "sum":
            return f"{target} += {term};"
        if self.chance(0.6):
            return f"{target} = {operation}({target}, {term});"
        return when(f"{term} {'<' if operation == 'MIN' else '>'} {target}", f"{target} = {term};")

    def accumulate(
        self,
        outer: list[str],
        inner: list[str],
        element: Element,
        target: str,
        term: str,
        start: str = "0",
        result: str = "sum",
        guard: str = "",
    ) -> str:
        """A sum of `term` over `inner` for each point of `outer`: in a scalar, in `target`, or
        with the loops in any order. No bound may depend on a counter."""

        def add(to: str) -> str:
            return when(guard, f"{to} += {term};") if guard else f"{to} += {term};"

        form = self.pick("scalar", "scalar", "in place", "any order")
        if form == "scalar" or result != "sum":
            first = f"{element.name} sum = {start};"
            return self.nest(outer, first, self.nest(inner, add("sum")), f"{target} = {result};")
        first = f"{target} = {start};"
        if form == "in place":
            return self.nest(outer, first, self.nest(inner, add(target)))
        # A real sum that is never reset grows only linearly, but an int would overflow.
        reset = "" if element.real and self.chance(0.4) else self.nest(outer, first)
        return lines(reset, self.nest(self.shuffled(*outer, *inner), add(target)))

    def finish(self, work: str, *body: str) -> None:
        self.work, self.body = work, lines(*body)

    def kernel(self, number: int, family: str, idiom: str) -> Kernel:
        marks = ("MIN(", "MAX(", "if (", "?")
        return Kernel(
            number,
            family,
            idiom,
            self.counter,
            self.layout == "flat",
            self.restrict,
            self.parameters,
            self.arrays,
            self.body,
            self.work,
            any(mark in self.body for mark in marks),
        )


def neutral(operation: str, element: Element) -> str:
    """Where a sum, minimum or maximum starts."""
    if operation == "sum" or (operation == "MAX" and element == BYTE):
        return "0"
    limit = 127 if element == CHAR else 255
    return str(limit if operation == "MIN" else -limit)
