#!/usr/bin/env python3
"""Times generated kernels with and without Motzkin, and lists those that it slows down.

Exit status: 0 done, 1 if a loss survives a second timing or a kernel fails, 2 on bad usage or
set-up.
"""

import argparse
import itertools
import json
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

from building import HERE, TARGETS, CommandFailed, Toolchain
from generator import FAMILIES, generate
from kernel import Kernel
from measuring import measure
from report import as_json, report
from results import Trial
from sizes import draw_cases, named_case, spell


def natural(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"'{text}' is not a non-negative integer")
    return int(text)


def positive(text: str) -> int:
    if natural(text) == 0:
        raise argparse.ArgumentTypeError("must be at least 1")
    return int(text)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add, families = parser.add_argument, list(FAMILIES)
    add("--seed", type=natural, default=1, help="default: 1")
    add("--count", type=positive, default=300, help="of kernels (default: 300)")
    add("--first", type=natural, default=0, help="the first kernel's number (default: 0)")
    add("--only", nargs="+", type=natural, metavar="N", help="just these kernels")
    add("--family", nargs="+", choices=families, default=families, metavar="NAME",
        help=f"take COUNT kernels of these families: {', '.join(families)}")
    add("--sizes", nargs="+", metavar="SIZES", help="cases like h=40,w=64, or 64 for all extents")
    add("--targets", nargs="+", choices=list(TARGETS), default=list(TARGETS))
    add("--plugin", type=Path, default=HERE.parents[2] / "build/lib/libMotzkin.so")
    add("--clang", default="clang-22")
    add("--motzkin-flag", action="append", default=[], metavar="FLAG",
        help="for the plugin's side only, as in --motzkin-flag=-mllvm; may be repeated")
    add("--jobs", type=positive, default=1, help="for compiling; timing runs alone (default: 1)")
    add("--work", type=Path, metavar="DIR", help="keep compiled kernels here between runs")
    add("--time-untouched", action="store_true", help="time kernels that were not rewritten too")
    add("--all", action="store_true", help="print every case")
    add("--json", type=Path, metavar="FILE", help="store every case")
    add("--show", type=natural, metavar="N", help="print a kernel and its sizes, and stop")
    return parser.parse_args()


def show(seed: int, kernel: Kernel) -> None:
    print(f"// Seed {seed}, kernel {kernel.number}: {kernel.family} ({kernel.idiom}). Timed at")
    for case in draw_cases(seed, kernel):
        print(f"//   {spell(case.sizes)}  ({case.scale}, {case.shape})")
    print(kernel.source("kernel"), end="")


def choose_kernels(options: argparse.Namespace) -> list[Kernel]:
    if options.only:
        return [generate(options.seed, number) for number in dict.fromkeys(options.only)]
    stream = (generate(options.seed, number) for number in itertools.count(options.first))
    wanted = (kernel for kernel in stream if kernel.family in options.family)
    return list(itertools.islice(wanted, options.count))


def trials_of(kernel: Kernel, options: argparse.Namespace) -> list[Trial]:
    named = [named_case(options.seed, kernel, text) for text in options.sizes or []]
    if named and kernel.constants:
        variants = [(replace(kernel, constants=case.sizes), [case]) for case in named]
    else:
        variants = [(kernel, named or draw_cases(options.seed, kernel))]
    targets = dict.fromkeys(options.targets)
    return [Trial(variant, target, cases) for target in targets for variant, cases in variants]


def compare(options: argparse.Namespace, scratch: Path) -> bool:
    trials = [trial for kernel in choose_kernels(options) for trial in trials_of(kernel, options)]
    cache = options.work or scratch
    cache.mkdir(parents=True, exist_ok=True)
    toolchain = Toolchain(
        options.clang, options.plugin, options.motzkin_flag, options.jobs, cache, scratch
    )
    seconds = measure(toolchain, trials, options.time_untouched)
    print(report(trials, options.all))
    print("Seconds:", ", ".join(f"{phase} {value:.0f}" for phase, value in seconds.items()))
    if options.json:
        stored = {"seed": options.seed, "trials": [as_json(trial) for trial in trials]}
        options.json.write_text(json.dumps(stored, indent=1) + "\n")
    return not any(trial.failed for trial in trials)


def main() -> int:
    options = parse_arguments()
    if options.show is not None:
        show(options.seed, generate(options.seed, options.show))
        return 0
    try:
        with tempfile.TemporaryDirectory() as scratch:
            return 0 if compare(options, Path(scratch)) else 1
    except (CommandFailed, OSError, ValueError) as error:
        print(f"run.py: {error}", file=sys.stderr)
        return 2


if __name__ == "__main__":
    sys.exit(main())
