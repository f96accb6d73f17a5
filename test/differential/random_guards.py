"""Random conditions on the counters."""

from draft import Draft, Scope
from syntax import ZERO, Comparison, Condition, Junction, named, operation

ORDERINGS = ["<", "<=", ">", ">="]


def relation(draft: Draft, scope: Scope) -> Comparison:
    first, second = draft.two_indices(scope)
    x, y, rng = first.position, second.position, draft.rng
    kind = draft.pick_feature("guard", {"order": 5, "diagonal": 2, "sum": 2, "scaled": 2})
    if kind == "diagonal":
        return Comparison(x, rng.choice(["==", "!="]), y + rng.choice([0, 0, 1]))
    if kind == "sum":
        return Comparison(x + y, rng.choice(ORDERINGS), first.extent - rng.randint(0, 1))
    if kind == "scaled":
        x, y = x * rng.randint(1, 3), y * rng.randint(2, 3)
    return Comparison(x, rng.choice(ORDERINGS), y + rng.choice([0, 0, 1, 2, -1, -2, -5]))


def comparison(draft: Draft, scope: Scope) -> Comparison:
    first, second = draft.two_indices(scope)
    if first is not second and draft.chance(0.5):
        return relation(draft, scope)
    x, rng = first.position, draft.rng
    kinds = {"edge": 4, "threshold": 4, "remainder": 5, "bit": 1, "quotient": 2, "parameter": 1}
    kind = draft.pick_feature("guard", kinds)
    if kind == "edge":
        return Comparison(x, rng.choice(["==", "!="]), rng.choice([ZERO, first.extent - 1]))
    if kind == "threshold":
        limit = draft.parameter("t") if draft.chance(0.6) else ZERO + rng.randint(1, 7)
        return Comparison(named(first.counter), rng.choice(ORDERINGS), limit)
    if kind == "remainder":
        divisor = rng.choice([2, 2, 3, 4])
        others = [] if first is second else [x + second.position, x - second.position]
        remainder = operation("%", rng.choice([x, named(first.counter), *others]), divisor)
        return Comparison(remainder, rng.choice(["==", "!="]), ZERO + rng.randrange(divisor))
    if kind == "bit":
        return Comparison(operation("&", x, 1), "==", ZERO + rng.randint(0, 1))
    if kind == "quotient":
        whole = first.extent if first is second or draft.chance(0.5) else second.position
        return Comparison(x, rng.choice(ORDERINGS), operation("/", whole, rng.randint(2, 3)))
    return Comparison(draft.parameter("t"), ">", ZERO + rng.randint(0, 3))


def random_guard(draft: Draft, scope: Scope) -> Condition:
    form = draft.pick({"single": 62, "&&": 20, "||": 13, "mixed": 5})
    if form == "single":
        return comparison(draft, scope)
    draft.features.add(f"guard: {form}")
    parts: list[Condition] = [comparison(draft, scope), comparison(draft, scope)]
    if form != "mixed":
        return Junction(form, parts)
    outer, inner = draft.rng.sample(["&&", "||"], 2)
    return Junction(outer, [Junction(inner, parts), comparison(draft, scope)])
