"""Chooses the inputs of a nest, and gives its arrays shapes that hold them all."""

import math
import random
from dataclasses import dataclass, field

from cases import Placement
from safety import Footprint, footprint_of
from syntax import ZERO, Affine, Array, Nest, depth_of, named

SIZES = ("n", "m", "p")
# The limit on work also keeps the sums of signed elements far from overflow.
MAX_WORK, MAX_ELEMENTS, MAX_EXTENT = 1_500_000, 400_000, 2000
# By depth: the most that ordinary inputs use, and a size past the thresholds of the cost model.
ORDINARY_SIZE = {1: 130, 2: 66, 3: 25, 4: 10}
LARGE_SIZE = {1: 1500, 2: 300, 3: 80, 4: 24}


@dataclass
class Input:
    values: dict[str, int]
    footprint: Footprint
    placements: list[Placement] = field(default_factory=list)

    def needs(self, array: Array) -> list[int]:
        return self.footprint.extents.get(array, [0] * len(array.extent_hints))

    def value_of(self, extent: Affine) -> int:
        terms = (factor * self.values[str(name)] for name, factor in extent.terms)
        return extent.constant + sum(terms)


def candidate_sizes(rng: random.Random, nest: Nest, tile: int) -> list[dict[str, int]]:
    depth = depth_of(nest.root)
    most = ORDINARY_SIZE[depth]
    edges = [0, 1, 2] + ([] if nest.style.unsigned else [-1, rng.randint(-40, -2)])
    round_tiles = [k * tile + d for k in (1, 2, 3) for d in (-1, 0, 1) if k * tile + d <= most]
    ordinary = round_tiles + [rng.randint(3, most) for _ in range(3)]
    # Each edge alone, and beside an ordinary size of the other loops.
    chosen = [{name: rng.choice([edge, edge, 5]) for name in SIZES} for edge in edges]
    chosen += [dict.fromkeys(SIZES, size) for size in rng.sample(ordinary, 3)]
    chosen += [{name: rng.choice(ordinary) for name in SIZES} for _ in range(4)]
    chosen.append({name: rng.choice([3, *nest.style.safe_range]) for name in SIZES})
    if nest.style.layout not in ("fixed", "global") and rng.random() < 0.2:
        chosen.append({name: LARGE_SIZE[depth] - rng.randint(0, 3) for name in SIZES})
    return chosen


def with_other_parameters(rng: random.Random, nest: Nest, sizes: dict[str, int]) -> dict[str, int]:
    low, high = nest.style.safe_range
    n = sizes["n"]
    # The window ends at the top of its type, starts at the bottom, or straddles a power of two.
    starts = [high - max(n, 0) - rng.choice([0, 0, 1, 3]), low + rng.choice([0, 1, 3]), 3]
    starts += [start for start in (-n // 2, 2**31 - n // 2, 2**32 - n // 2) if low <= start < high]
    lo = rng.choice(starts + starts[:1])
    middle = lo + n // 2 if nest.style.window else n // 2
    extremes = [low, high] if nest.style.size_type == nest.style.counter_type else []
    t = rng.choice([max(low, -2), 0, 3, middle, middle + 1, middle, n, *extremes])
    w = rng.choice([max(low, -1), 0, 1, 1, 2, 2, 3, 5])
    values = sizes | {"lo": lo, "hi": lo + n, "t": t, "w": w}
    return {name: values[name] for name in nest.parameters}


def natural_extent(nest: Nest, inputs: list[Input], needs: list[int]) -> Affine | None:
    """The simplest extent such as n or m + 2 that is enough wherever it matters."""
    sizes = [named(name) for name in nest.parameters if name in SIZES]
    for extent in [size + slack for slack in (0, 1, 2) for size in sizes]:
        if all(each.value_of(extent) >= need for each, need in zip(inputs, needs) if need > 1):
            return extent
    return None


def inner_extent(rng: random.Random, nest: Nest, inputs: list[Input], needs: list[int]) -> Affine:
    if nest.style.layout in ("fixed", "global"):
        return ZERO + max(*needs, 1) + rng.choice([0, 0, 1, 5])
    extent = natural_extent(nest, inputs, needs)
    if extent is not None and rng.random() < 0.85:
        return extent
    name = f"ld{len(nest.parameters)}"
    nest.parameters.append(name)
    nest.features.add("layout: leading dimension")
    for each, need in zip(inputs, needs):
        each.values[name] = max(need, 1) + rng.choice([0, 0, 3])
        # With flat subscripts, rows that overlap are legal.
        if nest.style.layout != "vla" and rng.random() < 0.15:
            each.values[name] = rng.randint(0, need)
    return named(name)


def shape_arrays(rng: random.Random, nest: Nest, inputs: list[Input]) -> None:
    for array in nest.arrays:
        first = 0 if nest.style.layout == "global" else 1
        array.extents = [
            inner_extent(rng, nest, inputs, [each.needs(array)[dimension] for each in inputs])
            for dimension in range(first, len(array.extent_hints))
        ]


def length_of(nest: Nest, array: Array, chosen: Input) -> int | None:
    """The elements to allocate, or None if the array's shape does not suit this input."""
    needs, extents = chosen.needs(array), [chosen.value_of(extent) for extent in array.extents]
    if nest.style.layout == "global":
        return math.prod(extents)
    if nest.style.layout in ("vla", "fixed"):
        fits = all(max(need, 1) <= extent <= MAX_EXTENT for need, extent in zip(needs[1:], extents))
        return needs[0] * math.prod(extents) if fits else None
    if needs[0] == 0:
        return 0
    last = needs[0] - 1
    for need, extent in zip(needs[1:], extents):
        if not 0 <= extent <= MAX_EXTENT:
            return None
        last = last * extent + need - 1
    return last + 1


def place_arrays(rng: random.Random, nest: Nest, chosen: Input) -> bool:
    for buffer, array in enumerate(nest.arrays):
        length = length_of(nest, array, chosen)
        if length is None or length > MAX_ELEMENTS:
            return False
        chosen.placements.append(Placement(buffer, 0, length))
    if "layout: may alias" in nest.features and len(nest.arrays) > 1 and rng.random() < 0.4:
        host, guest = rng.sample(chosen.placements, 2)
        guest.buffer = host.buffer
        # The same start, a small shift, one shared element, and just touching.
        guest.offset = rng.choice([0, 0, 1, 3, max(host.length - 1, 0), host.length])
    return True


def choose_inputs(rng: random.Random, nest: Nest, tile: int) -> list[Input]:
    """Returns no inputs for a nest that is unsafe or idle at nearly all sizes."""
    inputs: list[Input] = []
    for sizes in candidate_sizes(rng, nest, tile):
        values = with_other_parameters(rng, nest, sizes)
        footprint = footprint_of(nest, values)
        if footprint is not None and footprint.work <= MAX_WORK:
            inputs.append(Input(values, footprint))
    if not inputs:
        return []
    shape_arrays(rng, nest, inputs)
    inputs = [chosen for chosen in inputs if place_arrays(rng, nest, chosen)]
    busy = [chosen for chosen in inputs if chosen.footprint.extents and chosen.footprint.work > 16]
    return inputs if len(busy) >= 4 else []
