"""Tests on positions, channels, changes of layout, and code that needs no change."""

from builder import Builder, cell, lines, when
from kernel import BYTE, INT


def border(b: Builder) -> None:
    b.extents("h w", low=3)
    element = b.pixel()
    b.reads("in", element, "h", "w")
    b.writes("out", element, "h", "w")
    value = b.pick(
        "(in[y - 1][x] + in[y + 1][x] + in[y][x - 1] + in[y][x + 1]) / 4",
        "5 * in[y][x] - in[y - 1][x] - in[y + 1][x] - in[y][x - 1] - in[y][x + 1]",
        "in[y - 1][x + 1] - in[y - 1][x - 1] + 2 * (in[y][x + 1] - in[y][x - 1])"
        " + in[y + 1][x + 1] - in[y + 1][x - 1]",
        "MAX(in[y][x + 1], in[y + 1][x])",
    )
    edge, inner = f"out[y][x] = {b.pick('0', 'in[y][x]')};", f"out[y][x] = {value};"
    on_edge = "y == 0 || x == 0 || y == h - 1 || x == w - 1"
    inside = "y > 0 && y < h - 1 && x > 0 && x < w - 1"
    neighbours = lines(
        f"{element.wide.name} v = in[y][x];",
        "if (y > 0) v += in[y - 1][x];",
        "if (x > 0) v += in[y][x - 1];",
        "if (x + 1 < w) v += in[y][x + 1];",
        "if (y + 1 < h) v += in[y + 1][x];",
        "out[y][x] = v / 5;",
    )
    step = b.pick(
        when(on_edge, edge, inner),
        when(inside, inner, edge),
        lines(f"if ({on_edge}) continue;", inner),
        "out[y][x] = (x + 1 < w ? in[y][x + 1] : in[y][x]) - (x > 0 ? in[y][x - 1] : in[y][x]);",
        neighbours,
    )
    b.finish("3 * h * w", b.nest(b.usually("y:h", "x:w"), step))


def padding(b: Builder) -> None:
    b.extents("h w")
    element, p = b.pixel(), b.short("p", 1, 2, 3, 8)
    b.reads("in", element, "h", "w")
    b.writes("out", element, f"h + 2 * {p}", f"w + 2 * {p}")
    inside, value = f"y >= {p} && y < h + {p} && x >= {p} && x < w + {p}", f"in[y - {p}][x - {p}]"
    step = b.pick(
        when(inside, f"out[y][x] = {value};", "out[y][x] = 0;"),
        f"out[y][x] = {inside} ? {value} : 0;",
        f"out[y][x] = in[MIN(MAX(y, {p}) - {p}, h - 1)][MIN(MAX(x, {p}) - {p}, w - 1)];",
    )
    b.finish("2 * h * w", b.nest([f"y:h + 2 * {p}", f"x:w + 2 * {p}"], step))


def position_test(b: Builder) -> str:
    width = b.short("width", 1, 2, 5, 16, 40)
    band = f"x + {width} >= y && x <= y + {width}"
    triangles = ["x <= y", "x > y", "x + y < w", band, band, "x == y", "x != y"]
    masks = ["(x + y) % 2 == 0", "(x & 1) == 0", "y % 2 == 1 && x % 2 == 0", "x % 3 != 0"]
    regions = ["((x / 8 + y / 8) & 1) == 0", "x < w / 2", f"x >= {width} && y >= {width}"]
    return b.pick(*triangles, *masks, *regions)


def mask(b: Builder) -> None:
    b.extents("h w")
    element = b.pixel()
    b.reads("p q", element, "h", "w")
    b.writes("out", element, "h", "w")
    then = f"out[y][x] = {b.pick('p[y][x]', 'p[y][x] + q[y][x]', '1')};"
    step = when(position_test(b), then, b.pick("", "out[y][x] = 0;", "out[y][x] = q[y][x];"))
    b.finish("2 * h * w", b.nest(b.usually("y:h", "x:w"), step))


def masked_sum(b: Builder) -> None:
    b.extents("h w")
    element = b.number()
    b.reads("a", element, "h", "w")
    b.reads("v", element, "w")
    b.writes("out", element.wide, "h")
    test = position_test(b)
    body = b.accumulate(["y:h"], ["x:w"], element.wide, "out[y]", "a[y][x] * v[x]", guard=test)
    b.finish("2 * h * w", body)


def colour(b: Builder) -> None:
    b.extents("h w")
    element, channels = b.pixel(), b.short("channels", 2, 3, 3, 4, at_run_time=0.2)
    extent = {"y": "h", "x": "w", "c": channels, "o": channels}
    source, target = b.pick("yxc", "yxc", "cyx"), b.pick("yxc", "yxc", "cyx")
    b.reads("in", element, *(extent[a] for a in source))
    pixel, kind = cell("in", source), b.pick("matrix", "grey", "gain", "blend", "alpha", "means")
    loops = [f"{a}:{extent[a]}" for a in b.pick(source, target)]
    wide, each = element.wide, [f"c:{channels}"]
    scaled = "sum" if element.real else "sum >> 8"
    if kind == "grey":
        b.reads("m", wide, channels)
        b.writes("out", element, "h", "w")
        term = f"m[c] * {pixel}"
        body = b.accumulate(["y:h", "x:w"], each, wide, "out[y][x]", term, result=scaled)
    elif kind == "means":
        b.writes("out", wide, channels)
        body = b.accumulate(each, ["y:h", "x:w"], wide, "out[c]", pixel)
    elif kind == "matrix":
        b.reads("m", wide, channels, channels)
        b.writes("out", element, *(extent[a] for a in target))
        outer, out = ["y:h", "x:w", f"o:{channels}"], cell("out", target.replace("c", "o"))
        body = b.accumulate(outer, each, wide, out, f"m[o][c] * {pixel}", result=scaled)
    else:
        b.writes("out", element, *(extent[a] for a in target))
        if kind == "blend":
            b.reads("alpha", element, "h", "w")
            value = f"{pixel} * alpha[y][x] / 256"
        else:
            b.reads("m bias", wide, channels)
            value = f"{pixel} * m[c] + bias[c]"
        if kind == "alpha":
            value = f"c == {channels} - 1 ? {pixel} : {value}"
        body = b.nest(loops, f"{cell('out', target)} = {value};")
    b.finish(f"2 * h * w * {channels}", body)


