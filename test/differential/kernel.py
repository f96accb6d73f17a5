"""A kernel under construction: its loops, arrays and parameters, apart from how they are passed.

The lines are C with two kinds of placeholder, which a layout fills in: `$n` for a size, and `@3@`
for the access of that number. Arrays a, b and c may be written; w, x and y are only read.
"""

from __future__ import annotations

import math
import random
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field

from cases import Needs

WRITABLE = "abc"
MAX_SIZE = 640
REALS = ["double", "float"]
SIGNED = ["int", "int", "long", "short", "signed char"]
UNSIGNED = ["unsigned", "unsigned", "unsigned long", "unsigned short", "unsigned char"]
LIMITS = {
    "int": ("INT_MIN", "INT_MAX"),
    "long": ("LONG_MIN", "LONG_MAX"),
    "unsigned": ("0", "UINT_MAX"),
    "size_t": ("0", "SIZE_MAX"),
}


@dataclass(frozen=True, order=True)
class Extent:
    """A sum of sizes and a constant."""

    sizes: tuple[str, ...]
    constant: int = 0

    def __str__(self) -> str:
        terms = [f"${size}" for size in self.sizes]
        return " + ".join(terms + [str(self.constant)] if self.constant or not terms else terms)

    def value(self, sizes: dict[str, int]) -> int:
        return sum(sizes[size] for size in self.sizes) + self.constant


@dataclass(frozen=True)
class Index:
    """An expression that is at least 0 and below `limit` wherever it is a subscript."""

    text: str
    limit: Extent

    def __str__(self) -> str:
        return self.text

    def __add__(self, other: Index | int) -> Index:
        if other == 0:
            return self
        other = fixed(other) if isinstance(other, int) else other
        constant = max(self.limit.constant + other.limit.constant - 1, 0)
        return Index(f"{self} + {other}", Extent(self.limit.sizes + other.limit.sizes, constant))


def fixed(value: int) -> Index:
    return Index(str(value), Extent((), value + 1))


@dataclass
class Array:
    name: str
    scalar: str
    limits: list[set[Extent]]  # of all the subscripts in each dimension
    # An element that is not a scalar has a type of its own, as large as `width` scalars.
    record: str = ""
    width: int = 1
    extents: list[Extent] = field(default_factory=list)  # of all dimensions but the first

    @property
    def element(self) -> str:
        return self.record or self.scalar


@dataclass(frozen=True)
class Value:
    text: str
    type: str
    is_input: bool = False  # small, and never changed by the kernel

    def __str__(self) -> str:
        return self.text

    @property
    def bare(self) -> str:
        """An access without the macro that traces it."""
        return self.text.removeprefix("AT(").removesuffix(")")


