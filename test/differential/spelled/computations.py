"""The computations, each in its plainest spelling. The main result is always the array `a`."""

from collections.abc import Callable

from .elements import accumulate, blend, eliminate
from .nest import Nest
from .tree import Assign, Loop, Node, access

SIZE_OF = {"i": "$n", "j": "$m", "k": "$p", "l": "$q"}
Range = tuple[str, str, str]  # a counter and its bounds


def full(counters: str) -> list[Range]:
    return [(name, "0", SIZE_OF[name]) for name in counters]


def nested(ranges: list[Range], body: list[Node], parallel: str = "") -> list[Node]:
    for counter, low, high in reversed(ranges):
        body = [Loop(counter, low, high, body, is_parallel=counter in parallel)]
    return body


def use_sizes(nest: Nest, counters: str) -> None:
    nest.sizes |= {SIZE_OF[name][1:]: [] for name in counters}
    nest.work = " * ".join(SIZE_OF[name] for name in counters)


def shuffled(nest: Nest, counters: str) -> str:
    return "".join(nest.rng.sample(counters, len(counters)))


def indexed(nest: Nest, name: str, counters: str, **facts: bool) -> str:
    """Declares an array that these counters cover, and returns the access."""
    nest.add_array(name, *(SIZE_OF[each] for each in counters), **facts)
    return access(name, list(counters))


def summed(nest: Nest, outer: list[Range], inner: list[Range], target: str, *factors: str) -> None:
    """For each point of `outer`, a sum over `inner`, in a variable or in the target itself."""
    parallel = "".join(counter for counter, _, _ in outer)
    if "sums" in nest.kinds or nest.chance(0.4):
        start = Assign("sum", nest.rng.choice([nest.element.zero, target]), nest.element.type)
        terms = nested(inner, [Assign("sum", accumulate(nest, "sum", *factors))])
        nest.body = nested(outer, [start, *terms, Assign(target, "sum")], parallel)
        return
    update = Assign(target, accumulate(nest, target, *factors))
    if nest.chance(0.5) or "sparse" in nest.kinds:
        start = [Assign(target, nest.element.zero)] * nest.chance(0.3)
        nest.body = nested(outer, [*start, *nested(inner, [update])], parallel)
    else:
        nest.body = nested([*outer[:-1], *inner, outer[-1]], [update], parallel)


def product(nest: Nest) -> None:
    batch = "l" * nest.chance(0.25)
    use_sizes(nest, batch + "ijk")
    nest.sizes |= {"q": [1, 2, 3]} if batch else {}
    target = indexed(nest, "a", batch + "ij", is_written=True)
    x = indexed(nest, "x", batch + nest.rng.choice(["ik", "ik", "ik", "ki"]))
    y = indexed(nest, "y", nest.rng.choice(["", batch]) + nest.rng.choice(["kj", "kj", "jk"]))
    summed(nest, full(batch + nest.rng.choice(["ij", "ij", "ji"])), full("k"), target, x, y)


def triangular_product(nest: Nest) -> None:
    if nest.chance(0.5):
        use_sizes(nest, "iik")
        nest.add_array("a", "$n", "$n", is_written=True, is_lower=True)
        nest.add_array("x", "$p", "$n")
        outer = [*full("i"), ("j", "0", "i + 1")]
        summed(nest, outer, full("k"), "@a[i, j]", "@x[k, i]", "@x[k, j]")
    else:
        use_sizes(nest, "iij")
        target = indexed(nest, "a", "ij", is_written=True)
        nest.add_array("x", "$n", "$n", is_lower=True)
        nest.add_array("y", "$n", "$m")
        summed(nest, full("ij"), [("k", "0", "i + 1")], target, "@x[i, k]", "@y[k, j]")
    nest.large_work *= 2


def matrix_vector(nest: Nest) -> None:
    use_sizes(nest, "ik")
    target = indexed(nest, "a", "i", is_written=True)
    x = indexed(nest, "x", nest.rng.choice(["ki", "ki", "ik"]))
    summed(nest, full("i"), full("k"), target, x, indexed(nest, "y", "k"))


def column_walk(nest: Nest) -> None:
    counters = nest.rng.choice(["ij", "ij", "lij"])
    use_sizes(nest, counters)
    target, x = indexed(nest, "a", counters, is_written=True), indexed(nest, "x", counters)
    is_scan = nest.chance(0.5)
    ranges = [(c, str(int(is_scan and c == "i")), SIZE_OF[c]) for c in reversed(counters)]
    old = target.replace("i", "i - 1") if is_scan else target
    nest.body = nested(ranges, [Assign(target, blend(nest, old, x))], "lj" if is_scan else "lij")


