"""The trials as text and as JSON. A ratio is Motzkin's time over that of -O3."""

import sys
from dataclasses import asdict
from statistics import geometric_mean

from results import SHORTEST_NS, Measurement, Trial
from sizes import SCALES, spell

Row = tuple[Trial, Measurement]


def show_progress(text: str) -> None:
    if sys.stderr.isatty():
        print(f"\033[K{text}", end="\r", file=sys.stderr)


def table(rows: list[list[str]], alignment: str) -> str:
    widths = [max(map(len, column)) for column in zip(*rows)]
    padded = [[f"{c:{a}{width}}" for c, a, width in zip(row, alignment, widths)] for row in rows]
    return "\n".join("  ".join(row).rstrip() for row in padded)


def duration(ns: float) -> str:
    unit, scale = ("ms", 1e6) if ns >= 1e6 else ("us", 1e3) if ns >= 1e3 else ("ns", 1)
    return f"{ns / scale:.4g} {unit}"


def rows_of(trials: list[Trial]) -> list[Row]:
    return [(trial, each) for trial in trials for each in trial.measurements]


def case_table(rows: list[Row]) -> str:
    cells = [["kernel", "family", "target", "sizes", "-O3", "Motzkin", "ratio", "remark"]]
    for trial, each in rows:
        if times := each.times:
            sizes = spell(each.case.sizes) + " (constant)" * bool(trial.kernel.constants)
            cells.append([str(trial.kernel.number), trial.kernel.family, trial.target, sizes])
            cells[-1] += [duration(times.baseline_ns), duration(times.motzkin_ns)]
            cells[-1] += [f"{times.ratio:.2f}", " | ".join(trial.remarks) or "untouched"]
    return table(cells, "><<<>>><")


def mean_ratio(measurements: list[Measurement]) -> str:
    ratios = [each.times.ratio for each in measurements if each.times]
    return f"{geometric_mean(ratios):.2f}" if ratios else "-"


def family_row(family: str, trials: list[Trial]) -> list[str]:
    measured = [each for _, each in rows_of(trials)]
    return [
        family,
        str(len({trial.kernel.number for trial in trials})),
        str(len({trial.kernel.number for trial in trials if trial.remarks})),
        mean_ratio(measured),
        *(mean_ratio([each for each in measured if each.case.scale == name]) for name in SCALES),
        str(sum(each.loss for each in measured)),
    ]


def family_table(target: str, trials: list[Trial]) -> str:
    cells = [[f"family ({target})", "kernels", "rewritten", "ratio", *SCALES, "losses"]]
    for family in sorted({trial.kernel.family for trial in trials}):
        cells.append(family_row(family, [each for each in trials if each.kernel.family == family]))
    return table([*cells, family_row("all", trials)], "<>>>>>>>")


def failures(trials: list[Trial]) -> list[str]:
    found = [(trial, trial.failure) for trial in trials if trial.failure]
    for trial, each in rows_of(trials):
        if each.failure:
            found.append((trial, f"{each.failure} at {spell(each.case.sizes)}"))
    return [
        f"FAILED kernel {trial.kernel.number} ({trial.kernel.family}, {trial.target}): {reason}"
        for trial, reason in found
    ]


def report(trials: list[Trial], every_case: bool) -> str:
    rows, failed = rows_of(trials), failures(trials)
    losses = [row for row in rows if row[1].loss]
    losses.sort(key=lambda row: -row[1].times.ratio if row[1].times else 0)
    parts = [f"All cases\n{case_table(rows)}"] if every_case else []
    if losses:
        parts.append(f"Losses, worst first\n{case_table(losses)}")
    for target in dict.fromkeys(trial.target for trial in trials):
        parts.append(family_table(target, [trial for trial in trials if trial.target == target]))
    if failed:
        parts.append("\n".join(failed))
    losers = len({trial.kernel.number for trial, _ in losses})
    short = sum(each.slower and not each.loss for _, each in rows)
    parts.append(
        f"Cases: {len(rows)}, timed again: {sum(bool(each.median) for _, each in rows)}\n"
        f"Losses: {len(losses)} in {losers} kernels\n"
        f"Slower, but at most {SHORTEST_NS} ns a call: {short}\n"
        f"Failures: {len(failed)}"
    )
    return "\n\n".join(parts)


def as_json(trial: Trial) -> dict[str, object]:
    cases = [
        asdict(each.case)
        | {key: value for key, value in asdict(each).items() if key != "case"}
        | {"ratio": each.times.ratio if each.times else None, "loss": each.loss}
        for each in trial.measurements
    ]
    return {
        "kernel": trial.kernel.number,
        "family": trial.kernel.family,
        "idiom": trial.kernel.idiom,
        "target": trial.target,
        "remarks": trial.remarks,
        "failure": trial.failure,
        "cases": cases,
    }
