"""Layers of neural networks, products, and reductions."""

from builder import Builder, cell, lines, neutral, when


def pooling(b: Builder) -> None:
    b.extents("h w")
    element, channels = b.number(), b.short("channels", 1, 3, 8, 16, 32, at_run_time=0.6)
    size, stride = b.pick((2, 2), (2, 2), (3, 2), (3, 1), (4, 4))
    order, operation = b.pick("cyx", "yxc"), b.pick("MAX", "MAX", "sum")
    padded = size == 3 and b.chance(0.6)
    margin = "" if padded or size == stride else f" + {size - stride}"
    extent = {"c": channels, "y": "h", "x": "w"}
    whole = extent | {a: f"{stride} * {extent[a]}{margin}" for a in "yx"}
    at = {"c": "c"} | {a: f"{stride} * {a} + d{a}{' - 1' * padded}" for a in "yx"}
    b.reads("in", element, *(whole[a] for a in order))
    b.writes("out", element, *(extent[a] for a in order))
    step = b.update(operation, "v", cell("in", [at[a] for a in order]))
    if padded:
        b.signed_counters()
        step = when(" && ".join(f"{at[a]} >= 0 && {at[a]} < {whole[a]}" for a in "yx"), step)
    body = b.nest(
        b.usually(*(f"{a}:{extent[a]}" for a in order)),
        f"{element.wide.name} v = {neutral(operation, element)};",
        b.nest([f"dy:{size}", f"dx:{size}"], step),
        f"{cell('out', order)} = {f'v / {size * size}' if operation == 'sum' else 'v'};",
    )
    b.finish(f"h * w * {channels} * {size * size}", body)


def layer(b: Builder, depthwise: bool) -> None:
    b.extents("h w", high=1024)
    element, stride, padded = b.number(), b.pick(1, 1, 2), b.chance(0.5)
    size = b.short("size", *((3, 3, 5, 7) if depthwise else (1, 3, 3, 5)), at_run_time=0.25)
    inputs = b.short("inputs", 1, 3, 4, 8, 16, 32, 64, at_run_time=0.7)
    outputs = inputs if depthwise else b.short("outputs", 2, 4, 8, 16, 24, 64, at_run_time=0.7)
    order, source = b.pick("oyx", "yxo"), "o" if depthwise else "c"
    extent = {"o": outputs, "c": inputs, "y": "h", "x": "w", "dy": size, "dx": size}
    scale, shift = f"{stride} * " * (stride > 1), f" - {size} / 2" * padded
    whole = {"o": inputs} | {a: scale + extent[a] + f" + {size}" * (not padded) for a in "yx"}
    at = {"o": source} | {a: f"{scale}{a} + d{a}{shift}" for a in "yx"}
    summed = [] if depthwise else ["c"]
    inner = [*summed, "dy", "dx"] if order == "oyx" else ["dy", "dx", *summed]
    weights = ["o", *inner] if order == "oyx" or b.chance(0.4) else [*inner, "o"]
    b.reads("in", element, *(whole[a] for a in order))
    b.reads("weight", element, *(extent[a] for a in weights))
    b.reads("bias", element.wide, outputs)
    b.writes("out", element.wide, *(extent[a] for a in order))
    if padded:
        b.signed_counters()
    body = b.accumulate(
        [f"{a}:{extent[a]}" for a in order],
        [f"{a}:{extent[a]}" for a in inner],
        element.wide,
        cell("out", order),
        f"{cell('in', [at[a] for a in order])} * {cell('weight', weights)}",
        b.pick("0", "bias[o]"),
        b.pick("sum", "sum", "MAX(sum, 0)"),
        " && ".join(f"{at[a]} >= 0 && {at[a]} < {whole[a]}" for a in "yx") if padded else "",
    )
    b.finish(" * ".join(extent[a] for a in [*order, *inner]), body)


def convolution(b: Builder) -> None:
    layer(b, False)


def depthwise(b: Builder) -> None:
    layer(b, True)


def contraction(b: Builder, extent: dict[str, str], left: str, right: str, result: str) -> None:
    """As einsum's "left,right->result"."""
    element = b.number()
    b.reads("a", element, *(extent[a] for a in left))
    b.reads("b", element, *(extent[a] for a in right))
    b.reads("bias", element.wide, extent[result[-1]])
    b.writes("c", element.wide, *(extent[a] for a in result))
    body = b.accumulate(
        b.usually(*(f"{a}:{extent[a]}" for a in result)),
        [f"{a}:{extent[a]}" for a in extent if a not in result],
        element.wide,
        cell("c", result),
        f"{cell('a', left)} * {cell('b', right)}",
        b.pick("0", "0", f"bias[{result[-1]}]"),
        b.pick("sum", "sum", "sum", "sum", "MAX(sum, 0)", "sum / 8"),
    )
    b.finish(" * ".join(extent.values()), body)


def product(b: Builder) -> None:
    b.extents("m n p")
    operands = b.pick("ik", "ik", "ki"), b.pick("kj", "jk"), b.pick("ij", "ij", "ij", "ji")
    contraction(b, {"i": "m", "j": "n", "k": "p"}, *operands)


