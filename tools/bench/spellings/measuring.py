"""Runs a case, and writes its row of the table."""

from dataclasses import dataclass

from building import Program, run
from catalogue import Case

HEADINGS = ["Kernel", "-O3, ms", "Motzkin, ms", "Speed-up", "Share of plainest"]
NAME_WIDTH = 36
# The driver divides whole numbers by one of these. Only a power of two leaves the sums exact.
EXACT, ROUNDING = 16, 13


@dataclass
class Measurement:
    case: Case
    plain: float  # seconds
    ours: float
    agrees: bool


def measure(program: Program, size: int | None, repeats: int) -> Measurement:
    case = program.case
    denominator = EXACT if case.spelling.is_exact else ROUNDING
    arguments = [size or case.computation.size, case.computation.count, repeats, denominator]
    output = run([str(program.path), *map(str, arguments)], program.path.parent)
    plain, expected, ours, actual = output.split()
    return Measurement(case, float(plain), max(float(ours), 1e-9), expected == actual)


def share(measured: Measurement, plainest: Measurement) -> float:
    return plainest.ours * measured.case.spelling.work / measured.ours


def line(cells: list[str]) -> str:
    figures = [cell.rjust(len(heading)) for cell, heading in zip(cells[1:], HEADINGS[1:])]
    return "| " + " | ".join([cells[0].ljust(NAME_WIDTH), *figures]) + " |"


def heading() -> str:
    rules = ["-" * NAME_WIDTH, *("-" * (len(each) - 1) + ":" for each in HEADINGS[1:])]
    return f"{line(HEADINGS)}\n{line(rules)}"


def row(measured: Measurement, plainest: Measurement) -> str:
    times = [f"{1e3 * seconds:.1f}" for seconds in (measured.plain, measured.ours)]
    ratios = [f"{measured.plain / measured.ours:.2f}", f"{share(measured, plainest):.2f}"]
    verdict = ratios if measured.agrees else ["", "wrong result"]
    return line([measured.case.name, *times, *verdict])
