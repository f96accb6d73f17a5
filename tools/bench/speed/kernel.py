"""A generated kernel, and its text as C."""

import re
from dataclasses import dataclass
from functools import cache
from types import CodeType

Sizes = dict[str, int]


@dataclass(frozen=True)
class Element:
    name: str
    width: int
    code: str  # tells driver.c how to fill an array

    @property
    def real(self) -> bool:
        return self.code in "fd"

    @property
    def wide(self) -> "Element":
        """The type in which sums of such elements are kept."""
        return self if self.real else INT

    def literal(self, value: float) -> str:
        return f"{value:#.4g}{'f' if self.code == 'f' else ''}" if self.real else str(int(value))


BYTE = Element("unsigned char", 1, "u")
CHAR = Element("signed char", 1, "c")
SHORT = Element("short", 2, "s")
INT = Element("int", 4, "i")
FLOAT = Element("float", 4, "f")
DOUBLE = Element("double", 8, "d")


@cache
def compiled(expression: str) -> CodeType:
    code: CodeType = compile(expression.replace("/", "//"), "<size>", "eval")
    return code


def evaluate(expression: str, sizes: Sizes) -> int:
    """The value of a C expression in non-negative sizes."""
    return int(eval(compiled(expression), {"__builtins__": {}}, sizes))


@dataclass
class Parameter:
    """An integer argument: one of `choices`, or else an extent that follows scale and shape."""

    name: str
    low: int
    high: int
    stretch: int = 1  # how much longer than an image's side it tends to be
    choices: tuple[int, ...] = ()


@dataclass
class Array:
    name: str
    element: Element
    extents: list[str]
    written: bool

    def count(self, sizes: Sizes) -> int:
        return evaluate(" * ".join(f"({extent})" for extent in self.extents), sizes)


@dataclass
class Kernel:
    number: int
    family: str
    idiom: str
    counter: str
    flat: bool
    restrict: bool
    parameters: list[Parameter]
    arrays: list[Array]
    body: str  # one statement or brace a line, with subscripts as a[i][j]
    work: str  # roughly the cycles of a call in scalar code
    branches_on_data: bool
    constants: Sizes | None = None  # the sizes, if the compiler is to know them

    def footprint(self, sizes: Sizes) -> int:
        return sum(array.count(sizes) * array.element.width for array in self.arrays)

    def declaration(self, array: Array) -> str:
        element = ("" if array.written else "const ") + array.element.name
        if self.flat or len(array.extents) == 1:
            return f"{element} *{'restrict ' * self.restrict}{array.name}"
        rows = "".join(f"[{extent}]" for extent in array.extents[1:])
        return f"{element} {array.name}[{'restrict' * self.restrict}]{rows}"

    def source(self, name: str) -> str:
        """Defines `name`, and `name_call`, which gives all kernels one signature."""
        passed = [] if self.constants else self.parameters
        formal = [f"{self.counter} {parameter.name}" for parameter in passed]
        formal += map(self.declaration, self.arrays)
        actual = [f"sizes[{k}]" for k in range(len(passed))]
        actual += [f"arrays[{k}]" for k in range(len(self.arrays))]
        body = self.body
        for array in self.arrays if self.flat else []:
            body = flatten(body, array)
        lines = [text for key, text in PRELUDE.items() if key in body + self.counter]
        constants = self.constants or {}
        lines += [f"#define {size} {value}" for size, value in constants.items()]
        lines += ["", f"__attribute__((noinline)) void {name}({', '.join(formal)}) {{", body, "}"]
        lines += ["", f"void {name}_call(const long *sizes, void *const *arrays) {{"]
        lines += [f"{name}({', '.join(actual)});", "}", *(f"#undef {size}" for size in constants)]
        return indent("\n".join(lines))


PRELUDE = {
    "size_t": "#include <stddef.h>",
    "MIN(": "#define MIN(a, b) ((a) < (b) ? (a) : (b))",
    "MAX(": "#define MAX(a, b) ((a) > (b) ? (a) : (b))",
}


def grouped(expression: str) -> str:
    return expression if re.fullmatch(r"\w+", expression) else f"({expression})"


def flatten(text: str, array: Array) -> str:
    """Turns a[i][j] into a[i * n + j]. No subscript of such an array may hold brackets."""

    def replace(access: re.Match[str]) -> str:
        offset, *subscripts = access.groups()
        for extent, subscript in zip(array.extents[1:], subscripts):
            offset = f"{grouped(offset)} * {grouped(extent)} + {grouped(subscript)}"
        return f"{array.name}[{offset}]"

    return re.sub(rf"\b{array.name}" + r"\[([^][]*)\]" * len(array.extents), replace, text)


def indent(text: str) -> str:
    depth, lines = 0, []
    for line in text.splitlines():
        depth -= line.startswith("}")
        lines.append("  " * depth + line)
        depth += line.endswith("{")
    return "\n".join(lines) + "\n"
