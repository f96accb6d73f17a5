"""What the parts of the generator share while they write one nest."""

from __future__ import annotations

import random
from dataclasses import dataclass, field, replace
from typing import TypeVar

from syntax import Affine, Array, Style, named

T = TypeVar("T")


def weighted(rng: random.Random, weights: dict[T, int]) -> T:
    return rng.choices(list(weights), list(weights.values()))[0]


@dataclass(frozen=True)
class Index:
    """A value that is fit for a subscript: usually margin <= position < extent."""

    position: Affine
    extent: Affine
    counter: str
    margin: int = 0
    step: int = 1
    in_window: bool = False


@dataclass(frozen=True)
class Scope:
    indices: tuple[Index, ...] = ()
    scalars: tuple[str, ...] = ()

    def with_index(self, index: Index) -> Scope:
        return replace(self, indices=(*self.indices, index))

    def with_scalar(self, name: str) -> Scope:
        return replace(self, scalars=(*self.scalars, name))


@dataclass
class Draft:
    rng: random.Random
    style: Style
    # The one construct outside the affine model that this nest is still to get, if any.
    obstacle: str | None
    parameters: set[str] = field(default_factory=set)
    arrays: dict[str, Array] = field(default_factory=dict)
    features: set[str] = field(default_factory=set)
    scalar_count: int = 0

    def chance(self, probability: float) -> bool:
        return self.rng.random() < probability

    def pick(self, weights: dict[T, int]) -> T:
        return weighted(self.rng, weights)

    def pick_feature(self, topic: str, weights: dict[str, int]) -> str:
        """A choice that the report counts."""
        choice = self.pick(weights)
        self.features.add(f"{topic}: {choice}")
        return choice

    def parameter(self, name: str) -> Affine:
        self.parameters.add(name)
        return named(name)

    def new_scalar(self, stem: str) -> str:
        self.scalar_count += 1
        return f"{stem}{self.scalar_count}"

    def takes_obstacle(self, kind: str) -> bool:
        if self.obstacle != kind:
            return False
        self.obstacle = None
        self.features.add(f"non-affine: {kind}")
        return True

    def two_indices(self, scope: Scope) -> tuple[Index, Index]:
        """The innermost index is the likeliest first. They are equal only if there is just one."""
        first = scope.indices[-1] if self.chance(0.7) else self.rng.choice(scope.indices)
        others = [index for index in scope.indices if index is not first]
        return first, self.rng.choice(others or [first])
