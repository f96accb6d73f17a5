#!/usr/bin/env python3
"""Times the cost model's choice for generated kernels beside its other candidates.

Exit status: 0 if nine choices in ten are within 0.8 of the fastest, 1 if fewer are or a kernel
fails, 2 on bad usage or set-up.
"""

import argparse
import sys
import tempfile
from dataclasses import dataclass
from operator import attrgetter
from pathlib import Path

from building import HERE, TARGETS, CommandFailed, Toolchain
from generator import generate
from kernel import Kernel
from measuring import measure
from results import Trial
from run import natural, positive
from sizes import draw_cases, spell

CLOSE = 0.8


@dataclass
class Plan:
    """What one build made of a kernel."""

    remark: str
    ratio: float  # its time over that of -O3


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--seed", type=natural, default=1, help="default: 1")
    add("--count", type=positive, default=100, help="of kernels (default: 100)")
    add("--candidates", type=positive, default=6, help="for each kernel (default: 6)")
    add("--target", choices=list(TARGETS), default="native")
    add("--plugin", type=Path, default=HERE.parents[2] / "build/lib/libMotzkin.so")
    add("--clang", default="clang-22")
    add("--motzkin-flag", action="append", default=[], metavar="FLAG", help="for all plans")
    add("--jobs", type=positive, default=1, help="for compiling; timing runs alone (default: 1)")
    return parser.parse_args()


def time_plans(options: argparse.Namespace, kernels: list[Kernel], rank: int) -> list[Plan]:
    """Rank 0 is the model's own choice. A kernel runs at its first large size, or its only one."""
    trials = []
    for kernel in kernels:
        cases = draw_cases(options.seed, kernel)
        large = [case for case in cases if case.scale == "large"]
        trials.append(Trial(kernel, options.target, (large or cases)[:1]))
    flags = [*options.motzkin_flag, "-mllvm", f"-motzkin-candidate={rank}"]
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        toolchain = Toolchain(options.clang, options.plugin, flags, options.jobs, scratch, scratch)
        measure(toolchain, trials, False)
    plans = []
    for trial in trials:
        failure = trial.failure or "".join(each.failure for each in trial.measurements)
        if failure:
            raise AssertionError(f"kernel {trial.kernel.number}, candidate {rank}: {failure}")
        times = trial.measurements[0].times if trial.measurements else None
        plans.append(Plan("; ".join(trial.remarks), times.ratio) if times else Plan("-O3", 1))
    return plans


def sweep(options: argparse.Namespace) -> bool:
    kernels = [generate(options.seed, number) for number in range(options.count)]
    ranks = [time_plans(options, kernels, rank) for rank in range(options.candidates + 1)]
    close = 0
    for kernel, (chosen, *others) in zip(kernels, zip(*ranks)):
        # A plan that was timed twice counts with its better time.
        plans: list[Plan] = [chosen, Plan("-O3", 1), *others]
        own = min(plan.ratio for plan in plans if plan.remark == chosen.remark)
        best = min(plans, key=attrgetter("ratio"))
        close += best.ratio >= CLOSE * own
        if best.ratio < CLOSE * own:
            sizes = [case for case in draw_cases(options.seed, kernel) if case.scale == "large"]
            where = spell(sizes[0].sizes) if sizes else "its constant sizes"
            print(f"Kernel {kernel.number} ({kernel.family}) at {where}")
            print(f"  chosen  {own:5.2f}  {chosen.remark}")
            print(f"  fastest {best.ratio:5.2f}  {best.remark}")
    print(f"{close} of {len(kernels)} choices are within {CLOSE} of the fastest candidate.")
    return 10 * close >= 9 * len(kernels)


def main() -> int:
    try:
        return 0 if sweep(parse_arguments()) else 1
    except AssertionError as failure:
        print(f"sweep.py: {failure}", file=sys.stderr)
        return 1
    except (CommandFailed, OSError, ValueError) as error:
        print(f"sweep.py: {error}", file=sys.stderr)
        return 2


if __name__ == "__main__":
    sys.exit(main())
