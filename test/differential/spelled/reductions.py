"""Reductions to scalars, which a new order of the loops may reorder."""

from .nest import Nest
from .tree import Assign, access, accesses_in, assignments_in

# The start, and the next value of `total`.
REDUCTIONS = {
    "sum": ("0", "{total} + {term}"),
    "minimum": ("100", "{term} < {total} ? {term} : {total}"),
    "maximum": ("0", "{term} > {total} ? {term} : {total}"),
    "conditional sum": ("0", "{term} > 2 ? {total} + {term} : {total}"),
    "count": ("0", "{total} + ({term} > 2)"),
}
BITWISE = {"xor": ("0", "{total} ^ {term}"), "or": ("0", "{total} | ({term} & 1 << 5)")}
# These look like reductions, but their results depend on the order.
ORDERED = {
    "polynomial hash": ("0", "{total} * 31 + {term}"),
    "sum mixed with xor": ("0", "({total} ^ 5) + {term}"),
    "saturated sum": ("0", "{total} > 300 ? {term} : {total} + {term}"),
    "last match": ("0", "{term} & 4 ? {term} : {total}"),
}


def spell_reductions(nest: Nest) -> bool:
    """Reals take part only where the flags allow it, and the data keep their sums exact."""
    element = nest.element
    if element.width > 1 or (element.is_real and not nest.needs.exact):
        return False
    statement, position = max(assignments_in(nest.body), key=lambda each: len(each[1].loops))
    cells = [cell for cell in accesses_in([statement.value]) if cell[0] != "w"]
    term = access(*cells[-1])
    is_pure = nest.computation in ("column walk", "transposition") and nest.chance(0.8)
    # Without stores the elements stay small, so a signed sum cannot overflow.
    signed = ["int", "int", "int", "long"] * (is_pure and "unsigned" not in element.type)
    kind = element.type if element.is_real else nest.rng.choice([*signed, "unsigned", "size_t"])
    known = REDUCTIONS | (BITWISE if element.is_integer else {})
    names = nest.rng.sample(list(known), nest.rng.choice([1, 1, 2, 3]))
    if kind in ("unsigned", "size_t") and nest.chance(0.25):
        known, names = known | ORDERED, [*names[1:], nest.rng.choice(list(ORDERED))]
    updates = []
    for place, name in enumerate(names):
        (start, step), total = known[name], f"total{place}"
        nest.features.add(f"reductions: {name}")
        nest.prologue.append(f"{kind} {total} = {start};")
        updates.append(Assign(total, step.format(total=total, term=f"({kind}){term}")))
        updates[-1].guard = statement.guard
        nest.epilogue.append(f"{'observe_real' if element.is_real else 'observe'}({total});")
    if not is_pure and element.is_integer and statement.target[0] == "@" and nest.chance(0.2):
        nest.features.add("reductions: partial results are stored")
        updates.append(Assign(statement.target, "total0"))
    position.replace(statement, *[statement] * (not is_pure), *updates)
    return True
