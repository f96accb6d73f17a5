"""Loops that their author has rearranged or tuned: tiles, local sums, collapsing and hints."""

from .nest import Nest, Scenario
from .tree import (
    Assign,
    If,
    Loop,
    Node,
    Position,
    assignments_in,
    grouped,
    loops_in,
    mentions,
    perfect_band,
    substitute,
)

TILES = {"a tile of 1": 1, "a tile that is larger than the loop": 5000}
HINTS = ["vectorize(enable)", "vectorize_width(4)", "interleave_count(2)"]


def count_from_one(nest: Nest) -> None:
    for loop, _ in loops_in(nest.body):
        if loop.is_plain and loop.counter in "ijkl":
            substitute(loop.body, loop.counter, f"({loop.counter} - 1)")
            loop.low, loop.high = f"{loop.low} + 1", f"{loop.high} + 1"


def strip(loop: Loop, size: str, form: str) -> Loop:
    """Limits `loop` to one strip. Returns the loop over the strips, without a body."""
    name, low, high = f"{loop.counter}_tile", loop.low, loop.high
    outer, loop.low = Loop(name, low, high, [], step=size), name
    if form == "numbered":
        outer = Loop(name, "0", "", [], condition=f"{low} + {name} * {size} < {high}")
        loop.low = f"{low} + {name} * {size}"
    if form == "whole tiles only":
        outer.condition, loop.high = f"{name} + {size} <= {high}", f"{name} + {size}"
    elif form == "two conditions":
        loop.condition = f"{loop.counter} < {name} + {size} && {loop.counter} < {high}"
    else:
        loop.high = f"MIN({loop.low} + {size}, {high})"
    return outer


def tile_size(nest: Nest, counter: str, is_constant: bool) -> str:
    if is_constant:
        return str(nest.rng.choice([4, 8, 16, 32]))
    nest.violate(*TILES)
    name = nest.rng.choice(["tile", "tile", f"tile_{counter}"])
    return nest.argument(name, lambda s: s.pick("", TILES, s.rng.choice([4, 7, 16, 32])))


def spell_tiles(nest: Nest) -> bool:
    """The tiles need not be legal: the reference has them too."""
    candidates = [each for each in loops_in(nest.body) if each[0].is_plain]
    if not candidates:
        return False
    is_outer = nest.chance(0.7)
    spatial = [each for each in candidates if each[0].counter != "t"] or candidates
    first, position = spatial[0] if is_outer else nest.rng.choice(candidates)
    band = [first, *(each for each in perfect_band(first)[1:] if each.is_rectangular)]
    chosen = [each for each in band if nest.chance(0.8)] or [first]
    if nest.chance(0.3):
        nest.rng.shuffle(chosen)
    form = nest.choose("tiles", ["min", "min", "two conditions", "numbered", "whole tiles only"])
    is_constant = nest.choose("tiles", ["constant size", "run-time size"]) == "constant size"
    tiled: Node = first
    for loop in reversed(chosen):
        outer = strip(loop, tile_size(nest, loop.counter, is_constant), form)
        outer.body, tiled = [tiled], outer
    position.replace(first, tiled)
    return True


def spell_sums(nest: Nest) -> bool:
    """Computes several sums at once, in a local array."""
    starts = [each for each in assignments_in(nest.body) if each[0].target == "sum"]
    if not starts:
        return False
    start, position = starts[0]
    bounds = " ".join(f"{loop.low} {loop.high}" for loop, _ in loops_in(nest.body))
    loops = [e for e in position.loops if e.is_parallel and not mentions(bounds, e.counter)]
    if not loops:
        return False
    loop, width = nest.rng.choice(loops[-2:]), nest.rng.choice([2, 4, 4, 8, 16])
    name, forms = loop.counter, ["whole blocks", "whole blocks", "with a remainder"]
    form = nest.choose("sums", forms + ["carried between blocks"] * (not nest.needs.exact))
    loop.step, high = str(width), f"MIN({width}, {loop.high} - {name})"
    if form != "with a remainder":
        loop.condition, high = f"{name} + {width} <= {loop.high}", str(width)
    sums, start.declares = f"{nest.element.type} sums[{width}]", ""
    if form == "carried between blocks":
        position.siblings.remove(start)
        nest.prologue.append(f"{sums} = {{}};")
    else:
        position.siblings.insert(0, f"{sums};")
    for statement, place in assignments_in(position.siblings):
        substitute([statement], name, f"({name} + s)")
        substitute([statement], "sum", "sums[s]")
        place.replace(statement, Loop("s", "0", high, [statement]))
    return True


