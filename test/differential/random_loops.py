"""Random loop headers."""

from draft import Draft, Index, Scope
from syntax import ZERO, Affine, Loop, named, operation

COUNTERS = "ijklu"

# Lower bound, upper bound (excluded), and the extent of an array that the counter would index.
Range = tuple[Affine, Affine, Affine]


def independent_range(draft: Draft, depth: int) -> Range:
    shape = draft.pick_feature(
        "range", {"full": 60, "interior": 18, "constant": 4 + 4 * depth, "half": 4, "limited": 4}
    )
    if shape == "constant":
        extent = ZERO + draft.rng.choice([2, 3, 3, 4, 5, 8, 10, 16, 20])
        return ZERO, extent, extent
    size = draft.parameter(draft.pick({"n": 6, "m": 3, "p": 1}))
    if shape == "interior":
        first, slack = draft.rng.choice([(1, 1), (1, 1), (1, 0), (0, 1), (1, -1), (2, 2)])
        return ZERO + first, size - slack, size
    if shape == "half":
        return ZERO, operation("/", size + draft.rng.choice([0, 1]), 2), size
    if shape == "limited":
        return ZERO, operation("min", size, draft.parameter("t")), size
    return ZERO, size, size


def dependent_range(draft: Draft, scope: Scope) -> Range:
    outer, other = draft.two_indices(scope)
    at, size, one = outer.position, outer.extent, draft.rng.choice([0, 1])
    if outer.step > 1 and draft.chance(0.4):
        draft.features.add("range: block")
        return at, operation("min", at + outer.step, size), size
    shapes = {"lower": 30, "upper": 25, "antidiagonal": 8, "band": 12, "sliding": 6, "scaled": 8}
    shape = draft.pick_feature("range", shapes | {"between": 0 if other is outer else 10})
    if shape in ("band", "sliding"):
        width = draft.parameter("w") if draft.chance(0.6) else ZERO + draft.rng.randint(1, 4)
        if shape == "sliding":
            return at, at + width, size
        lower = operation("max", at, width) - width
        if not draft.style.unsigned:
            lower = operation("max", ZERO, at - width)
        return lower, operation("min", size, at + width + 1), size
    if shape == "scaled":
        half = operation("/", at, draft.rng.choice([2, 2, 3]))
        lower, upper = draft.rng.choice(
            [(ZERO, half + 1), (half, size), (at * 2, size), (operation("%", at, 2), size)]
        )
        return lower, upper, size
    return {
        "lower": (ZERO, at + one, size),
        "upper": (at + one, size, size),
        "antidiagonal": (ZERO, size - at - one, size),
        "between": (other.position, at + one, size),
    }[shape]


def window_range(draft: Draft, scope: Scope) -> Range:
    lower, upper, size = draft.parameter("lo"), draft.parameter("hi"), draft.parameter("n")
    outer = [named(index.counter) for index in scope.indices if index.in_window]
    if outer and draft.chance(0.5):
        lower, upper = draft.rng.choice([(lower, outer[-1] + 1), (outer[-1], upper)])
    return lower, upper, size


def pick_style(draft: Draft, step: int) -> str:
    styles = {"<": 62, "<=": 10, "while": 5, "down >=": 8, "down >": 2, "&&": 3}
    if step == 1:
        styles |= {"!=": 6, "down i--": 3, "do": 1}
    if draft.style.counter_type.low == 0:
        styles["down >="] = 0
    return draft.pick(styles)


def random_loop(draft: Draft, scope: Scope) -> tuple[Loop, Index]:
    """Returns a loop without a body, and the index that it brings into scope."""
    depth = len({index.counter for index in scope.indices})
    counter = COUNTERS[depth]
    position = named(counter)
    in_window = draft.style.window and (depth == 0 or draft.chance(0.6))
    if in_window:
        lower, upper, extent = window_range(draft, scope)
        position = operation("group", position - named("lo"))
    elif depth > 0 and draft.chance(0.36):
        lower, upper, extent = dependent_range(draft, scope)
    elif depth > 0 and not draft.style.unsigned and draft.chance(0.06):
        draft.features.add("range: centred")
        radius = draft.parameter("w") if draft.chance(0.5) else ZERO + draft.rng.randint(1, 2)
        lower, upper, extent, position = ZERO - radius, radius + 1, radius * 2, position + radius
    else:
        lower, upper, extent = independent_range(draft, depth)
    step = draft.pick({1: 87, 2: 8, 3: 3, 4: 2})
    margin = 0 if in_window else max(lower.constant, 0)
    loop = Loop(counter, lower, upper, step, pick_style(draft, step))
    return loop, Index(position, extent, counter, margin, step, in_window)
