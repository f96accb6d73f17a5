"""Times the kernels and checks their results."""

import math
import sys
from dataclasses import dataclass
from pathlib import Path

import building
from building import CommandFailed, Compiler
from results import BASELINE, Entry, Results

WRONG = "wrong result"


@dataclass
class Plan:
    compilers: list[Compiler]  # the baseline first
    kernels: list[str]
    sizes: list[str]
    repeats: int
    compile_repeats: int
    compile_cut_off: float
    run_cut_off: float
    exact: bool  # whether results must agree bit for bit


@dataclass
class Digest:
    bits: str
    total: float

    def agrees_with(self, other: "Digest", exact: bool) -> bool:
        close = math.isfinite(self.total) and math.isclose(self.total, other.total, rel_tol=1e-4)
        return close and (self.bits == other.bits or not exact)


class Session:
    def __init__(self, plan: Plan, clang: str, folder: Path) -> None:
        self.plan, self.clang, self.folder = plan, clang, folder
        self.entries: dict[str, dict[str, Entry]] = {kernel: {} for kernel in plan.kernels}
        self.objects: dict[str, set[Path]] = {compiler.name: set() for compiler in plan.compilers}
        self.programs: dict[str, Path] = {}
        self.expected: dict[tuple[str, str], Digest] = {}

    def compile_once(self, kernel: str, compiler: Compiler) -> None:
        known = self.entries[kernel].get(compiler.name)
        if known is not None and known.failures:
            return
        source = building.kernel_sources()[kernel]
        output = self.folder / f"{kernel}.{compiler.name}.o"
        try:
            entry = building.compile_kernel(compiler, source, output, self.plan.compile_cut_off)
            self.objects[compiler.name].add(output)
        except CommandFailed as failure:
            print(failure, file=sys.stderr)
            entry = Entry(failures=dict.fromkeys(self.plan.sizes, f"compiler {failure.summary}"))
            self.objects[compiler.name].discard(output)
        if known is None or (entry.compile_seconds or 0) < (known.compile_seconds or 0):
            self.entries[kernel][compiler.name] = entry

    def build(self) -> None:
        for _ in range(self.plan.compile_repeats):
            for kernel in self.plan.kernels:
                show_progress(f"compiling {kernel}")
                for compiler in self.plan.compilers:
                    self.compile_once(kernel, compiler)
        driver = building.compile_driver(self.clang, self.folder)
        for name, objects in self.objects.items():
            program = self.folder / f"bench.{name}"
            self.programs[name] = building.link(self.clang, driver + sorted(objects), program)

    def time(self, kernel: str, size: str, compiler: str) -> float:
        command = [str(self.programs[compiler]), kernel, size]
        seconds, bits, total = building.run(command, self.plan.run_cut_off).split()
        digest = Digest(bits, float(total))
        if compiler == BASELINE:
            self.expected.setdefault((kernel, size), digest)
        if (kernel, size) not in self.expected:
            raise CommandFailed("unchecked", f"{kernel} has no result of {BASELINE} at size {size}")
        if not digest.agrees_with(self.expected[kernel, size], self.plan.exact):
            raise CommandFailed(WRONG, f"{kernel} at size {size}, compiled with {compiler}")
        return float(seconds)

    def run_once(self, kernel: str, size: str, compiler: str) -> None:
        entry = self.entries[kernel][compiler]
        if size in entry.failures:
            return
        try:
            seconds = self.time(kernel, size, compiler)
            entry.run_seconds[size] = min(seconds, entry.run_seconds.get(size, seconds))
        except CommandFailed as failure:
            print(failure, file=sys.stderr)
            entry.failures[size] = failure.summary
            entry.run_seconds.pop(size, None)

    def run(self) -> None:
        """Repeats lie far apart and compilers side by side, so that noise favours none of them."""
        names = [compiler.name for compiler in self.plan.compilers]
        for repeat in range(self.plan.repeats):
            turn = repeat % len(names)
            for kernel in self.plan.kernels:
                show_progress(f"round {repeat + 1} of {self.plan.repeats}: {kernel}")
                for size in self.plan.sizes:
                    for compiler in names[turn:] + names[:turn]:
                        self.run_once(kernel, size, compiler)
        show_progress("")


def show_progress(text: str) -> None:
    if sys.stderr.isatty():
        print(f"\033[K{text}", end="\r", file=sys.stderr)


def measure(plan: Plan, clang: str, folder: Path, results: Results) -> None:
    """Replaces in `results` what the plan covers, and keeps the rest."""
    session = Session(plan, clang, folder)
    session.build()
    session.run()
    for kernel, row in session.entries.items():
        for compiler, entry in row.items():
            old = results.entry(kernel, compiler)
            for size in plan.sizes:
                old.run_seconds.pop(size, None)
                old.failures.pop(size, None)
            entry.run_seconds |= old.run_seconds
            entry.failures |= old.failures
            results.entries.setdefault(kernel, {})[compiler] = entry
