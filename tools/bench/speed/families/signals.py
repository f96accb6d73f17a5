"""Filters of sequences, running sums, and tables of dynamic programming."""

from builder import Builder, lines, when
from kernel import BYTE, INT, SHORT


def fir(b: Builder) -> None:
    b.extents("n", high=1 << 20, stretch=8)
    element, taps = b.number(), b.short("taps", 3, 4, 5, 8, 16, 31, 64, 128, at_run_time=0.5)
    channels = [b.short("channels", 2, 2, 4, 6, 8)] if b.chance(0.3) else []
    step, c = b.pick(2, 3, 4), "[c]" * len(channels)
    length, at, guard = b.pick(
        (f"n + {taps}", "i + k", ""),
        (f"n + {taps}", f"i + {taps} - 1 - k", ""),
        (f"{step} * n + {taps}", f"{step} * i + k", ""),
        (f"n + {step} * {taps}", f"i + {step} * k", ""),
        ("n", "i - k", "i >= k"),
        ("n", "i + k", "i + k < n"),
    )
    b.reads("in", element, length, *channels)
    b.reads("weight", element, taps)
    b.writes("out", element.wide, "n", *channels)
    outer, term = ["i:n", *(f"c:{count}" for count in channels)], f"weight[k] * in[{at}]{c}"
    body = b.accumulate(outer, [f"k:{taps}"], element.wide, f"out[i]{c}", term, guard=guard)
    b.finish(" * ".join(["n", taps, *channels]), body)


def iir(b: Builder) -> None:
    b.extents("channels")
    b.extents("n", low=5, stretch=4)
    element, interleaved = b.real(), b.chance(0.5)
    extents = ["n", "channels"] if interleaved else ["channels", "n"]
    b.reads("in", element, *extents)
    b.reads("g", element, "4")
    b.writes("out", element, *extents)

    def at(time: str) -> str:
        return f"[{time}][c]" if interleaved else f"[c][{time}]"

    x, y, order = f"in{at('i')}", f"out{at('i')}", b.pick(2, 3, 4)
    half, fifth = element.literal(0.5), element.literal(0.2)
    one_pole = b.nest(b.usually("c:channels", "i:1:n"), f"{y} = {x} + {half} * out{at('i - 1')};")
    section = [f"{element.name} v = {x} + {half} * s - {fifth} * t;", f"{y} = v + g[0] * s;"]
    samples = b.nest(["i:n"], *section, "t = s;", "s = v;")
    biquad = b.nest(["c:channels"], f"{element.name} s = 0, t = 0;", samples)
    taps = b.nest([f"k:1:={order}"], when("i >= k", f"v += {fifth} * g[k - 1] * out{at('i - k')};"))
    direct = b.nest(["c:channels", "i:n"], f"{element.name} v = {x};", taps, f"{y} = v;")
    b.finish("8 * channels * n", b.pick(one_pole, biquad, direct))


def correlation(b: Builder) -> None:
    b.extents("lags")
    b.extents("n", stretch=4)
    b.signed_counters()
    element, form = b.number(), b.pick("padded", "guard", "bound", "full")
    b.reads("p", element, "n")
    b.reads("q", element, {"padded": "n + lags", "full": "lags"}.get(form, "n"))
    b.writes("out", element.wide, "n + lags" if form == "full" else "lags")
    if form == "full":
        products = b.nest(b.shuffled("i:n", "k:lags"), "out[i + k] += p[i] * q[k];")
        body = lines(b.nest(["i:n + lags"], "out[i] = 0;"), products)
    elif form == "bound":
        products = b.nest(["i:k:n"], "sum += p[i] * q[i - k];")
        body = b.nest(["k:lags"], f"{element.wide.name} sum = 0;", products, "out[k] = sum;")
    else:
        guard = "i + k < n" if form == "guard" else ""
        term = "p[i] * q[i + k]"
        body = b.accumulate(["k:lags"], ["i:n"], element.wide, "out[k]", term, guard=guard)
    b.finish("n * lags", body)


def running_sum(b: Builder) -> None:
    b.extents("h w")
    element = b.pixel()
    b.reads("in", element, "h", "w")
    b.writes("out", element.wide, "h", "w")
    outer, inner = b.shuffled("y:h", "x:w")
    step = b.update(b.pick("sum", "sum", "MAX"), "s", "in[y][x]")
    steps = b.nest([inner], step, "out[y][x] = s;")
    scalar = b.nest([outer], f"{element.wide.name} s = 0;", steps)
    previous = b.pick("y > 0 ? out[y - 1][x] : 0", "x > 0 ? out[y][x - 1] : 0")
    stored = b.nest([outer, inner], f"out[y][x] = in[y][x] + ({previous});")
    b.finish("3 * h * w", b.pick(scalar, stored))