def transposition(nest: Nest) -> None:
    counters = nest.rng.choice(["ij", "ij", "ij", "lij"])
    use_sizes(nest, counters)
    target = indexed(nest, "a", counters[::-1], is_written=True)
    # A store that shrinks the size would make the subscript of a rotation negative.
    if nest.chance(0.3) and "objects" not in nest.kinds:
        target = target.replace("j", "$m - 1 - j")
    statement = Assign(target, indexed(nest, "x", counters))
    nest.body = nested(full(shuffled(nest, counters)), [statement], counters)


def filter_(nest: Nest) -> None:
    form = nest.rng.choice(["signal", "image", "image", "image", "layer"])
    space, window = ("j", "v") if form == "signal" else ("ij", "uv")
    use_sizes(nest, space)
    nest.sizes["taps"] = [9, 16, 31] if form == "signal" else [3, 3, 5, 7]
    if nest.chance(0.4):
        nest.sizes["taps"] = [nest.rng.choice(nest.sizes["taps"])]
    nest.work += " * $taps" * len(window)
    outs, ins = ("l", "k") if form == "layer" else ("", "")
    if outs:
        nest.sizes |= {"q": [2, 4, 8], "p": [1, 3, 4]}
        nest.work += " * $q * $p"
    nest.large_work *= 2
    target = indexed(nest, "a", outs + space, is_written=True)
    padded = [f"{SIZE_OF[each]} + $taps - 1" for each in space]
    nest.add_array("x", *(SIZE_OF[each] for each in ins), *padded)
    nest.add_array("w", *(SIZE_OF[each] for each in outs + ins), *["$taps"] * len(window))
    x = access("x", [*ins, *(f"{at} + {tap}" for at, tap in zip(space, window))])
    inner = [*full(ins), *((tap, "0", "$taps") for tap in window)]
    summed(nest, full(outs + space), inner, target, x, access("w", [*outs, *ins, *window]))


def stencil(nest: Nest) -> None:
    space = nest.rng.choice(["ij", "ij", "ij", "lij"])
    use_sizes(nest, space)
    nest.sizes["steps"] = [3, 4, 5, 6]
    # Time steps are blocked only on grids that outgrow the cache.
    nest.work, nest.large_work, nest.least_size = f"{nest.work} * $steps", 2_000_000, 2
    interior = [(each, "1", f"{SIZE_OF[each]} - 1") for each in space]

    def sweep(target: str, source: str) -> list[Node]:
        centre = indexed(nest, source, space, is_written=True)
        near = [centre.replace(each, f"{each} {sign} 1") for each in space for sign in "-+"]
        statement = Assign(access(target, list(space)), blend(nest, centre, *near))
        return nested(interior, [statement], space)

    nest.body = [Loop("t", "0", "$steps", [*sweep("b", "a"), *sweep("a", "b")])]


def factorisation(nest: Nest) -> None:
    use_sizes(nest, "iii")
    nest.large_work = 1_500_000
    form = nest.rng.choice(["right-looking", "row by row", "symmetric"])
    nest.add_array("a", "$n", "$n", is_written=True, is_lower=form == "symmetric")
    second = "@a[j, k]" if form == "symmetric" else "@a[k, j]"

    def update(high: str) -> list[Node]:
        value = eliminate(nest, "@a[i, j]", "@a[i, k]", second)
        return nested([("k", "0", high)], [Assign("@a[i, j]", value)])

    if form == "right-looking":
        scale = Assign("@a[i, k]", blend(nest, "@a[i, k]", "@a[k, k]"))
        row = nested([("j", "k + 1", "$n")], update("")[0].body, "j")
        nest.body = nested([("k", "0", "$n"), ("i", "k + 1", "$n")], [scale, *row], "i")
        return
    scale = Assign("@a[i, j]", blend(nest, "@a[i, j]", "@a[j, j]"))
    left = nested([("j", "0", "i")], [*update("j"), scale])
    right = nested([("j", "i", "$n")], update("i")) if form == "row by row" else []
    nest.body = nested(full("i"), [*left, *right])


COMPUTATIONS: dict[str, Callable[[Nest], None]] = {
    "product": product,
    "triangular product": triangular_product,
    "matrix-vector": matrix_vector,
    "column walk": column_walk,
    "transposition": transposition,
    "filter": filter_,
    "stencil": stencil,
    "factorisation": factorisation,
}
# Their results become operands.
FEEDING_BACK = ["column walk", "stencil", "factorisation"]