def histogram(b: Builder) -> None:
    b.extents("h w")
    channels = b.short("channels", 1, 3, 4)
    b.reads("in", BYTE, "h", "w", channels)
    b.writes("bins", INT, f"256 * {channels}")
    count = b.nest(b.usually("y:h", "x:w", f"c:{channels}"), "bins[256 * c + in[y][x][c]]++;")
    b.finish(f"3 * h * w * {channels}", b.nest([f"i:256 * {channels}"], "bins[i] = 0;"), count)


def transpose(b: Builder) -> None:
    b.extents("h w")
    element = b.pixel()
    b.reads("in", element, "h", "w")
    b.writes("out", b.pick(element, element, element.wide), "w", "h")
    target = b.pick("out[x][y]", "out[x][y]", "out[x][h - 1 - y]", "out[w - 1 - x][y]")
    step = f"{target} = {b.pick('in[y][x]', 'in[y][x]', '3 * in[y][x]')};"
    b.finish("3 * h * w", b.nest(b.shuffled("y:h", "x:w"), step))


def transpose_in_place(b: Builder) -> None:
    b.extents("n")
    element = b.pixel()
    b.writes("a", element, "n", "n")
    swap = lines(f"{element.name} t = a[i][j];", "a[i][j] = a[j][i];", "a[j][i] = t;")
    step = b.pick(swap, "a[j][i] = a[i][j];")
    b.finish("2 * n * n", b.nest(["i:n", b.pick("j:i", "j:i + 1:n")], step))


def permute(b: Builder) -> None:
    b.extents("h w")
    element, extent = b.pixel(), {"y": "h", "x": "w", "c": b.short("channels", 2, 3, 4, 8, 16, 64)}
    source, target = b.shuffled("yxc", "cyx", "ycx", "xyc")[:2]
    b.reads("in", element, *(extent[a] for a in source))
    b.writes("out", b.pick(element, b.real()) if not element.real else element,
             *(extent[a] for a in target))
    loops = [f"{a}:{extent[a]}" for a in b.pick(source, target)]
    step = f"{cell('out', target)} = {cell('in', source)};"
    b.finish(f"3 * h * w * {extent['c']}", b.nest(loops, step))


def upsample(b: Builder) -> None:
    b.extents("h w")
    element, f = b.pixel(), b.short("f", 2, 2, 3, 4)
    b.reads("in", element, "h", "w")
    b.writes("out", element, f"h * {f}", f"w * {f}")
    gather = b.nest([f"y:h * {f}", f"x:w * {f}"], f"out[y][x] = in[y / {f}][x / {f}];")
    step = f"out[y * {f} + i][x * {f} + j] = in[y][x];"
    scatter = b.nest(b.usually("y:h", "x:w", f"i:{f}", f"j:{f}"), step)
    b.finish(f"2 * h * w * {f} * {f}", b.pick(gather, scatter))


def elementwise(b: Builder) -> None:
    b.extents("h w")
    element = b.pixel()
    b.reads("p q", element, "h", "w")
    b.reads("u", element, "h")
    b.reads("v", element, "w")
    b.writes("out", element, "h", "w")
    value = b.pick(
        "p[y][x] + q[y][x]",
        "u[y] * v[x]",
        "p[y][x] * u[y] + v[x]",
        "MAX(p[y][x], q[y][x])",
        "p[y][x] > v[x] ? q[y][x] : 0",
        "p[h - 1 - y][w - 1 - x]",
    )
    b.finish("h * w", b.nest(["y:h", "x:w"], f"out[y][x] = {value};"))


def streaming_product(b: Builder) -> None:
    b.extents("m n p")
    element = b.number()
    b.reads("a", element, "m", "p")
    b.reads("b", element, "p", "n")
    b.writes("c", element.wide, "m", "n")
    row = b.nest(["j:n"], "c[i][j] += t * b[k][j];")
    rows = b.nest(["k:p"], f"{element.name} t = a[i][k];", row)
    b.finish("m * n * p / 3", b.nest(["i:m"], b.nest(["j:n"], "c[i][j] = 0;"), rows))


def streaming_columns(b: Builder) -> None:
    b.extents("h w")
    element = b.pixel()
    b.reads("in", element, "h", "w")
    b.writes("out", element.wide, "w")
    step = b.update(b.pick("sum", "MAX"), "out[x]", "in[y][x]")
    b.finish("h * w", b.nest(["x:w"], "out[x] = 0;"), b.nest(["y:h", "x:w"], step))
