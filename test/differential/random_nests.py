"""Random loop nests, in the shapes and styles that people write."""

import random
from dataclasses import replace

from draft import Draft, Index, Scope, weighted
from random_guards import random_guard
from random_loops import random_loop
from random_statements import (
    INPUTS,
    OUTPUTS,
    Writer,
    random_assignment,
    random_data_test,
    walked_access,
)
from syntax import (
    BYTE,
    INT,
    LONG,
    SHORT,
    SIZE,
    UNSIGNED,
    ZERO,
    Comparison,
    Condition,
    Element,
    If,
    Jump,
    Junction,
    Loop,
    Nest,
    Statement,
    Style,
    depth_of,
    loops_in,
)

ELEMENTS = {
    Element("double", "real", "double"): 28,
    Element("float", "real", "float"): 12,
    Element("float", "real", "double"): 3,
    Element("unsigned", "wrapping", "unsigned"): 20,
    Element("uint64_t", "wrapping", "uint64_t"): 8,
    Element("uint8_t", "wrapping", "unsigned"): 7,
    Element("int", "signed", "int"): 14,
    Element("int", "signed", "long"): 4,
    Element("short", "signed", "int"): 4,
}
# The types of the sizes and of the counters.
INDEX_TYPES = {
    (INT, INT): 46,
    (LONG, LONG): 12,
    (SIZE, SIZE): 18,
    (UNSIGNED, UNSIGNED): 11,
    (SIZE, INT): 4,
    (INT, LONG): 3,
    (LONG, INT): 2,
    (SIZE, UNSIGNED): 1,
    (UNSIGNED, SIZE): 1,
    (INT, SHORT): 1,
    (INT, BYTE): 1,
}
LAYOUTS = {"flat": 34, "vla": 30, "fixed": 16, "struct": 13, "global": 7}
OBSTACLES = ["data-dependent exit", "opaque call", "indirect subscript", "product of counters"]


def random_style(rng: random.Random) -> Style:
    size_type, counter_type = weighted(rng, INDEX_TYPES)
    layout = weighted(rng, LAYOUTS)
    return Style(
        size_type,
        counter_type,
        weighted(rng, ELEMENTS),
        layout,
        restrict=layout not in ("struct", "global") and rng.random() < 0.45,
        outer_counters=rng.random() < 0.08,
        window=size_type == counter_type and rng.random() < 0.14,
    )


def assignments(draft: Draft, scope: Scope) -> list[Statement]:
    block: list[Statement] = []
    if draft.chance(0.12):
        draft.features.add("scalar: temporary")
        name = draft.new_scalar("value")
        block.append(Writer(draft, scope).fill(f"{draft.style.element.accumulator} {name} = M;"))
        block.append(Writer(draft, scope, name).assignment())
        scope = scope.with_scalar(name)
    count = draft.pick({1: 70, 2: 23, 3: 7}) - (1 if block else 0)
    return block + [random_assignment(draft, scope) for _ in range(count)]


def padded_block(draft: Draft, scope: Scope) -> Statement:
    """A convolution's tap, which is skipped where it falls outside the image."""
    tap, pixel = draft.two_indices(scope)
    reach = draft.rng.randint(1, 2)
    shifted = Index(pixel.position + tap.position - reach, pixel.extent, pixel.counter)
    inside: list[Condition] = [
        Comparison(shifted.position + reach, ">=", ZERO + reach),
        Comparison(shifted.position, "<", pixel.extent),
    ]
    return If(Junction("&&", inside), assignments(draft, scope.with_index(shifted)))


def border_block(draft: Draft, scope: Scope) -> Statement:
    """One statement for the edges, and one that may read its neighbours for the rest."""
    edges: list[Condition] = []
    for index in scope.indices[-2:]:
        edges += [Comparison(index.position, "==", end) for end in (ZERO, index.extent - 1)]
    interior = tuple(replace(index, margin=1) for index in scope.indices[-2:])
    inner_scope = replace(scope, indices=scope.indices[:-2] + interior)
    return If(Junction("||", edges), assignments(draft, scope), assignments(draft, inner_scope))