def add_chunk(nest: Nest, rows: str, columns: str) -> tuple[str, str]:
    """The bounds of one thread's share of the iterations."""
    inside = "a chunk that starts and ends inside a row"
    nest.violate(inside, "a chunk within one row", "an empty chunk")

    def first(s: Scenario) -> int:
        total, width = s.count(rows) * s.count(columns), s.count(columns)
        violations = {inside: width // 2 + 1, "a chunk within one row": 1, "an empty chunk": total}
        return min(s.pick("", violations, s.rng.choice([0, 0, width, 3])), total)

    def last(s: Scenario) -> int:
        total, width = s.count(rows) * s.count(columns), s.count(columns)
        violations = {inside: total - width // 3 - 1, "a chunk within one row": width - 1}
        return max(min(s.pick("", violations, total), total), 0)

    return nest.argument("chunk_begin", first), nest.argument("chunk_end", last)


def spell_collapse(nest: Nest) -> bool:
    bands = [(perfect_band(loop)[:2], position) for loop, position in loops_in(nest.body)]
    pairs = [
        (band, position)
        for band, position in bands
        if len(band) == 2 and all(each.is_rectangular for each in band)
    ]
    if not pairs:
        return False
    (outer, inner), position = pairs[0] if nest.chance(0.8) else nest.rng.choice(pairs)
    rows, columns = (
        grouped(each.high if each.low == "0" else f"{each.high} - {each.low}")
        for each in (outer, inner)
    )
    nest.least_size = max(nest.least_size, int(outer.low), int(inner.low))
    form = nest.choose("collapse", ["whole", "whole", "chunk", "chunk", "chunk with a carry"])
    low, high = ("0", f"{rows} * {columns}") if form == "whole" else add_chunk(nest, rows, columns)
    flat, i, j = Loop("flat", low, high, inner.body), outer.counter, inner.counter
    at = low if form == "chunk with a carry" else "flat"
    column = nest.rng.choice([f"{at} % {columns}", f"{at} - {at} / {columns} * {columns}"])
    counters = [
        Assign(i, f"{outer.low} + {at} / {columns}", nest.counter),
        Assign(j, f"{inner.low} + {column}", nest.counter),
    ]
    if form == "chunk with a carry":
        flat.body.append(f"if (++{j} == {inner.high}) {j} = {inner.low}, {i}++;")
        flat.condition = f"flat < {high}"
        position.replace(outer, If(f"{low} < {high}", [*counters, flat]))
    else:
        flat.body[:0] = counters
        position.replace(outer, flat)
    return True


def hint_for(nest: Nest, loop: Loop, position: Position, form: str) -> None:
    if form in ("unroll_count(4)", "vectorize(disable)") or not loop.is_parallel:
        # A hint to vectorise would also allow the sum of a serial loop to be reordered.
        loop.pragma = f"clang loop {form if form == 'vectorize(disable)' else 'unroll_count(4)'}"
        return
    if form in ("omp simd", "omp simd collapse", "vectorize(assume_safety)"):
        nest.may_alias = False
    loop.pragma = "omp simd" if form.startswith("omp") else f"clang loop {form}"
    outer = position.loops[-1] if position.loops else loop
    is_pair = outer.body == [loop] and outer.is_parallel and outer.is_rectangular
    is_pair = is_pair and not mentions(f"{loop.low} {loop.high}", outer.counter)
    if form == "omp simd collapse" and is_pair:
        outer.pragma, loop.pragma = "omp simd collapse(2)", ""
        loop.condition = f"{loop.counter} < {loop.high}"


def spell_hints(nest: Nest) -> bool:
    loops = [each for each in loops_in(nest.body) if each[0].is_innermost and each[0].is_plain]
    if not any(loop.is_parallel for loop, _ in loops):
        return False
    forms = [*HINTS, "unroll_count(4)", "vectorize(disable)"]
    # These promise that the iterations are independent, and that none leaves the loop.
    if not {"checks", "indirect", "reductions"} & set(nest.kinds):
        forms += ["omp simd"] * 6 + ["omp simd collapse", "vectorize(assume_safety)"]
    form = nest.choose("hints", forms)
    for loop, position in loops:
        hint_for(nest, loop, position, form)
    return True
