"""Sizes that lie in objects and have the type of the elements, so that a store may change them."""

from .nest import Nest, Scenario
from .storage import Flat, FlatVector, claim
from .strides import give_strides, pass_in_struct

# With these kinds, every subscript stays in range if a size shrinks halfway.
TOLERANT = {"objects", "tiles", "data-tests", "reductions"}
OVERWRITTEN = {"a store that changes a size", "a store that changes an index"}


def allow_overwriting(nest: Nest, violation: str, victim: str) -> None:
    """Lets an input put `victim` into the array `a`, whose new values are small enough for it."""

    def enlarge(s: Scenario) -> None:
        if s.has(violation, victim):
            s.values |= {name: max(s.values[name], 16) for name in nest.free_sizes}

    nest.has_small_stores = True
    nest.violate(violation, array=victim, aliases=True)
    nest.adjustments.append(enlarge)


def share_sizes(nest: Nest) -> None:
    names = [name for name in nest.free_sizes if name not in nest.size_texts]
    if not names:
        return
    shape = nest.unique("shape")
    nest.preamble.append(f"typedef struct {{ {nest.counter} {', '.join(names)}; }} {shape};")
    Flat(nest, nest.add_array("sizes", str(len(names)), is_index=True))
    nest.parameters["shape"] = f"const {shape} *", f"({shape} *)sizes_data"
    nest.last_setup += [f"PUT(sizes_data[{place}], {name});" for place, name in enumerate(names)]
    nest.size_texts |= {name: f"USE(shape->{name})" for name in names}
    if set(nest.kinds) <= TOLERANT and nest.chance(0.6):
        allow_overwriting(nest, "a store that changes a size", "sizes")


def spell_objects(nest: Nest) -> bool:
    if not nest.element.is_integer:
        return False
    forms = ["one struct of sizes", "matrix structs"] + ["vectors and a struct"] * nest.needs.cxx
    form = nest.choose("objects", forms)
    for array in claim(nest, "objects"):
        if form == "matrix structs" and array.rank > 1:
            pass_in_struct(give_strides(nest, array, has_unit=True))
        elif form == "vectors and a struct":
            FlatVector(nest, array)
    share_sizes(nest)
    return True
