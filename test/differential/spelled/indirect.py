"""Loops and subscripts that depend on data: tests, loaded bounds, index arrays, packed storage."""

from .elements import scalar
from .nest import Array, Nest
from .objects import allow_overwriting
from .storage import Packed
from .tree import (
    If,
    access,
    accesses_in,
    assignments_in,
    loops_in,
    map_accesses,
    map_subscripts,
    mentions,
    replace_access,
    substitute,
)

# The values of index_pattern and start_pattern in scenery.h.
INDICES = {"duplicate indices": 2, "all indices equal": 3}
STARTS = {"empty rows": 1, "bounds that go back": 2, "no entries at all": 3}
ZEROS = {"all tests false": 1, "all tests true": 0}
ENTRIES_PER_ROW = 12


def add_indices(nest: Nest, name: str, count: str, limit: str) -> None:
    """An array of `count` subscripts below `limit`."""
    nest.add_array(name, count, element=scalar("int"), is_index=True)
    nest.violate(*INDICES, array=name, aliases=True)
    pattern = nest.value(f"{name}_pattern", lambda s: s.pick(name, INDICES, s.rng.randint(0, 1)))
    bound = nest.value(f"{name}_bound", lambda s: s.count(limit))
    nest.last_setup.append(f"put_indices({name}_data, {name}_length, {bound}, {pattern});")


def permute(nest: Nest, array: Array, depth: int) -> None:
    name = f"order{len(nest.arrays)}"
    add_indices(nest, name, array.spans[depth], array.spans[depth])
    array.is_lower = False
    map_subscripts(
        nest.body, array.name, lambda at: [*at[:depth], f"@{name}[{at[depth]}]", *at[depth + 1 :]]
    )
    is_free = array.spans[depth][1:] in nest.free_sizes
    if nest.kinds == ["indirect"] and nest.element.type == "int" and is_free:
        allow_overwriting(nest, "a store that changes an index", name)


def look_up(nest: Nest) -> None:
    """The elements of `x` become bytes that select from a table."""
    x = nest.arrays["x"]
    nest.add_array("table", "256")
    if nest.element.is_integer and nest.chance(0.5):
        form = "@table[({} & 255)]"
    else:
        form, x.element, x.is_index = "@table[{}]", scalar("unsigned char"), True
    map_accesses(
        nest.body, lambda name, at: (form if name == "x" else "{}").format(access(name, at))
    )


def spell_indirect(nest: Nest) -> bool:
    lower = [array for array in nest.data if array.is_lower]
    forms = ["rows through an index", "columns through an index"]
    forms += ["packed triangle"] * 6 * bool(lower)
    form = nest.choose("indirect", forms + ["look-up table"] * ("x" in nest.arrays))
    if form == "packed triangle":
        Packed(nest, lower[0])
    elif form == "look-up table":
        look_up(nest)
    else:
        array = nest.rng.choice(nest.data)
        permute(nest, array, array.rank - 1 if form.startswith("columns") else 0)
    return True


def spell_sparse(nest: Nest) -> bool:
    """Stores `x` in compressed rows."""
    if nest.computation not in ("product", "matrix-vector") or nest.arrays["x"].rank != 2:
        return False
    loop = next(loop for loop, _ in loops_in(nest.body) if loop.counter == "k")
    replace_access(loop.body, next(e for e in accesses_in(loop.body) if e[0] == "x"), "@x[e]")
    substitute(loop.body, "k", "@column[e]")
    loop.counter, loop.low, loop.high = "e", "@start[i]", "@start[i + 1]"
    nest.least_size = 1
    nest.add_array("x", f"$n * {ENTRIES_PER_ROW}")
    add_indices(nest, "column", f"$n * {ENTRIES_PER_ROW}", "$p")
    nest.add_array("start", "$n + 1", element=scalar("int"), is_index=True)
    nest.violate(*STARTS)
    pattern = nest.value("start_pattern", lambda s: s.pick("", STARTS, 0))
    nest.last_setup.append(f"put_starts(start_data, n, {ENTRIES_PER_ROW}, {pattern});")
    nest.work = nest.work.replace("$p", str(ENTRIES_PER_ROW))
    return True


def spell_data_tests(nest: Nest) -> bool:
    """Skips a loop if a factor or a flag is zero."""
    _, deepest = max(assignments_in(nest.body), key=lambda each: len(each[1].loops))
    loop, position = next(each for each in loops_in(nest.body) if each[0] is deepest.loops[-1])
    outer = [each for each in position.loops if each.is_rectangular]
    factors = [
        (name, at)
        for name, at in accesses_in(loop.body)
        if name != "a" and not nest.arrays[name].is_index and not mentions(str(at), loop.counter)
    ]
    is_guarded = any(statement.guard for statement, _ in assignments_in(loop.body))
    if factors and nest.element.width == 1 and not is_guarded:
        nest.features.add("data-tests: a factor is zero")
        name, test = factors[0][0], f"{access(*factors[0])} != 0"
    elif outer:
        nest.features.add("data-tests: a flag for each row")
        row, name = nest.rng.choice(outer), "flags"
        if nest.element.width == 1:
            nest.add_array(name, row.high)
        else:
            nest.add_array(name, row.high, element=scalar("int"), is_index=True)
        test = f"@flags[{row.counter}] != 0"
    else:
        return False
    nest.violate(*ZEROS)
    period = nest.value("zero_period", lambda s: s.pick("", ZEROS, s.rng.choice([2, 3, 17])))
    zeros = f"put_zeros({name}_data, {name}_length, sizeof *{name}_data, {period});"
    nest.setup.append(zeros)
    position.replace(loop, If(test, [loop]))
    return True