def innermost_block(draft: Draft, scope: Scope, loop: Loop) -> list[Statement]:
    if draft.takes_obstacle("data-dependent exit"):
        return [*assignments(draft, scope), Jump(random_data_test(draft, scope), "break")]
    forms = {"plain": 54, "if": 15, "else": 8, "break": 3, "border": 3, "data test": 4}
    # In these two, `continue` would skip the increment, or is not what people write.
    forms["continue"] = 0 if loop.style in ("while", "do") else 7
    forms["padded"] = 4 if len(scope.indices) > 1 else 0
    form = draft.pick_feature("body", forms)
    if form == "padded":
        return [padded_block(draft, scope)]
    if form == "border":
        return [border_block(draft, scope)]
    block = assignments(draft, scope)
    if form == "plain":
        return block
    if form in ("continue", "break"):
        return [Jump(random_guard(draft, scope), form), *block]
    test = random_data_test(draft, scope) if form == "data test" else random_guard(draft, scope)
    guarded = If(test, block, assignments(draft, scope) if form == "else" else [])
    return [guarded, random_assignment(draft, scope)] if draft.chance(0.2) else [guarded]


def accumulation(draft: Draft, scope: Scope, depth: int) -> list[Statement]:
    """A scalar that starts before an inner loop, changes in it, and is stored after it."""
    name = draft.new_scalar("sum")
    start = f"{draft.style.element.accumulator} {name} = {draft.rng.choice('0M')};"
    first = Writer(draft, scope).fill(start)
    inner = random_loop_nest(draft, scope.with_scalar(name), depth, accumulator=name)
    return [first, inner, Writer(draft, scope, name).assignment()]


def outer_block(draft: Draft, scope: Scope, depth: int, accumulator: str) -> list[Statement]:
    forms = {"perfect": 60, "statements": 16, "siblings": 9, "guarded": 6}
    form = draft.pick_feature("nesting", forms | {"accumulator": 0 if accumulator else 11})
    if form == "accumulator":
        return accumulation(draft, scope, depth)
    block: list[Statement] = [random_loop_nest(draft, scope, depth, accumulator)]
    if form == "guarded":
        return [If(random_guard(draft, scope), block)]
    if form == "siblings":
        return [*block, random_loop_nest(draft, scope, draft.rng.randint(1, depth))]
    if form == "statements":
        for place in draft.rng.choice([[0], [1], [1, 0]]):
            block.insert(place, random_assignment(draft, scope))
    return block


def walk_with_pointers(draft: Draft, scope: Scope, loop: Loop, index: Index, target: str) -> None:
    loop.style = draft.rng.choice(["pointer <", "pointer !="])
    loop.pointers["from"] = walked_access(draft, scope, index, INPUTS)
    if not target:
        loop.pointers["to"] = walked_access(draft, scope, index, OUTPUTS)
        loop.pointers["to"].array.written = True
    loop.body = [Writer(draft, scope, "(*from)").assignment(target or "(*to)")]


def random_loop_nest(draft: Draft, scope: Scope, depth: int, accumulator: str = "") -> Loop:
    """The innermost loop updates `accumulator`, if there is one."""
    loop, index = random_loop(draft, scope)
    inside = scope.with_index(index)
    if depth > 1:
        loop.body = outer_block(draft, inside, depth - 1, accumulator)
    elif loop.step == 1 and not index.in_window and draft.chance(0.06):
        walk_with_pointers(draft, scope, loop, index, accumulator)
    elif accumulator:
        update = Writer(draft, inside).assignment(accumulator)
        loop.body = [If(random_guard(draft, inside), [update]) if draft.chance(0.25) else update]
        if draft.chance(0.2):
            loop.body.append(random_assignment(draft, inside))
    else:
        loop.body = innermost_block(draft, inside, loop)
    return loop


def style_features(style: Style, root: Loop) -> set[str]:
    features = {
        f"depth: {depth_of(root)}",
        f"index: {style.size_type.name} sizes, {style.counter_type.name} counters",
        f"element: {style.element.name}",
        f"layout: {style.layout}",
    }
    for loop in loops_in([root]):
        features.add(f"loop: {loop.style}")
        if loop.step > 1:
            features.add("loop: stride")
    flags = {
        "layout: may alias": not style.restrict and style.layout != "global",
        "scalar: counters used after": style.outer_counters,
        "range: lo to hi": style.window,
    }
    return features | {feature for feature, present in flags.items() if present}


def random_nest(rng: random.Random) -> Nest:
    """The nest may have no safe input at all; `inputs.choose_inputs` finds out."""
    style = random_style(rng)
    draft = Draft(rng, style, rng.choice(OBSTACLES) if rng.random() < 0.06 else None)
    totals = ["total"] if draft.chance(0.14) else []
    depth = draft.pick({1: 4, 2: 56, 3: 33, 4: 7})
    root = random_loop_nest(draft, Scope(scalars=tuple(totals)), depth, "".join(totals))
    features = draft.features | style_features(style, root)
    if totals:
        features.add("scalar: used after")
    arrays = [draft.arrays[name] for name in sorted(draft.arrays)]
    return Nest(style, root, sorted(draft.parameters), arrays, totals, features)
