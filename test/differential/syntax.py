"""The tree of a generated loop nest."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import Union


@dataclass(frozen=True)
class IntegerType:
    name: str
    low: int
    high: int


def _signed(name: str, bits: int) -> IntegerType:
    return IntegerType(name, -(1 << bits - 1), (1 << bits - 1) - 1)


def _unsigned(name: str, bits: int) -> IntegerType:
    return IntegerType(name, 0, (1 << bits) - 1)


SHORT, INT, LONG = _signed("short", 16), _signed("int", 32), _signed("long", 64)
BYTE, UNSIGNED, SIZE = _unsigned("uint8_t", 8), _unsigned("unsigned", 32), _unsigned("size_t", 64)

OPERATION_FORMATS = {
    "min": "MIN({}, {})",
    "max": "MAX({}, {})",
    "group": "({})",
    "lookup": "lookup[({}) & 15]",
}


@dataclass(frozen=True)
class Operation:
    """A term that is not a plain name: one of OPERATION_FORMATS, or "/", "%", "&" or "*"."""

    operator: str
    left: Affine
    right: Affine

    def __str__(self) -> str:
        if self.operator in OPERATION_FORMATS:
            return OPERATION_FORMATS[self.operator].format(self.left, self.right)
        return f"({self.left.operand()} {self.operator} {self.right.operand()})"


Atom = Union[str, Operation]
Terms = tuple[tuple[Atom, int], ...]


@dataclass(frozen=True)
class Affine:
    """An integer expression: a constant plus multiples of names and operations."""

    terms: Terms = ()
    constant: int = 0

    def __add__(self, other: Affine | int) -> Affine:
        if isinstance(other, int):
            return Affine(self.terms, self.constant + other)
        factors = dict(self.terms)
        for atom, factor in other.terms:
            factors[atom] = factors.get(atom, 0) + factor
        terms = sorted((term for term in factors.items() if term[1]), key=lambda term: str(term[0]))
        return Affine(tuple(terms), self.constant + other.constant)

    def __mul__(self, scale: int) -> Affine:
        terms = tuple((atom, factor * scale) for atom, factor in self.terms)
        return Affine(terms, self.constant * scale)

    def __sub__(self, other: Affine | int) -> Affine:
        return self + other * -1

    @cached_property
    def summands(self) -> list[tuple[Atom | None, int]]:
        """In the order C adds them: subtractions last, so unsigned sums do not dip below zero."""
        parts: list[tuple[Atom | None, int]] = [*self.terms, (None, self.constant)]
        return [part for part in parts if part[1] > 0] + [part for part in parts if part[1] < 0]

    def __str__(self) -> str:
        text = ""
        for atom, factor in self.summands:
            size = abs(factor)
            product = f"{size}" if atom is None else f"{atom}" if size == 1 else f"{size} * {atom}"
            sign = "-" if factor < 0 else "+"
            text += f" {sign} {product}" if text else sign.strip("+") + product
        return text or "0"

    def operand(self) -> str:
        """The text, in parentheses unless it is a single name, number or operation."""
        simple = not self.terms or (self.constant == 0 and [term[1] for term in self.terms] == [1])
        return str(self) if simple else f"({self})"


ZERO = Affine()


def named(name: str) -> Affine:
    return Affine(((name, 1),))


def operation(operator: str, left: Affine, right: Affine | int = 0) -> Affine:
    return Affine(((Operation(operator, left, ZERO + right), 1),))


@dataclass(eq=False)
class Array:
    name: str
    # What the subscripts of each dimension usually range over.
    extent_hints: list[Affine]
    written: bool = False
    # The declared length of each dimension. The first is left out for a pointer.
    extents: list[Affine] = field(default_factory=list)


@dataclass
class Access:
    array: Array
    subscripts: list[Affine]


@dataclass
class Code:
    """A statement or a condition on data, with {0}, {1}, ... for its accesses."""

    text: str
    accesses: list[Access] = field(default_factory=list)


@dataclass
class Comparison:
    left: Affine
    operator: str
    right: Affine


@dataclass
class Junction:
    operator: str  # && or ||
    parts: list[Condition]


Condition = Union[Comparison, Junction, Code]


@dataclass
class If:
    condition: Condition
    then: list[Statement]
    otherwise: list[Statement] = field(default_factory=list)


@dataclass
class Jump:
    condition: Condition
    keyword: str  # continue or break


@dataclass(eq=False)
class Loop:
    """Runs its counter over lower <= counter < upper, in the form that `style` names."""

    counter: str
    lower: Affine
    upper: Affine
    step: int
    style: str
    body: list[Statement] = field(default_factory=list)
    # A pointer loop has no counter in C. Each pointer walks along the last subscript of an access.
    pointers: dict[str, Access] = field(default_factory=dict)


Statement = Union[Code, If, Jump, Loop]

DOWNWARD_STYLES = ("down >=", "down >", "down i--")


@dataclass(frozen=True)
class Element:
    name: str
    # "real", "wrapping" (any arithmetic is defined) or "signed" (values must be kept small).
    arithmetic: str
    accumulator: str


@dataclass
class Style:
    """The choices that hold for a whole function."""

    size_type: IntegerType
    counter_type: IntegerType
    element: Element
    # "flat", "vla", "fixed", "global", or "struct" (flat, with sizes and pointers in a struct).
    layout: str
    restrict: bool
    # Counters are declared at the top of the function, and their last values are returned.
    outer_counters: bool
    # Some loops run from `lo` to `hi`, which can then be at the very ends of their type.
    window: bool

    @cached_property
    def safe_range(self) -> tuple[int, int]:
        """The values that no conversion between sizes and counters changes."""
        counter = INT if self.counter_type.high < INT.high else self.counter_type
        return max(self.size_type.low, counter.low), min(self.size_type.high, counter.high)

    @property
    def unsigned(self) -> bool:
        return self.safe_range[0] == 0


@dataclass
class Nest:
    style: Style
    root: Loop
    parameters: list[str]
    arrays: list[Array]
    # Scalars that are declared before the nest and returned after it.
    totals: list[str]
    features: set[str]

    @property
    def affine(self) -> bool:
        return not any(feature.startswith("non-affine") for feature in self.features)


def loops_in(block: list[Statement]) -> list[Loop]:
    """All loops, each before those inside it."""
    loops: list[Loop] = []
    for statement in block:
        if isinstance(statement, Loop):
            loops += [statement, *loops_in(statement.body)]
        elif isinstance(statement, If):
            loops += loops_in(statement.then + statement.otherwise)
    return loops


def depth_of(loop: Loop) -> int:
    return 1 + max(map(depth_of, loops_in(loop.body)), default=0)
