"""The results as Markdown tables."""

from collections.abc import Callable

from results import BASELINE, LARGE, Entry, Results, geometric_mean, ratio

# A speed-up below this is more than 5% slower.
SLOWER = 1 / 1.05


def markdown(title: str, rows: list[list[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows)]
    rule = ["-" * widths[0]] + ["-" * (width - 1) + ":" for width in widths[1:]]
    lines = [f"### {title}", ""]
    for first, *others in [rows[0], rule, *rows[1:]]:
        cells = [first.ljust(widths[0]), *map(str.rjust, others, widths[1:])]
        lines.append(f"| {' | '.join(cells)} |")
    return "\n".join(lines)


def times(factor: float | None) -> str:
    return "n/a" if factor is None else f"{factor:.2f}x"


def table(
    results: Results,
    title: str,
    cell: Callable[[str, str], str],
    factors: Callable[[str, str], list[float | None]],
) -> str:
    """Both functions take a kernel and a compiler. The last row is the mean of the factors."""
    compilers = results.compilers()
    rows = [["kernel", *compilers]]
    rows += [[kernel, *(cell(kernel, name) for name in compilers)] for kernel in results.entries]
    means = [
        geometric_mean([each for kernel in results.entries for each in factors(kernel, name)])
        for name in compilers
    ]
    return markdown(title, [*rows, ["geometric mean", *map(times, means)]])


def large_table(results: Results) -> str:
    def cell(kernel: str, compiler: str) -> str:
        entry = results.entry(kernel, compiler)
        if LARGE not in entry.run_seconds:
            return entry.failures.get(LARGE, "n/a")
        factor = times(results.speed_up(kernel, compiler, LARGE))
        milliseconds = f"{1000 * entry.run_seconds[LARGE]:.1f}"
        return milliseconds if compiler == BASELINE else f"{milliseconds} ({factor})"

    title = f"Run time at large sizes, in ms (speed-up over {BASELINE})"
    return table(results, title, cell, lambda kernel, name: [results.speed_up(kernel, name, LARGE)])


def small_table(results: Results, sizes: list[str]) -> str:
    def figure(kernel: str, compiler: str, size: str) -> str:
        entry = results.entry(kernel, compiler)
        if size not in entry.run_seconds:
            return entry.failures.get(size, "n/a")
        if compiler == BASELINE:
            return f"{1e9 * entry.run_seconds[size]:.0f}"
        return times(results.speed_up(kernel, compiler, size)).rstrip("x")

    return table(
        results,
        f"At sizes {', '.join(sizes)}: run time of {BASELINE} in ns, and speed-ups over it",
        lambda kernel, name: ", ".join(figure(kernel, name, size) for size in sizes),
        lambda kernel, name: [results.speed_up(kernel, name, size) for size in sizes],
    )


def cost_table(results: Results, title: str, cost: Callable[[Entry], float | None]) -> str:
    def cell(kernel: str, compiler: str) -> str:
        value = cost(results.entry(kernel, compiler))
        return "n/a" if value is None else f"{value:.0f}"

    def factors(kernel: str, compiler: str) -> list[float | None]:
        return [ratio(cost(results.entry(kernel, compiler)), cost(results.entry(kernel, BASELINE)))]

    return table(results, title, cell, factors)


def summary(results: Results, compiler: str) -> str:
    lines = [f"### {compiler} in brief", ""]
    for other in results.compilers():
        factors = [results.speed_up(kernel, compiler, LARGE, other) for kernel in results.entries]
        count = sum(factor is not None for factor in factors)
        if other != compiler and count:
            mean = times(geometric_mean(factors))
            lines.append(f"- At large sizes, {mean} the speed of {other}, over {count} kernels.")
    losses = [
        f"{kernel} at size {size} ({times(factor)})"
        for kernel in results.entries
        for size in results.sizes()
        if (factor := results.speed_up(kernel, compiler, size)) and factor < SLOWER
    ]
    lines.append(f"- Over 5% slower than {BASELINE}: {', '.join(losses) or 'none'}.")
    return "\n".join(lines)


def report(results: Results) -> str:
    parts = [f"Flags: `{results.flags}`. Means leave out cells without a figure."]
    small = [size for size in results.sizes() if size != LARGE]
    if LARGE in results.sizes():
        parts.append(large_table(results))
    if small:
        parts.append(small_table(results, small))
    parts += [
        cost_table(results, "Compile time, in ms", lambda each: ratio(each.compile_seconds, 1e-3)),
        cost_table(results, "Code size, in bytes", lambda each: each.code_bytes),
    ]
    if "Motzkin" in results.compilers():
        parts.append(summary(results, "Motzkin"))
    return "\n\n".join(parts)
