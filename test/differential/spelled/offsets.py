"""Lower bounds, halos, slices of a row, blocks of one matrix, and pointers that walk."""

from .loops import count_from_one
from .nest import Array, Nest
from .storage import Flat, claim, dense_strides
from .strides import give_strides
from .tree import (
    Access,
    Loop,
    Position,
    accesses_in,
    grouped,
    loops_in,
    map_subscripts,
    mentions,
    replace_access,
)

OVERLAP = "slices that overlap"


def spell_slices(nest: Nest) -> bool:
    """Repeats the computation for each head, which has a slice of each row."""
    if not nest.chance(0.2) or "objects" in nest.kinds:
        return False
    nest.features.add("offsets: slices of a row")
    nest.sizes["heads"] = [1, 2, 3]
    nest.work += " * $heads"
    shapes = ["a", "b", "d", nest.rng.choice("xy")]
    for array in [array for array in nest.data if array.name in shapes]:
        shape, span = array.shape, array.spans[-1]
        nest.violate(OVERLAP, array=shape, aliases=True)
        size = nest.argument(
            f"{shape}_slice",
            lambda s, at=shape, span=span: max(s.count(span) - s.has(OVERLAP, at), 0),
        )
        array.extents[-1], array.spans[-1] = f"$heads * {size}", f"($heads - 1) * {size} + ({span})"
        array.is_lower = False
        map_subscripts(nest.body, array.name, lambda at: [*at[:-1], f"h * {size} + {at[-1]}"])
    outer = nest.body[-1]
    holder = outer.body if isinstance(outer, Loop) and nest.chance(0.5) else nest.body
    holder[:] = [Loop("h", "0", "$heads", list(holder))]
    return True


def give_lower_bounds(nest: Nest, array: Array) -> None:
    storage = give_strides(nest, array, has_unit=True)
    nest.violate("another lower bound")
    others = [0, -4, 7] if nest.is_signed else [0]
    for depth in range(array.rank):
        low = nest.argument(
            f"{array.shape}_low{depth}",
            lambda s: s.rng.choice(others) if s.has("another lower bound") else 1,
        )
        storage.shifts[depth] = f"1 - {low}"


def give_halo(nest: Nest, array: Array) -> None:
    storage = Flat(nest, array)
    nest.violate(*["a negative halo"] * nest.is_signed, aliases=True)
    nest.argument("halo", lambda s: s.pick("", {"a negative halo": -1}, s.rng.choice([0, 1, 1, 2])))
    storage.is_dense, storage.shifts = False, ["halo"] * array.rank
    storage.strides = dense_strides([f"{extent} + 2 * halo" for extent in array.extents])


def give_corner(nest: Nest, array: Array) -> None:
    """A block is named by its first row and column, and not by a pointer to them."""
    storage = give_strides(nest, array, has_unit=True)
    for depth in range(array.rank):
        name = f"{array.shape}_corner{depth}"
        storage.shifts[depth] = nest.argument(name, lambda s: s.rng.choice([0, 1, 5, 40]))


def run_through(nest: Nest, loop: Loop, position: Position, cell: Access, pointer: str) -> bool:
    """One pointer for the whole nest, if its loops visit the array in the order of memory."""
    array, chain = nest.arrays[cell[0]], [*position.loops, loop]
    ranges = [(each.counter, each.low, each.high) for each in chain if each.is_plain]
    if len(chain) != array.rank or ranges != [(c, "0", e) for c, e in zip(cell[1], array.extents)]:
        return False
    nest.prologue.append(f"{array.storage.constant}{array.element.type} *{pointer} = {array.name};")
    loop.body.append(f"{pointer}++;")
    return True


def walk_along(nest: Nest, loop: Loop, position: Position, cell: Access, pointer: str) -> bool:
    storage, subscripts = nest.arrays[cell[0]].storage, cell[1]
    moving = [at for at in subscripts if mentions(at, loop.counter)]
    declared = {node.target for node in loop.body if getattr(node, "declares", "")}
    is_known = not any(mentions(at, name) for at in subscripts for name in declared)
    if moving != [loop.counter] or not is_known or any("@" in at for at in subscripts):
        return False
    start = storage.cell([grouped(loop.low) if at == loop.counter else at for at in subscripts])
    position.replace(loop, f"{storage.constant}{storage.type} *{pointer} = &{start};", loop)
    loop.body.append(f"{pointer} += {storage.strides[subscripts.index(loop.counter)]};")
    return True


def walk_pointers(nest: Nest, names: list[str]) -> bool:
    count = 0
    for loop, position in loops_in(nest.body):
        for cell in accesses_in(loop.body) if loop.is_innermost and loop.is_plain else []:
            pointer = f"walker{count}"
            if cell[0] not in names or cell not in accesses_in(loop.body):
                continue
            if any(way(nest, loop, position, cell, pointer) for way in (run_through, walk_along)):
                replace_access(loop.body, cell, f"USE(*{pointer})")
                count += 1
    return count > 0


def spell_offsets(nest: Nest) -> bool:
    if "offsets: slices of a row" in nest.features:
        return True
    arrays = claim(nest, "offsets")
    if not arrays:
        return False
    forms = ["lower bounds", "halo", "blocks by pointer", "blocks by corner"]
    form = nest.choose("offsets", forms + ["walking pointers"] * 2 * ("objects" not in nest.kinds))
    if form == "lower bounds":
        count_from_one(nest)
    spell = {
        "lower bounds": give_lower_bounds,
        "halo": give_halo,
        "blocks by pointer": lambda nest, array: give_strides(nest, array, has_unit=True),
        "blocks by corner": give_corner,
        "walking pointers": Flat,
    }[form]
    for array in arrays:
        spell(nest, array)
    return form != "walking pointers" or walk_pointers(nest, [array.name for array in arrays])
