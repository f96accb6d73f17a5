"""A kernel under construction, with what its caller must prepare and the inputs that it needs.

A *violation* is a way to make an assumption false, such as two rows at one address. A spelling
declares the violations that it knows, and each input is a scenario with at most one of them.
"""

from __future__ import annotations

import random
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from cases import Needs

from .tree import Node

if TYPE_CHECKING:
    from .elements import Element
    from .storage import Storage


@dataclass
class Scenario:
    rng: random.Random
    values: dict[str, int]  # the sizes, and then all that follows from them
    violation: tuple[str, str] = ("", "")  # its name, and the array that it concerns, if any
    is_side_by_side: bool = False  # arrays with a pitch of their own are blocks of one matrix

    def has(self, violation: str, array: str = "") -> bool:
        return self.violation == (violation, array)

    def pick(self, array: str, violations: dict[str, int], usual: int) -> int:
        """The value that belongs to this scenario's violation."""
        name, victim = self.violation
        return violations.get(name, usual) if victim == array else usual

    def evaluate(self, text: str) -> int:
        return eval(text.replace("$", ""), {}, self.values)

    def count(self, text: str) -> int:
        return max(self.evaluate(text), 0)


@dataclass
class Array:
    name: str
    element: Element
    extents: list[str]  # as the source states them
    spans: list[str]  # Python expressions that bound the subscripts; usually the extents
    is_written: bool = False
    is_index: bool = False  # its values are subscripts or bounds, so no store may reach them
    is_lower: bool = False  # no column is beyond the diagonal
    shape: str = ""  # the array whose strides it has: itself, or one that it is swapped with
    storage: Storage | None = None

    @property
    def rank(self) -> int:
        return len(self.extents)


@dataclass
class Nest:
    rng: random.Random
    number: int
    needs: Needs
    kinds: list[str]  # those to be tried
    counter: str  # the type of counters and sizes
    element: Element | None = None
    computation: str = ""
    body: list[Node] = field(default_factory=list)
    prologue: list[Node] = field(default_factory=list)
    epilogue: list[Node] = field(default_factory=list)
    preamble: list[str] = field(default_factory=list)  # at file scope
    arrays: dict[str, Array] = field(default_factory=dict)
    features: set[str] = field(default_factory=set)

    # Sizes with usual values, such as the taps of a filter, list them. The others are free.
    sizes: dict[str, list[int]] = field(default_factory=dict)
    size_texts: dict[str, str] = field(default_factory=dict)  # for sizes that are not parameters
    least_size: int = 0
    work: str = "1"  # about the number of iterations
    large_work: int = 350_000
    adjustments: list[Callable[[Scenario], None]] = field(default_factory=list)  # of the sizes
    values: dict[str, Callable[[Scenario], int]] = field(default_factory=dict)
    violations: dict[tuple[str, str], bool] = field(default_factory=dict)  # whether it aliases
    may_alias: bool = True
    has_small_stores: bool = False  # each stored value is from 1 to 15, and so can be a size

    parameters: dict[str, tuple[str, str]] = field(default_factory=dict)  # type and argument
    setup: list[str] = field(default_factory=list)  # the caller's lines before the call
    last_setup: list[str] = field(default_factory=list)  # once all arrays are in place
    teardown: list[str] = field(default_factory=list)
    failure: str = ""  # how a check ends the kernel

    @property
    def is_signed(self) -> bool:
        return self.counter in ("int", "long")

    @property
    def data(self) -> list[Array]:
        return [array for array in self.arrays.values() if not array.is_index]

    @property
    def free_sizes(self) -> list[str]:
        return [name for name, usual in self.sizes.items() if not usual]

    def chance(self, probability: float) -> bool:
        return self.rng.random() < probability

    def choose(self, kind: str, forms: list[str]) -> str:
        form = self.rng.choice(forms)
        self.features.add(f"{kind}: {form}")
        return form

    def unique(self, name: str) -> str:
        return f"{name}_{self.number}"

    def add_array(self, name: str, *extents: str, element: Element | None = None, **facts) -> Array:
        element = element or self.element
        self.arrays[name] = Array(name, element, list(extents), list(extents), shape=name, **facts)
        return self.arrays[name]

    def value(self, name: str, compute: Callable[[Scenario], int]) -> str:
        """A number for the caller. It may depend on the sizes and on values declared before."""
        self.values.setdefault(name, compute)
        return name

    def argument(self, name: str, compute: Callable[[Scenario], int], type_name: str = "") -> str:
        self.parameters[name] = type_name or self.counter, name
        return self.value(name, compute)

    def violate(self, *names: str, array: str = "", aliases: bool = False) -> None:
        """`aliases` says that an element may then be written under two names."""
        self.violations |= {(name, array): aliases for name in names}
