"""Chooses the inputs of a kernel: sizes, violations, and where the arrays lie."""

import random

from cases import Arguments, Placement
from kernel_inputs import SMALL_SIZES, SMALL_WORK

from .nest import Array, Nest, Scenario
from .objects import OVERWRITTEN
from .rows import EXPOSED, Rows
from .storage import side_by_side

Sizes = dict[str, int]
Violation = tuple[str, str]

NONE = ("", "")
# The harness has 16 MiB for a buffer.
MAX_BYTES = 12 << 20
MAX_VIOLATIONS = 10
# In iterations, for all the large inputs with a violation together.
VIOLATION_WORK = 4_000_000
OVERLAPS = ["arrays that start together", "arrays that overlap", "arrays that share an element"]


def shrink(sizes: Sizes, names: list[str], least: int) -> Sizes:
    long = max(sizes[name] for name in names) // 4
    return sizes | {n: max(sizes[n] * 7 // 8, least) for n in names if sizes[n] > long}


def draw_sizes(nest: Nest, choices: list[int], work: int, kept: Sizes | None = None) -> Sizes:
    """Shrinks the free sizes, but for those `kept`, until the kernel has that much work."""
    sizes = {name: nest.rng.choice(usual or choices) for name, usual in nest.sizes.items()}
    sizes |= {name: max(sizes[name], nest.least_size) for name in nest.free_sizes} | (kept or {})
    names = [name for name in nest.free_sizes if name not in (kept or {})]
    while names and Scenario(nest.rng, sizes).evaluate(nest.work) > work:
        sizes, before = shrink(sizes, names, max(nest.least_size, 1)), sizes
        if sizes == before:
            break
    return sizes


def overlap(nest: Nest, s: Scenario, offsets: dict[str, tuple[str, int]], lengths: Sizes) -> None:
    """Moves an array into the buffer of `a`, if the violation asks for that."""
    name, guest = s.violation
    if name == "buffers that are the same":
        offsets["b"] = offsets["a"]
    elif name in OVERLAPS:
        last = max(lengths["a"] - 1, 0)
        offsets[guest] = "a", [0, s.rng.choice([1, 2, last // 2]), last][OVERLAPS.index(name)]
    elif name in OVERWRITTEN:
        offsets[guest] = "a", s.rng.randrange(max(lengths["a"] // 2, 1))


def place(nest: Nest, s: Scenario) -> list[Placement]:
    arrays, (_, columns) = list(nest.arrays.values()), side_by_side(nest, s)
    lengths = {array.name: array.storage.length(s) for array in arrays}
    s.values |= {f"{name}_length": length for name, length in lengths.items()}
    for array in arrays:
        if isinstance(array.storage, Rows) and s.has("a row in another array", array.name):
            host = array.storage.host.name
            lengths[host] = max(lengths[host], s.count(array.spans[-1]))
    offsets = {name: (name, 0) for name in lengths}
    offsets |= {name: (next(iter(columns)), column) for name, column in columns.items()}
    overlap(nest, s, offsets, lengths)

    def placement(array: Array) -> Placement:
        (host, offset), width = offsets[array.name], array.element.width
        return Placement(list(nest.arrays).index(host), offset * width, lengths[array.name] * width)

    tables = [count for array in arrays for count in array.storage.tables.values()]
    return [
        *map(placement, arrays),
        *(Placement(len(arrays) + at, 0, s.count(count)) for at, count in enumerate(tables)),
    ]


def make_input(nest: Nest, sizes: Sizes, violation: Violation, is_side_by_side: bool) -> Arguments:
    is_side_by_side = is_side_by_side or violation[0].startswith("blocks that")
    while True:
        s = Scenario(random.Random(nest.rng.random()), dict(sizes), violation, is_side_by_side)
        for adjust in nest.adjustments:
            adjust(s)
        for name, compute in nest.values.items():
            s.values[name] = int(compute(s))
        placements = place(nest, s)
        scalar_bytes = max(nest.element.bytes // nest.element.width, 4)
        if all((each.offset + each.length) * scalar_bytes <= MAX_BYTES for each in placements):
            note = " in ".join(filter(None, violation))
            return Arguments(dict(s.values), placements, note)
        sizes = shrink(sizes, nest.free_sizes, nest.least_size)


def choose_violations(nest: Nest) -> list[Violation]:
    """Each at most once, for one of the arrays that it may concern."""
    for array in nest.data[1:] if nest.data[0].name == "a" else []:
        nest.violate(*nest.rng.sample(OVERLAPS, 2), array=array.name, aliases=True)
    possible = [each for each, aliases in nest.violations.items() if nest.may_alias or not aliases]
    nest.rng.shuffle(possible)
    # Aliasing matters most in an array that is written.
    possible.sort(key=lambda each: each[1] == "a" and nest.chance(0.6))
    chosen = list(dict(possible).items())
    nest.rng.shuffle(chosen)
    # Few kernels allow these.
    chosen.sort(key=lambda each: each[0] not in {EXPOSED, *OVERWRITTEN})
    return chosen[:MAX_VIOLATIONS]


def choose_inputs(nest: Nest) -> list[Arguments]:
    def small() -> Sizes:
        return draw_sizes(nest, SMALL_SIZES, SMALL_WORK)

    def large() -> Sizes:
        return draw_sizes(nest, list(range(500, 641)), nest.large_work)

    usual = large if nest.needs.large else small
    plan = [(draw_sizes(nest, [0, 1, 1, 2, 9], SMALL_WORK), NONE, False) for _ in range(2)]
    plan += [(small(), NONE, False), (usual(), NONE, False)]
    if any(array.storage.has_pitch for array in nest.data):
        plan.append((usual(), NONE, True))
    # A long loop around an empty or short one.
    short = {nest.rng.choice(nest.free_sizes): max(nest.rng.choice([0, 0, 1]), nest.least_size)}
    plan.append((usual() | short, NONE, False))
    violations = choose_violations(nest)
    # Only at large sizes does the check as shipped get as far as the assumptions.
    affordable = VIOLATION_WORK // nest.large_work
    for count, violation in enumerate(violations):
        plan.append(((usual if count < affordable else small)(), violation, False))
    if "rows" in nest.kinds and len(nest.free_sizes) > 1:
        tall = {nest.rng.choice(nest.free_sizes): nest.rng.randint(513, 1100)}
        work = nest.large_work if nest.needs.large else SMALL_WORK
        for violation in NONE, *nest.rng.sample(violations, min(len(violations), 1)):
            plan.append((draw_sizes(nest, [24, 33, 48, 65], work, tall), violation, False))
    nest.features |= {f"violation: {violation[0]}" for violation in violations}
    return [make_input(nest, *each) for each in plan]
