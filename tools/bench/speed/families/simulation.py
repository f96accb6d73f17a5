"""Stencils, solvers and interactions of all pairs. Stencils average, so they stay bounded."""

from builder import Builder, cell, lines, when
from kernel import INT


def stencil(b: Builder) -> None:
    axes = b.pick("x", "yx", "yx", "yx", "zyx")
    element, reach, extents = b.real(), b.pick(1, 1, 1, 2), [f"n{a}" for a in axes]
    if axes == "x":
        b.extents("nx", low=2 * reach + 1, high=1 << 20, stretch=8)
    else:
        b.extents(" ".join(extents), low=2 * reach + 1)
    steps = b.short("steps", 1, 2, 4, 10, 20, 50, at_run_time=0.8)
    b.writes("u v", element, *extents)
    shifts = [f" {sign} {d}" for d in range(1, reach + 1) for sign in "-+"]
    points = [list(axes)]
    points += [[a + shift * (a == moved) for a in axes] for moved in axes for shift in shifts]
    if axes == "yx" and b.chance(0.25):
        points += [[f"y {p} 1", f"x {q} 1"] for p in "-+" for q in "-+"]
    interior = [f"{a}:{reach}:n{a} - {reach}" for a in axes]
    tested, inside = b.chance(0.2), [f"{a} >= {reach} && {a} < n{a} - {reach}" for a in axes]

    def sweep(target: str, source: str, parity: str = "") -> str:
        total = " + ".join(cell(source, point) for point in points)
        # The constant source keeps the field from decaying to denormals.
        mean = f"{element.literal(0.99 / len(points))} * ({total})"
        step = f"{cell(target, axes)} = {mean} + {element.literal(0.01)};"
        step = when(f"({' + '.join(axes)}) % 2 == {parity}", step) if parity else step
        if tested:
            return b.nest([f"{a}:n{a}" for a in axes], when(" && ".join(inside), step))
        return b.nest(interior, step)

    copied = b.nest(interior, f"{cell('u', axes)} = {cell('v', axes)};")
    sweeps = b.pick(
        lines(sweep("v", "u"), sweep("u", "v")),
        lines(sweep("v", "u"), sweep("u", "v")),
        lines(sweep("v", "u"), copied),
        sweep("u", "u"),
        lines(sweep("u", "u", "0"), sweep("u", "u", "1")),
    )
    b.finish(" * ".join([steps, *extents, str(len(points))]), b.nest([f"t:{steps}"], sweeps))


def fields(b: Builder) -> None:
    b.extents("h w", low=3)
    element, steps = b.real(), b.short("steps", 1, 3, 8, 20, at_run_time=0.8)
    b.writes("ex ey hz", element, "h", "w")
    c = element.literal(0.4)
    curl = "ex[y][x + 1] - ex[y][x] + ey[y + 1][x] - ey[y][x]"
    body = b.nest(
        [f"t:{steps}"],
        b.nest(["y:1:h", "x:w"], f"ey[y][x] -= {c} * (hz[y][x] - hz[y - 1][x]);"),
        b.nest(["y:h", "x:1:w"], f"ex[y][x] -= {c} * (hz[y][x] - hz[y][x - 1]);"),
        b.nest(["y:h - 1", "x:w - 1"], f"hz[y][x] -= {c} * ({curl});"),
    )
    b.finish(f"4 * {steps} * h * w", body)


def substitution(b: Builder) -> None:
    b.extents("n")
    element, many, backward = b.real(), b.chance(0.5), b.chance(0.4)
    sides = ["m"] if many else []
    b.extents(" ".join(sides))
    b.reads("a", element, "n", "n")
    b.reads("rhs", element, "n", *sides)
    b.writes("x", element, "n", *sides)
    c, columns = "[c]" * many, ["c:m"] * many
    rows, known = ("i:0:n:-1", "j:i + 1:n") if backward else ("i:n", "j:i")
    step = f"s -= {b.pick('a[i][j]', 'a[j][i]')} * x[j]{c};"
    if b.chance(0.2):
        known, step = "j:n", when("j > i" if backward else "j < i", step)
    # Adding to the diagonal makes it dominant.
    last = f"x[i]{c} = s / (a[i][i] + n + 1);"
    first = f"{element.name} s = rhs[i]{c};"
    body = b.nest(b.shuffled(rows, *columns), first, b.nest([known], step), last)
    b.finish(" * ".join(["n * n", *sides]), body)