class Kernel:
    def __init__(self, rng: random.Random, number: int, needs: Needs, is_cxx: bool) -> None:
        self.rng, self.number, self.needs, self.is_cxx = rng, number, needs, is_cxx
        self.counter = rng.choice(["int"] * 5 + ["long", "long", "size_t", "size_t", "unsigned"])
        self.is_mixed = rng.random() < 0.35
        self.set_scalar(rng.choice(rng.choice([REALS, REALS, REALS, SIGNED, UNSIGNED])))
        self.preamble: list[str] = []  # at file scope
        self.lines: list[str] = []
        self.arrays: dict[str, Array] = {}
        self.accesses: list[tuple[Array, list[Index]]] = []
        # Parameters other than sizes: the type, and the values to choose from.
        self.options: dict[str, tuple[str, list[int | str]]] = {}
        self.features: set[str] = set()
        self.uses_errno = False
        self.least_work = 0  # the iterations that a large input needs, if more than usual
        self.open_loops: list[Index] = []
        self.loop_chains: list[list[Extent]] = []  # for each loop, the limits from the outermost
        self.outermost_lines: list[int] = []

    def set_scalar(self, scalar: str) -> None:
        self.scalar, self.is_real = scalar, scalar in REALS
        # A bounded kernel keeps all values small: no signed sum overflows, and no real one rounds.
        self.is_bounded = self.needs.exact if self.is_real else scalar in SIGNED
        whole = "unsigned " * (not self.is_bounded) + ("long" if "long" in scalar else "int")
        self.arithmetic = scalar if self.is_real else whole

    @property
    def is_signed(self) -> bool:
        return self.counter in ("int", "long")

    @property
    def sizes(self) -> list[str]:
        limits = (limit for chain in self.loop_chains for limit in chain)
        return sorted({size for limit in limits for size in limit.sizes})

    @property
    def outer_size(self) -> str | None:
        """The size that bounds the only outermost loop. If it is 0, no other is read."""
        outermost = self.loop_chains[0][0].sizes
        return outermost[0] if len(self.outermost_lines) == 1 and outermost else None

    def work(self, sizes: dict[str, int]) -> int:
        return sum(math.prod(limit.value(sizes) for limit in chain) for chain in self.loop_chains)

    def chance(self, probability: float) -> bool:
        return self.rng.random() < probability

    def emit(self, *lines: str) -> None:
        self.lines += lines

    def option(self, type_name: str, values: Sequence[int | str]) -> str:
        name = f"option{len(self.options)}"
        self.options[name] = type_name, list(values)
        return name

    def scalar_for(self, name: str) -> str:
        if not self.is_mixed:
            return self.scalar
        if name not in WRITABLE:
            return self.rng.choice([*REALS, *REALS, *SIGNED, "unsigned char", "bool"])
        # A real that the kernel computes might not fit an integer.
        integers = SIGNED if self.is_bounded else UNSIGNED
        return self.rng.choice(REALS if self.is_real else [*integers, "unsigned char", "bool"])

    def declare(self, name: str, rank: int, scalar: str, record: str = "", width: int = 1) -> None:
        self.arrays[name] = Array(name, scalar, [set() for _ in range(rank)], record, width)

    def cell(self, name: str, *subscripts: Index) -> Value:
        if name not in self.arrays:
            self.declare(name, len(subscripts), self.scalar_for(name))
        array = self.arrays[name]
        for limits, subscript in zip(array.limits, subscripts, strict=True):
            limits.add(subscript.limit)
        self.accesses.append((array, list(subscripts)))
        return Value(f"AT(@{len(self.accesses) - 1}@)", array.scalar, name not in WRITABLE)

    def any_way(self, name: str, *subscripts: Index) -> Value:
        return self.cell(name, *self.rng.sample(subscripts, len(subscripts)))

    @contextmanager
    def block(self, head: str, tail: str = "") -> Iterator[None]:
        self.emit(f"{head} {{".lstrip())
        yield
        self.emit(f"}} {tail}".rstrip())

    @contextmanager
    def loop_as(self, head: str, index: Index) -> Iterator[Index]:
        if not self.open_loops:
            self.outermost_lines.append(len(self.lines))
        self.open_loops.append(index)
        self.loop_chains.append([each.limit for each in self.open_loops])
        with self.block(head):
            yield index
        self.open_loops.pop()

    @contextmanager
    def loop(self, name: str, size: str | int, odd: float = 0.25) -> Iterator[Index]:
        """From 0 to `size`, or with probability `odd` over a part of that, or downwards."""
        limit = Extent((size,)) if isinstance(size, str) else Extent((), size)
        low, high, is_falling = "0", str(limit), False
        if self.chance(odd):
            outer = self.rng.choice(self.open_loops) if self.open_loops else None
            kind = self.rng.choice(["one", "falling"] + ["above", "below"] * 2 * bool(outer))
            if kind == "above":
                low = str(outer + self.rng.randint(0, 1))
            elif kind == "below":
                high = f"MIN({outer}, {limit})" if outer.limit != limit else str(outer)
            low, is_falling = "1" if kind == "one" else low, kind == "falling"
        if not is_falling:
            head = f"{name} = {low}; {name} < {high}; {name}++"
        elif self.is_signed:
            head = f"{name} = {high} - 1; {name} >= {low}; {name}--"
        else:
            head = f"{name} = {high}; {name}-- > {low};"
        with self.loop_as(f"for ({self.counter} {head})", Index(name, limit)) as index:
            yield index
