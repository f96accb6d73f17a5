"""Time steps whose buffers are swapped, rotated, or picked by the step's number."""

from .elements import blend
from .nest import Nest
from .storage import FlatVector
from .tree import Loop, access, assignments_in, grouped, map_accesses


def pick_planes(nest: Nest, time: Loop, planes: dict[str, str], count: int) -> None:
    """Makes the arrays planes of `a`."""
    map_accesses(time.body, lambda name, at: access("a", [planes[name], *at]))
    nest.arrays = {"a": nest.arrays["a"]}
    for sizes in nest.arrays["a"].extents, nest.arrays["a"].spans:
        sizes.insert(0, str(count))


def exchange(nest: Nest, first: str, second: str) -> str:
    if nest.needs.cxx:
        return f"std::swap({first}, {second});"
    return f"{{ __auto_type spare = {first}; {first} = {second}; {second} = spare; }}"


def swap_handles(nest: Nest, time: Loop, names: str) -> None:
    time.body += [exchange(nest, *pair) for pair in zip(names, names[1:])]
    for name in names:
        nest.arrays[name].shape = "a"
    nest.violate("buffers that are the same", aliases=True)
    # Shows where the handles point in the end.
    corner = ["0"] * nest.arrays["a"].rank
    nest.epilogue.append(f"{access('a', corner)} = {access('b', corner)};")


def spell_buffers(nest: Nest) -> bool:
    if nest.computation != "stencil":
        return False
    forms = ["swapped", "swapped", "rotated", "t % 2", "t & 1", "t % 3", "toggled flag"]
    form, time = nest.choose("buffers", forms), nest.body[0]
    del time.body[1:]
    nest.sizes["steps"] = [3, 4, 5, 6, 7]
    if form in ("rotated", "t % 3"):
        statement, _ = assignments_in(time.body)[0]
        nest.add_array("d", *nest.arrays["a"].extents, is_written=True)
        statement.value = blend(nest, f"({statement.value})", statement.target.replace("@b", "@d"))
    if form in ("swapped", "rotated"):
        swap_handles(nest, time, "ab" if form == "swapped" else "dab")
    elif form == "t % 3":
        pick_planes(nest, time, {"d": "t % 3", "a": "(t + 1) % 3", "b": "(t + 2) % 3"}, 3)
    elif form == "toggled flag":
        pick_planes(nest, time, {"a": "now", "b": "1 - now"}, 2)
        nest.argument("now", lambda s: s.rng.randint(0, 1), "int")
        time.body.append(nest.rng.choice(["now = 1 - now;", "now ^= 1;", "now = !now;"]))
        nest.epilogue.append("observe(now);")
    else:
        now = grouped(form)
        pick_planes(nest, time, {"a": now, "b": now.replace("t", "(t + 1)")}, 2)
        if nest.chance(0.4):
            time.low = nest.argument("first_step", lambda s: s.rng.choice([0, 0, 1, 2]))
    return True


def swap_vectors(nest: Nest) -> bool:
    """Swapped buffers that no other kind has stored its way may be vectors."""
    if nest.needs.cxx and "b" in nest.arrays and not nest.arrays["b"].storage and nest.chance(0.6):
        nest.features.add("buffers: std::swap of vectors")
        for array in nest.data:
            if array.shape == "a":
                FlatVector(nest, array)
    return False
