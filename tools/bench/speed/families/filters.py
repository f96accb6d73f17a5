"""Sliding windows over images."""

from builder import Builder, cell, lines, neutral, when
from kernel import BYTE, SHORT


def window(b: Builder, r: str, form: str) -> None:
    """A filter of radius `r`, in which `form` says how the taps outside the image are treated."""
    b.signed_counters()
    b.extents("h w")
    element, axes = b.pixel(), b.pick("y", "x", "yx")
    operation = b.pick("MIN", "MAX", "sum", "weighted", "mean")
    channels = [str(b.pick(2, 3, 4))] if b.chance(0.15) else []
    b.reads("in", element, "h", "w", *channels)
    b.writes("out", element, "h", "w", *channels)
    limit, tail = {"y": "h", "x": "w"}, ["c"] * len(channels)
    centred = b.chance(0.75)
    at = {a: f"{a} + d{a}" + ("" if centred else f" - {r}") if a in axes else a for a in "yx"}
    taps = [f"d{a}:-{r}:={r}" if centred else f"d{a}:2 * {r} + 1" for a in axes]
    inside = " && ".join(f"{at[a]} >= 0 && {at[a]} < {limit[a]}" for a in axes)
    outside = " || ".join(f"{at[a]} < 0 || {at[a]} >= {limit[a]}" for a in axes)
    outer = ["y:h", "x:w"]
    if form == "clamp":
        at |= {a: f"MIN(MAX({at[a]}, 0), {limit[a]} - 1)" for a in axes}
    elif form == "wrap":
        at |= {a: f"({at[a]} + {r} * {limit[a]}) % {limit[a]}" for a in axes}
    elif form == "interior":
        outer = [f"{a}:{r}:{limit[a]} - {r}" if a in axes else f"{a}:{limit[a]}" for a in "yx"]
    elif form == "bounds":
        taps = [f"d{a}:MAX({a} - {r}, 0):=MIN({a} + {r}, {limit[a]} - 1)" for a in axes]
        at |= {a: f"d{a}" for a in axes}
    term = cell("in", [at["y"], at["x"], *tail])
    if operation == "weighted":
        b.reads("weight", element if element.real else SHORT, *[f"2 * {r} + 1"] * len(axes))
        shift = f" + {r}" if centred else ""
        index = [f"d{a} - {a} + {r}" if form == "bounds" else f"d{a}{shift}" for a in axes]
        term += " * " + cell("weight", index)
    fold = operation if operation in ("MIN", "MAX") else "sum"
    start, result = neutral(fold, element), "v"
    kept = element.wide if fold == "sum" else b.pick(element, element.wide)
    first = f"{kept.name} v = {start};"
    step = b.update(fold, "v", f"({inside} ? {term} : {start})" if form == "ternary" else term)
    if operation == "mean":
        first, step, result = lines(first, "int count = 0;"), lines(step, "count++;"), "v / count"
    elif operation == "weighted" and element == BYTE:
        result = b.pick("v >> 8", "MIN(MAX(v >> 6, 0), 255)")
    if form == "continue" and len(axes) == 2 and b.chance(0.5):
        skip = [f"if ({at[a]} < 0 || {at[a]} >= {limit[a]}) continue;" for a in axes]
        inner = b.nest(taps[:1], skip[0], b.nest(taps[1:], skip[1], step))
    elif form == "continue":
        inner = b.nest(taps, f"if ({outside}) continue;", step)
    else:
        inner = b.nest(taps, when(inside, step) if form == "if" else step)
    outer = (outer if b.chance(0.9) else outer[::-1]) + [f"c:{count}" for count in channels]
    work = " * ".join(["h * w", *channels, *[f"(2 * {r} + 1)"] * len(axes)])
    b.finish(work, b.nest(outer, first, inner, f"{cell('out', ['y', 'x', *tail])} = {result};"))


def guarded(b: Builder) -> None:
    window(b, str(b.pick(1, 2, 3)), b.pick("if", "if", "if", "continue", "continue", "ternary"))


def guarded_wide(b: Builder) -> None:
    r = b.short("r", 1, 2, 3, 5, 8, at_run_time=1) if b.chance(0.6) else str(b.pick(4, 5, 7, 10))
    window(b, r, b.pick("if", "if", "continue", "ternary"))


def unguarded(b: Builder) -> None:
    r = b.short("r", 1, 1, 2, 2, 3, 5)
    window(b, r, b.pick("clamp", "clamp", "wrap", "interior", "interior", "bounds"))


def block_matching(b: Builder) -> None:
    b.extents("h w", high=512)
    element, size = b.pixel(), b.short("size", 4, 8, 16)
    reach = b.short("reach", 3, 4, 8, 9, 17)
    difference = f"(a[y * {size} + i][x * {size} + j] - r[y * {size} + i + u][x * {size} + j + v])"
    b.reads("a", element, f"h * {size}", f"w * {size}")
    b.reads("r", element, f"h * {size} + {reach}", f"w * {size} + {reach}")
    b.writes("cost", element.wide, "h", "w", reach, reach)
    absolute = f"__builtin_{ {'f': 'fabsf', 'd': 'fabs'}.get(element.code, 'abs')}{difference}"
    term = b.pick(absolute, absolute, f"{difference} * {difference}")
    outer, inner = ["y:h", "x:w", f"u:{reach}", f"v:{reach}"], [f"i:{size}", f"j:{size}"]
    body = b.accumulate(outer, inner, element.wide, "cost[y][x][u][v]", term)
    b.finish(f"h * w * {size} * {size} * {reach} * {reach}", body)


def template_matching(b: Builder) -> None:
    b.extents("h w")
    element, p, q = b.pixel(), b.short("p", 2, 3, 5, 8, 11), b.short("q", 2, 3, 5, 8, 16)
    b.reads("in", element, f"h + {p}", f"w + {q}")
    b.reads("t", element, p, q)
    b.writes("out", element.wide, "h", "w")
    difference = "(in[y + i][x + j] - t[i][j])"
    term = b.pick("in[y + i][x + j] * t[i][j]", f"{difference} * {difference}")
    body = b.accumulate(["y:h", "x:w"], [f"i:{p}", f"j:{q}"], element.wide, "out[y][x]", term)
    b.finish(f"h * w * {p} * {q}", body)


def disparity(b: Builder) -> None:
    b.extents("h w")
    element, depth = b.pixel(), b.short("depth", 4, 16, 32, 64)
    order = b.pick("yxd", "dyx", "ydx")
    extent = {"y": "h", "x": "w", "d": depth}
    b.reads("left right", element, "h", "w")
    b.writes("cost", element.wide, *(extent[a] for a in order))
    target, difference = cell("cost", order), "(left[y][x] - right[y][x - d])"
    step = when("x >= d", f"{target} = {difference} * {difference};", f"{target} = 255;")
    b.finish(f"h * w * {depth}", b.nest(b.usually(*(f"{a}:{extent[a]}" for a in order)), step))
