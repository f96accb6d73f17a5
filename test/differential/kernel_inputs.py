"""Chooses the sizes of a kernel, the extents of its arrays, and where they lie."""

import math
from collections.abc import Iterable

from cases import Arguments, Placement
from kernel import LIMITS, MAX_SIZE, Array, Extent, Kernel

Sizes = dict[str, int]

# In iterations. One large input in eight is long enough to cross the real cache tiles.
SMALL_WORK, LARGE_WORK, LONG_WORK = 40_000, 350_000, 5_000_000
MAX_BYTES = 6 << 20
SMALL_SIZES = [2, 3, 4, 5, 7, 8, 9, 15, 16, 17, 24, 31, 32, 33, 41, 48, 65]


def needed(limits: set[Extent], sizes: Sizes) -> int:
    return max([0, *(limit.value(sizes) for limit in limits)])


def fits(k: Kernel, sizes: Sizes, work: int) -> bool:
    lengths = (
        array.width * math.prod(needed(limits, sizes) + 3 for limits in array.limits)
        for array in k.arrays.values()
    )
    return k.work(sizes) <= work and 8 * max(lengths) <= MAX_BYTES


def shrunk(k: Kernel, sizes: Sizes, work: int) -> Sizes:
    while not fits(k, sizes, work):
        long = max(sizes.values()) // 4
        sizes = {name: size * 7 // 8 if size > long else size for name, size in sizes.items()}
    return sizes


def large_sizes(k: Kernel) -> Sizes:
    # Time steps are blocked only on grids that outgrow the cache.
    sizes = {name: k.rng.randint(570 if "steps" in k.sizes else 400, MAX_SIZE) for name in k.sizes}
    if "steps" in sizes:
        return shrunk(k, sizes | {"steps": k.rng.choice([3, 4, 5, 6, 10])}, LONG_WORK)
    if not k.chance(1 / 8):
        return shrunk(k, sizes, max(LARGE_WORK, k.least_work))
    if len(sizes) > 2:
        sizes[k.rng.choice(k.sizes)] = k.rng.randint(24, 50)
    return shrunk(k, sizes, LONG_WORK)


def choose_sizes(k: Kernel) -> list[Sizes]:
    edges = [0, 1, 1, 2, 9] + [-3] * k.is_signed
    chosen = [{name: k.rng.choice(edges) for name in k.sizes} for _ in range(2)]
    for _ in range(2 if k.needs.large else 5):
        chosen.append(shrunk(k, {name: k.rng.choice(SMALL_SIZES) for name in k.sizes}, SMALL_WORK))
    if k.needs.large:
        large = large_sizes(k)
        # More tries for the options and overlaps, and a long loop around an empty or short one.
        chosen += [large] * (2 if k.options and k.work(large) <= LARGE_WORK else 1)
        chosen.append(large | {k.rng.choice(k.sizes): k.rng.choice([0, 0, 1, 3])})
    return chosen


def choose_extents(k: Kernel, inputs: list[Sizes], is_fixed: bool) -> None:
    """Rows get their natural length, a constant one, or one that is a further size."""
    for array in k.arrays.values():
        for limits in array.limits[1:]:
            widest = max(limits, default=Extent((), 1))
            if is_fixed:
                longest = max(needed(limits, sizes) for sizes in inputs)
                array.extents.append(Extent((), max(longest, 1) + k.rng.choice([0, 0, 3])))
            elif all(limit.sizes == widest.sizes for limit in limits) and k.chance(0.8):
                array.extents.append(widest)
            else:
                name, slack = f"ld_{array.name}{len(array.extents)}", k.rng.choice([0, 0, 3])
                array.extents.append(Extent((name,)))
                for sizes in inputs:
                    sizes[name] = max(needed(limits, sizes), 1) + slack


def length_of(array: Array, sizes: Sizes) -> int:
    rows = needed(array.limits[0], sizes)
    return array.width * rows * math.prod(max(each.value(sizes), 0) for each in array.extents)


def place_arrays(k: Kernel, sizes: Sizes, may_overlap: bool) -> list[Placement]:
    arrays = list(k.arrays.values())
    places = [Placement(place, 0, length_of(array, sizes)) for place, array in enumerate(arrays)]
    if may_overlap and len(arrays) > 1 and k.chance(0.25):
        host, guest = k.rng.sample(range(len(arrays)), 2)
        if arrays[host].element == arrays[guest].element:
            width, length = arrays[host].width, places[host].length
            # The same start, a small shift, one shared element, and just touching.
            offset = k.rng.choice([0, width, max(length - width, 0), length])
            places[guest] = Placement(host, offset, places[guest].length)
    return places


def with_options(k: Kernel, sizes: dict[str, int | str], places: list[Placement]) -> Arguments:
    options = {name: k.rng.choice(values) for name, (_, values) in k.options.items()}
    return Arguments(sizes | options, places)


def idle_extreme(k: Kernel, names: Iterable[str]) -> Arguments:
    """The outermost loop does not run, and the other sizes are near the end of their type."""
    huge = f"{LIMITS[k.counter][1]} - 16"
    sizes = {name: 0 if name == k.outer_size else huge for name in names}
    return with_options(k, sizes, [Placement(place, 0, 0) for place in range(len(k.arrays))])
