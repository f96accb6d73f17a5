"""Compiles many nests as one file in each variant, runs them, and compares the results."""

import re
import subprocess
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

from c_callers import callers_file
from c_nests import Lines, nests_file
from samples import Sample

HERE = Path(__file__).resolve().parent
COMMON_FLAGS = ["-std=gnu11", "-ffp-contract=off", "-w"]
PASS_FLAGS = ["-fverify-intermediate-code", "-Rpass=motzkin", "-Rpass-missed=motzkin"]
SANITIZERS = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"]
# Unrolling and vectorising cost most of the time, so only a part of the nests pay for them.
LEAN = ["-fno-unroll-loops", "-fno-vectorize", "-fno-slp-vectorize"]
LEVELS = [["-O2", *LEAN], ["-O3"], ["-O1", *LEAN], ["-O3", *LEAN], ["-O2", *LEAN], ["-O1", *LEAN]]
# A compiler that takes longer counts as hung.
BASE_SECONDS, SECONDS_PER_NEST = 30, 2
REMARK = re.compile(r"^nests\.c:(\d+):\d+: remark: (.*) \[-Rpass(-missed)?=motzkin\]$", re.M)

Checksums = dict[int, list[str]]


@dataclass
class Toolchain:
    clang: str
    motzkin_cc: str
    # The compiled harness, and the flags that link it.
    harness: list[str]
    extra_flags: list[str]


@dataclass
class Variant:
    name: str  # "keep", "auto", "recipe" or "sanitizers"
    compiler: str
    flags: list[str]
    recipe: int | None = None  # which of each sample's pragmas to write


@dataclass
class Fault:
    sample: Sample
    variant: Variant
    problem: str
    input_index: int | None = None
    log: str = ""


@dataclass
class Verdict:
    """What the pass said about a nest."""

    sample: Sample
    variant: Variant
    rewritten: bool
    reason: str


@dataclass
class Outcome:
    faults: list[Fault] = field(default_factory=list)
    verdicts: list[Verdict] = field(default_factory=list)
    # The nests that do nothing for any of their inputs, as when their guards contradict.
    idle: set[int] = field(default_factory=set)


class CommandFailed(Exception):
    def __init__(self, problem: str, log: str) -> None:
        super().__init__(problem, log)
        self.problem, self.log = problem, log

    def __str__(self) -> str:
        return f"{self.problem}\n{self.log[:2000]}"


def run(command: list[str], folder: Path, seconds: float) -> tuple[str, str]:
    try:
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=seconds)
    except subprocess.TimeoutExpired:
        raise CommandFailed(f"no end after {seconds} s", " ".join(command)) from None
    if done.returncode != 0:
        raise CommandFailed("failure", REMARK.sub("", done.stderr).strip())
    return done.stdout, done.stderr


def compile_harness(clang: str, folder: Path, flags: list[str]) -> list[str]:
    run([clang, "-O2", *flags, "-c", str(HERE / "harness.c")], folder, BASE_SECONDS)
    return [str(folder / "harness.o"), *flags, "-lm"]


def pass_variants(
    tools: Toolchain, level: list[str], names: list[str], recipes: int
) -> list[Variant]:
    flags = [*level, *PASS_FLAGS, *tools.extra_flags]
    variants = [
        Variant(name, tools.motzkin_cc, [*flags, "-mllvm", f"-motzkin-transform={name}"])
        for name in names
    ]
    # Only the loop with the pragma is transformed.
    off = [*flags, "-mllvm", "-motzkin-transform=off"]
    return variants + [Variant("recipe", tools.motzkin_cc, off, k) for k in range(recipes)]


def judge(sample: Sample, variant: Variant, place: Lines, log: str) -> Verdict:
    own = [
        (int(line), text, bool(missed))
        for line, text, missed in REMARK.findall(log)
        if place.first <= int(line) <= place.last
    ]
    # Without a pragma, only the whole nest counts, not an inner part of it.
    passed = [line for line, _, missed in own if not missed]
    if place.outermost_loop in passed or (passed and variant.recipe is not None):
        return Verdict(sample, variant, True, "")
    # The loops around and inside a pragma are declined too, as `off`.
    reasons = [text for _, text, missed in own if missed and "'off'" not in text]
    silent = "only inner loops were rewritten" if passed else "no remark"
    return Verdict(sample, variant, False, reasons[0] if reasons else silent)