def integral_image(b: Builder) -> None:
    b.extents("h w")
    element = b.pixel()
    b.reads("in", element, "h", "w")
    b.writes("s", element.wide, "h + 1", "w + 1")
    first = lines(b.nest(["x:=w"], "s[0][x] = 0;"), b.nest(["y:=h"], "s[y][0] = 0;"))
    corners = "s[y + 1][x + 1] = in[y][x] + s[y][x + 1] + s[y + 1][x] - s[y][x];"
    row = b.nest(["x:w"], "run += in[y][x];", "s[y + 1][x + 1] = s[y][x + 1] + run;")
    tests = b.nest(
        ["y:h", "x:w"],
        f"{element.wide.name} v = in[y][x];",
        "if (y > 0) v += s[y - 1][x];",
        "if (x > 0) v += s[y][x - 1];",
        "if (y > 0 && x > 0) v -= s[y - 1][x - 1];",
        "s[y][x] = v;",
    )
    by_rows = lines(first, b.nest(["y:h"], f"{element.wide.name} run = 0;", row))
    b.finish("5 * h * w", b.pick(lines(first, b.nest(["y:h", "x:w"], corners)), by_rows, tests))


def alignment(b: Builder) -> None:
    b.extents("m n", high=8000)
    element = b.pick(INT, INT, SHORT, b.real())
    b.reads("p", BYTE, "m")
    b.reads("q", BYTE, "n")
    b.writes("t", element, "m + 1", "n + 1")
    same, up, left = "(p[i - 1] & 3) == (q[j - 1] & 3)", "t[i - 1][j]", "t[i][j - 1]"
    corner = "t[i - 1][j - 1]"
    step = b.pick(
        f"t[i][j] = MIN(MIN({up}, {left}) + 1, {corner} + !({same}));",
        when(same, f"t[i][j] = {corner} + 1;", f"t[i][j] = MAX({up}, {left});"),
        f"t[i][j] = MAX(MAX({corner} + ({same} ? 2 : -1), 0), MAX({up}, {left}) - 1);",
        f"t[i][j] = ((p[i - 1] ^ q[j - 1]) & 1) + MIN(MIN({up}, {left}), {corner});",
    )
    first = lines(b.nest(["j:=n"], "t[0][j] = 0;"), b.nest(["i:=m"], "t[i][0] = 0;"))
    apart = lines(first, b.nest(b.usually("i:1:=m", "j:1:=n"), step))
    tested = b.nest(["i:=m", "j:=n"], when("i == 0 || j == 0", "t[i][j] = 0;", step))
    b.finish("6 * m * n", b.pick(apart, tested))


def seam(b: Builder) -> None:
    b.extents("h w")
    element = b.pixel()
    b.reads("in", element, "h", "w")
    b.writes("t", element.wide, "h", "w")
    rows = b.nest(
        ["y:1:h", "x:w"],
        f"{element.wide.name} v = t[y - 1][x];",
        when("x > 0", b.update("MIN", "v", "t[y - 1][x - 1]")),
        when("x + 1 < w", b.update("MIN", "v", "t[y - 1][x + 1]")),
        "t[y][x] = v + in[y][x];",
    )
    b.finish("3 * h * w", b.nest(["x:w"], "t[0][x] = in[0][x];"), rows)


def viterbi(b: Builder) -> None:
    b.extents("steps n")
    element = b.pick(INT, b.real())
    b.reads("move", element, "n", "n")
    b.reads("emit", element, "steps", "n")
    b.writes("t", element, "steps + 1", "n")
    step = b.update("MAX", "v", f"t[s][i] + {b.pick('move[i][j]', 'move[j][i]')}")
    first, last = f"{element.name} v = -9999;", "t[s + 1][j] = v + emit[s][j];"
    b.finish("2 * steps * n * n", b.nest(["s:steps", "j:n"], first, b.nest(["i:n"], step), last))


def knapsack(b: Builder) -> None:
    b.extents("m n")
    b.reads("weight value", BYTE, "m")
    b.writes("t", INT, "m + 1", "n")
    first = f"{b.counter} size = {b.pick('weight[i] / 16', 'i + 1')};"
    take = "t[i + 1][j] = MAX(t[i][j], t[i][j - size] + value[i]);"
    step = when("j >= size", take, "t[i + 1][j] = t[i][j];")
    b.finish("2 * m * n", b.nest(["i:m"], first, b.nest(["j:n"], step)))