def factorisation(b: Builder) -> None:
    b.extents("n")
    element = b.real()
    b.reads("in", element, "n", "n")
    b.writes("a", element, "n", "n")
    dominant = b.nest(["i:n"], b.nest(["j:n"], "a[i][j] = in[i][j];"), "a[i][i] += 2 * n;")
    step = "a[i][j] -= a[i][k] * a[k][j];"
    eliminate = b.nest(["k:n", "i:k + 1:n"], "a[i][k] /= a[k][k];", b.nest(["j:k + 1:n"], step))
    lower = b.nest(["j:i"], b.nest(["k:j"], step), "a[i][j] /= a[j][j];")
    doolittle = b.nest(["i:n"], lower, b.nest(["j:i:n", "k:i"], step))
    cholesky = b.nest(
        ["i:n", "j:=i"],
        f"{element.name} s = a[i][j];",
        b.nest(["k:j"], "s -= a[i][k] * a[j][k];"),
        f"a[i][j] = i == j ? __builtin_sqrt{'f' * (element.width == 4)}(s) : s / a[j][j];",
    )
    b.finish("n * n * n / 2", dominant, b.pick(eliminate, doolittle, cholesky))


def tridiagonal(b: Builder) -> None:
    b.extents("m n", low=2)
    element, by_rows = b.real(), b.chance(0.5)
    extents = ["m", "n"] if by_rows else ["n", "m"]
    b.reads("a d", element, *extents)
    b.writes("x", element, *extents)
    here, before, after = (f"[s][{i}]" if by_rows else f"[{i}][s]" for i in ("i", "i - 1", "i + 1"))
    forward = b.nest(["i:1:n"], f"x{here} = (d{here} - x{before}) / (4 + a{here});")
    backward = b.nest(["i:1:n - 1:-1"], f"x{here} -= a{here} * x{after} / 2;")
    b.finish("16 * m * n", b.nest(["s:m"], forward, backward))


def triangular_product(b: Builder) -> None:
    b.extents("n p")
    element, at = b.number(), b.pick("a[i][k] * a[j][k]", "a[k][i] * a[k][j]")
    b.reads("a", element, *(["n", "p"] if at.startswith("a[i]") else ["p", "n"]))
    b.writes("c", element.wide, "n", "n")
    entry = lines(
        f"{element.wide.name} s = 0;",
        b.nest(["k:p"], f"s += {at};"),
        b.pick("c[i][j] = s;", "c[i][j] = c[j][i] = s;"),
    )
    bounded = b.nest(["i:n", b.pick("j:=i", "j:i:n")], entry)
    b.finish("n * n * p / 2", b.pick(bounded, b.nest(["i:n", "j:n"], when("j <= i", entry))))


def distances(b: Builder) -> None:
    b.extents("m n")
    element, d = b.number(), b.short("d", 2, 3, 3, 4, 8, 16, 50, at_run_time=0.5)
    b.reads("p", element, "m", d)
    b.reads("q", element, "n", d)
    term, wide = "(p[i][k] - q[j][k]) * (p[i][k] - q[j][k])", element.wide
    if b.chance(0.6):
        b.writes("out", wide, "m", "n")
        body = b.accumulate(["i:m", "j:n"], [f"k:{d}"], wide, "out[i][j]", term)
    else:
        b.writes("nearest", INT, "m")
        keep = when("s < best", "best = s;\nnearest[i] = j;")
        search = b.nest(["j:n"], f"{wide.name} s = 0;", b.nest([f"k:{d}"], f"s += {term};"), keep)
        body = b.nest(["i:m"], f"{wide.name} best = 1 << 30;", search)
    b.finish(f"2 * m * n * {d}", body)


def forces(b: Builder) -> None:
    b.extents("n", stretch=2)
    element = b.real()
    extents, at = b.pick((["n", "3"], "[{0}][{1}]"), (["3", "n"], "[{1}][{0}]"))
    b.reads("p", element, *extents)
    b.writes("f", element, *extents)
    mine, theirs = at.format("i", "k"), at.format("j", "k")
    difference, symmetric = f"(p{theirs} - p{mine})", b.chance(0.3)
    reaction = f"f{theirs} -= r * {difference};" if symmetric else ""
    pair = lines(
        f"{element.name} r = {element.literal(0.01)};",
        b.nest(["k:3"], f"r += {difference} * {difference};"),
        b.pick("r = 1 / r;", f"r = 1 / (r * __builtin_sqrt{'f' * (element.width == 4)}(r));"),
        b.nest(["k:3"], f"f{mine} += r * {difference};", reaction),
    )
    others = b.nest(["j:i"], pair) if symmetric else b.nest(["j:n"], when("j != i", pair))
    b.finish("12 * n * n", b.nest(["i:n"], b.nest(["k:3"], f"f{mine} = 0;"), others))


def shortest_paths(b: Builder) -> None:
    b.extents("n")
    element = b.pick(INT, b.real())
    b.reads("in", element, "n", "n")
    b.writes("d", element, "n", "n")
    first = b.nest(["i:n", "j:n"], "d[i][j] = in[i][j] * in[i][j];")
    floyd = b.nest(["k:n", "i:n", "j:n"], b.update("MIN", "d[i][j]", "d[i][k] + d[k][j]"))
    step = b.update("MIN", "d[i][j]", "in[i][k] + in[k][j]")
    b.finish("n * n * n", first, b.pick(floyd, b.nest(b.shuffled("i:n", "j:n", "k:n"), step)))
