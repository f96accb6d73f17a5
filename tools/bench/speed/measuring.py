"""Builds the trials, times them, and times the suspected losses again."""

import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from statistics import median

from building import BASELINE, MOTZKIN, TARGETS, CommandFailed, Toolchain, Version, entry
from kernel import Kernel
from report import show_progress
from results import Measurement, Times, Trial
from sizes import Case

# A kernel that may branch on data takes turns among copies of its inputs, up to this many elements.
UNLEARNABLE_ELEMENTS = 1 << 16
MAX_COPIES = 64
FAILURES = {"differs": "the results differ", "drifts": "values left the normal range"}


@dataclass
class Effort:
    name: str
    offsets: list[int]  # of the code in a cache line; compilers align loops to 16 bytes
    rounds: int
    large_rounds: int
    sample_ns: int


FIRST = Effort("first timing", [0], 7, 3, 100_000)
SECOND = Effort("second timing", [0, 16, 32, 48], 10, 3, 200_000)

# A trial and its two versions, the baseline first.
Built = tuple[Trial, list[Version]]


def request(kernel: Kernel, case: Case, versions: list[Version], effort: Effort) -> str:
    """In the format that driver.c describes."""
    inputs = sum(array.count(case.sizes) for array in kernel.arrays if not array.written)
    copies = UNLEARNABLE_ELEMENTS // inputs if kernel.branches_on_data and inputs else 1
    rounds = effort.large_rounds if case.scale == "large" else effort.rounds
    words: list[object] = [kernel.number, rounds, effort.sample_ns, max(1, min(copies, MAX_COPIES))]
    functions = [entry(version, offset) for version in versions for offset in effort.offsets]
    words += [len(functions), *functions]
    words += [len(case.sizes), *case.sizes.values(), len(kernel.arrays)]
    for array in kernel.arrays:
        element = array.element
        words += [element.code, element.width, array.count(case.sizes), int(array.written)]
    return " ".join(map(str, words))


class Driver:
    """The linked program, which is started again if a kernel crashes it."""

    def __init__(self, program: Path) -> None:
        self.program = program
        self.process: subprocess.Popen[str] | None = None

    def ask(self, line: str) -> list[float]:
        if self.process is None:
            pipe = subprocess.PIPE
            self.process = subprocess.Popen([self.program], stdin=pipe, stdout=pipe, text=True)
        assert self.process.stdin and self.process.stdout
        print(line, file=self.process.stdin, flush=True)
        answer = self.process.stdout.readline().split()
        if not answer:
            status = self.process.wait()
            self.close()
            raise CommandFailed(f"the program ended with status {status}")
        if answer[0] != "ok":
            raise CommandFailed(FAILURES[answer[0]])
        return [float(word) for word in answer[1:]]

    def close(self) -> None:
        if self.process is not None:
            self.process.kill()
            self.process.communicate()
            self.process = None


def build(toolchain: Toolchain, trials: list[Trial], time_untouched: bool) -> list[Built]:
    built = []
    for target in TARGETS:
        chosen = [trial for trial in trials if trial.target == target]
        timed = []
        for trial, ours in zip(
            chosen, toolchain.compile([trial.kernel for trial in chosen], target, MOTZKIN)
        ):
            trial.failure, trial.remarks = ours.failure, tuple(ours.remarks)
            if not trial.failure and (trial.remarks or time_untouched):
                timed.append((trial, ours))
        baselines = toolchain.compile([trial.kernel for trial, _ in timed], target, BASELINE)
        for (trial, ours), theirs in zip(timed, baselines):
            trial.failure = theirs.failure
            if not trial.failure:
                trial.measurements = [Measurement(case) for case in trial.cases]
                built.append((trial, [theirs, ours]))
    return built


def time_all(toolchain: Toolchain, built: list[Built], effort: Effort) -> None:
    """Times the cases that have not been timed, or are suspected losses."""
    if not built:
        return
    versions = [version for _, pair in built for version in pair]
    driver = Driver(toolchain.link(versions, effort.offsets))
    try:
        for trial, pair in built:
            show_progress(f"{effort.name}: kernel {trial.kernel.number}, {trial.target}")
            for each in trial.measurements:
                if each.loss or not (each.first or each.failure):
                    record(each, driver, request(trial.kernel, each.case, pair, effort))
    finally:
        driver.close()


def measure(toolchain: Toolchain, trials: list[Trial], time_untouched: bool) -> dict[str, float]:
    """Fills in the trials, and returns the seconds that each phase took."""
    marks = [time.monotonic()]
    built = build(toolchain, trials, time_untouched)
    marks.append(time.monotonic())
    for effort in FIRST, SECOND:
        time_all(toolchain, built, effort)
        marks.append(time.monotonic())
        built = [item for item in built if any(each.loss for each in item[0].measurements)]
    show_progress("")
    phases = ["compiling", FIRST.name, SECOND.name]
    return {name: end - start for name, start, end in zip(phases, marks, marks[1:])}


def record(measurement: Measurement, driver: Driver, line: str) -> None:
    try:
        times = driver.ask(line)
    except CommandFailed as failure:
        measurement.failure = str(failure)
        return
    theirs, ours = times[: len(times) // 2], times[len(times) // 2 :]
    if measurement.first is None:
        measurement.first = Times(theirs[0], ours[0])
    else:
        measurement.median = Times(median(theirs), median(ours))
        measurement.best = Times(min(theirs), min(ours))