def first_difference(expected: list[str], actual: list[str]) -> tuple[int, str] | None:
    for index, checksum in enumerate(actual):
        if checksum in ("crash", "hang"):
            return index, f"{checksum} at run time"
        if checksum != expected[index]:
            return index, "wrong result"
    return None


class Batch:
    def __init__(self, tools: Toolchain, samples: list[Sample], folder: Path) -> None:
        self.tools, self.samples, self.folder = tools, samples, folder
        self.seconds = BASE_SECONDS + SECONDS_PER_NEST * len(samples)
        (folder / "callers.c").write_text(callers_file(samples, declare=True))
        self.run([tools.clang, *COMMON_FLAGS, f"-I{HERE}", "-c", "callers.c"])

    def run(self, command: list[str]) -> tuple[str, str]:
        return run(command, self.folder, self.seconds)

    def execute(self, variant: Variant) -> tuple[Checksums, list[Verdict], str]:
        text, places = nests_file(self.samples, variant.recipe)
        (self.folder / "nests.c").write_text(text)
        quiet = ["-fno-caret-diagnostics", "-fno-crash-diagnostics"]
        flags = [*COMMON_FLAGS, *variant.flags, *quiet]
        _, log = self.run([variant.compiler, *flags, "-emit-llvm", "-c", "nests.c"])
        # The optimised IR goes through the code generator of -O0, which halves the time.
        self.run([self.tools.clang, "nests.bc", "callers.o", *self.tools.harness, "-o", "program"])
        output, errors = run(["./program"], self.folder, 10 * self.seconds)
        rows = [line.split() for line in output.splitlines()]
        verdicts = [judge(sample, variant, places[sample.number], log) for sample in self.samples]
        return {int(row[0]): row[1:] for row in rows}, verdicts, errors

    def check(self, variant: Variant, expected: Checksums, outcome: Outcome) -> None:
        try:
            actual, verdicts, errors = self.execute(variant)
        except CommandFailed as failure:
            self.isolate(variant, expected, outcome, failure)
            return
        outcome.verdicts += verdicts
        for sample in self.samples:
            difference = first_difference(expected[sample.number], actual[sample.number])
            if difference is not None:
                outcome.faults.append(Fault(sample, variant, difference[1], difference[0], errors))

    def isolate(
        self, variant: Variant, expected: Checksums, outcome: Outcome, failure: CommandFailed
    ) -> None:
        """Halves the batch until the nests that break the compiler stand alone."""
        if len(self.samples) == 1:
            problem = f"compiler: {failure.problem}"
            outcome.faults.append(Fault(self.samples[0], variant, problem, log=failure.log))
            return
        middle, known = len(self.samples) // 2, len(outcome.faults)
        for half in self.samples[:middle], self.samples[middle:]:
            with tempfile.TemporaryDirectory() as folder:
                Batch(self.tools, half, Path(folder)).check(variant, expected, outcome)
        if len(outcome.faults) == known:
            problem = f"compiler: {failure.problem}, only with the next {len(self.samples) - 1}"
            outcome.faults.append(Fault(self.samples[0], variant, problem, log=failure.log))


def compare(tools: Toolchain, samples: list[Sample], variants: list[Variant]) -> Outcome:
    outcome = Outcome()
    with tempfile.TemporaryDirectory() as folder:
        batch = Batch(tools, samples, Path(folder))
        expected, _, _ = batch.execute(Variant("reference", tools.clang, ["-O0"]))
        outcome.idle = {number for number, row in expected.items() if set(row) == {"unchanged"}}
        for variant in variants:
            batch.check(variant, expected, outcome)
    return outcome