def skinny_product(b: Builder) -> None:
    b.extents("m n")
    extents = b.shuffled("m", "n", b.short("p", 2, 3, 4, 6, 8, 10, 16, at_run_time=0))
    contraction(b, dict(zip("ijk", extents)), b.pick("ik", "ki"), b.pick("kj", "jk"), "ij")


def batched_product(b: Builder) -> None:
    b.extents("batch", high=1 << 18, stretch=4)
    n = b.short("n", 2, 3, 3, 4, 4, 6, 8, 16)
    extent = {"s": "batch", "i": n, "j": n, "k": n}
    matrices = ["sik skj sij", "sik sjk sij", "ik skj sij", "iks kjs ijs"]
    form = b.pick(*matrices, "sik sk si", "ik sk si")
    used = {a: size for a, size in extent.items() if a in form}
    contraction(b, used, *form.split())


def attention(b: Builder) -> None:
    b.extents("m n")
    extent = {"s": b.short("heads", 1, 2, 4, 8), "i": "m", "j": "n"}
    extent["k"] = b.short("depth", 8, 16, 32, 64)
    contraction(b, extent, *b.pick("sik sjk sij", "isk jsk sij", "sij sjk sik").split())


def matrix_vector(b: Builder) -> None:
    b.extents("m n")
    contraction(b, {"i": "m", "k": "n"}, b.pick("ik", "ki"), "k", "i")


def two_matrix_vectors(b: Builder) -> None:
    b.extents("m n")
    element = b.real()
    b.reads("a", element, "m", "n")
    b.reads("u", element, "m")
    b.reads("v", element, "n")
    b.writes("p", element, "m")
    b.writes("q", element, "n")
    across = "p[i] += a[i][j] * v[j];"
    fused = b.nest(["j:n"], across, "q[j] += a[i][j] * u[i];")
    chained = lines(b.nest(["j:n"], across), b.nest(["j:n"], "q[j] += a[i][j] * p[i];"))
    rows = b.nest(["i:m"], "p[i] = 0;", b.pick(fused, chained))
    b.finish("2 * m * n", b.nest(["j:n"], "q[j] = 0;"), rows)


def matrix_by_lines(b: Builder) -> tuple[str, list[str]]:
    """Declares m lines of n elements, as rows or as columns. Returns n and the extents."""
    b.extents("m")
    n = b.short("n", 3, 4, 8, 10, 16, at_run_time=0) if b.chance(0.2) else "n"
    if n == "n":
        b.extents("n")
    return (n, ["m", n]) if b.chance(0.5) else (n, [n, "m"])


def reduction(b: Builder) -> None:
    n, extents = matrix_by_lines(b)
    element, at = b.pixel(), "in[i][j]" if extents[0] == "m" else "in[j][i]"
    operation = b.pick("sum", "sum", "MIN", "MAX", "position")
    b.reads("in", element, *extents)
    b.writes("out", element.wide, "m")
    if operation == "sum":
        term = b.pick(at, f"{at} * {at}", f"({at} > 0)")
        body = b.accumulate(["i:m"], [f"j:{n}"], element.wide, "out[i]", term)
    elif operation == "position":
        search = b.nest([f"j:{n}"], when(f"{at} > best", f"best = {at};\nwhere = j;"))
        first = f"{element.name} best = 0;\nint where = 0;"
        body = b.nest(["i:m"], first, search, "out[i] = where;")
    else:
        first = f"{element.name} v = {neutral(operation, element)};"
        search = b.nest([f"j:{n}"], b.update(operation, "v", at))
        body = b.nest(["i:m"], first, search, "out[i] = v;")
    b.finish(f"2 * m * {n}", body)


def normalisation(b: Builder) -> None:
    n, extents = matrix_by_lines(b)
    element, at, each = b.real(), "[i][j]" if extents[0] == "m" else "[j][i]", [f"j:{n}"]
    root = "__builtin_sqrt" + "f" * (element.width == 4)
    b.reads("in", element, *extents)
    b.writes("out", element, *extents)
    standardise = lines(
        b.nest(each, f"s += in{at};"),
        f"s /= {n};",
        b.nest(each, f"t += (in{at} - s) * (in{at} - s);"),
        f"t = 1 / {root}(t / {n} + {element.literal(0.001)});",
        b.nest(each, f"out{at} = (in{at} - s) * t;"),
    )
    unit = lines(b.nest(each, f"s += in{at} * in{at};"), b.nest(each, f"out{at} = in{at} / s;"))
    softmax = lines(
        b.nest(each, b.update("MAX", "s", f"in{at}")),
        b.nest(each, f"out{at} = 1 / (1 + s - in{at});", f"t += out{at};"),
        b.nest(each, f"out{at} /= t;"),
    )
    steps = b.pick(standardise, unit, softmax)
    b.finish(f"6 * m * {n}", b.nest(["i:m"], f"{element.name} s = 0, t = 0;", steps))
