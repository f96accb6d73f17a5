"""Periodic, clamped and mirrored edges of filters and stencils."""

import re

from .computations import SIZE_OF
from .nest import Nest, Scenario
from .tree import loops_in, map_subscripts

# The body of `edge(at, size)`, and whether `at` may be below 0 by more than 1.
EDGES = {
    "% n": ("return (at + size) % size;", False),
    "% n twice": ("return (at % size + size) % size;", True),
    "& (n - 1)": ("return at & (size - 1);", True),
    "wrapped by ?:": ("return at < 0 ? at + size : at >= size ? at - size : at;", False),
    "clamped by ?:": ("return at < 0 ? 0 : at >= size ? size - 1 : at;", True),
    "clamped by min and max": ("return MIN(MAX(at, 0), size - 1);", True),
    "mirrored": ("return at < 0 ? -at - 1 : at >= size ? 2 * size - 1 - at : at;", True),
    "mirrored twice": ("at = at >= size ? 2 * size - 2 - at : at; return at < 0 ? -at : at;", True),
}
BEYOND, NO_POWER = "a reach beyond the size", "a size that is no power of two"


def adjust_sizes(nest: Nest, s: Scenario, form: str) -> None:
    reach = s.values.get("taps", 2) // 2
    if s.has(BEYOND):
        short = s.rng.randint(max(nest.least_size, 1), max(reach, 2))
        s.values[s.rng.choice(nest.free_sizes)] = short
    for name in nest.free_sizes:
        size = s.values[name]
        if form == "& (n - 1)" and size and not s.has(NO_POWER):
            s.values[name] = 1 << size.bit_length() - 1
        # One reflection must be enough.
        if form == "mirrored" and size:
            s.values[name] = max(size, reach + 1)


def spell_edges(nest: Nest) -> bool:
    if nest.computation not in ("filter", "stencil"):
        return False
    form = nest.choose("edges", list(EDGES) if nest.is_signed else ["% n", "& (n - 1)"])
    (body, may_centre), kind, edge = EDGES[form], nest.counter, nest.unique("edge")
    is_filter = nest.computation == "filter"
    if is_filter and form == "% n":
        body = "return at % size;"
    nest.preamble.append(f"static inline {kind} {edge}({kind} at, {kind} size) {{ {body} }}")
    nest.violate(BEYOND, *[NO_POWER] * (form == "& (n - 1)"))
    nest.adjustments.append(lambda s: adjust_sizes(nest, s, form))
    centre = " - $taps / 2" if is_filter and may_centre else ""

    def folded(at: str) -> str:
        is_near = re.match(r"[ijl] [+-] ", at)
        return f"{edge}({at}{centre}, {SIZE_OF[at[0]]})" if is_near else at

    for array in nest.data:
        map_subscripts(nest.body, array.name, lambda subscripts: list(map(folded, subscripts)))
        for depth, extent in enumerate(array.extents):
            if extent.endswith(" + $taps - 1"):
                size = array.extents[depth] = array.spans[depth] = extent.split()[0]
                # These leave the array if the filter is longer than it.
                if form in ("wrapped by ?:", "mirrored twice"):
                    array.spans[depth] = f"max({size}, $taps)"
    for loop, _ in loops_in(nest.body):
        if not is_filter and loop.counter != "t":
            loop.low, loop.high = "0", SIZE_OF[loop.counter]
    return True
