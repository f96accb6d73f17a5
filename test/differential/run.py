#!/usr/bin/env python3
"""Compares seeded random loop nests, compiled with Motzkin, with the untransformed program.

Exit status: 0 if all agree, 1 on a fault or too few nests regenerated, 2 if a tool cannot be run.
"""

import argparse
import os
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import batch
from c_nests import nests_file
from report import Report
from reproducers import save_reproducer
from samples import make_sample

# Each block of nests is one file and has one optimisation level, whatever part of it is run.
BLOCK = 100
BUILD = batch.HERE.parents[1] / "build"


def count(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"'{text}' is not a whole number")
    return int(text)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--count", type=count, default=200, help="nests to test (default: 200)")
    add("--seed", type=int, default=1)
    add("--first", type=count, default=0, help="the number of the first nest")
    add("--jobs", type=count, default=os.cpu_count(), help="processes (default: all cores)")
    add("--recipes", type=count, default=1, help="random recipes for each nest (default: 1)")
    add("--words", nargs="*", choices=["keep", "auto"], default=["keep", "auto"])
    add("--spread", action="store_true", help="give each nest only one of the variants, in turn")
    add("--motzkin-cc", default=str(BUILD / "bin/motzkin-cc"))
    add("--clang", default="clang-22", help="compiles the untransformed program")
    add("--flag", action="append", default=[], help="one more for motzkin-cc: --flag=-mavx2")
    add("--failures", type=Path, default=BUILD / "differential-failures", help="for reproducers")
    add("--min-keep", type=float, default=0, help="fail below this percentage under keep")
    add("--by-feature", action="store_true", help="print the share under keep for each feature")
    add("--sanitize", action="store_true", help="check the generator itself with ASan and UBSan")
    add("--show", type=count, nargs="+", metavar="NEST", help="only print these nests")
    return parser.parse_args()


def run_block(options: argparse.Namespace, tools: batch.Toolchain, numbers: range) -> Report:
    samples = [make_sample(options.seed, number, options.recipes) for number in numbers]
    cycle, place = divmod(numbers[0] // BLOCK, len(batch.LEVELS))
    variants = batch.pass_variants(tools, batch.LEVELS[place], options.words, options.recipes)
    if options.spread and variants:
        # The shift by `cycle` has each variant meet each level.
        variants = [variants[(cycle + place) % len(variants)]]
    if options.sanitize:
        variants = [batch.Variant("sanitizers", tools.clang, ["-O0", *batch.SANITIZERS])]
    outcome = batch.compare(tools, samples, variants)
    report = Report(len(samples), sum(len(sample.inputs) for sample in samples), len(outcome.idle))
    for verdict in outcome.verdicts:
        if verdict.sample.number not in outcome.idle:
            report.count(verdict)
    for fault in outcome.faults:
        path = save_reproducer(fault, options.seed, options.failures)
        report.faults.append(f"FAULT: {fault.problem}: {path}")
    return report


def blocks_of(first: int, end: int) -> list[range]:
    starts = range(first - first % BLOCK, end, BLOCK) if first < end else range(0)
    return [range(max(start, first), min(start + BLOCK, end)) for start in starts]


def run_all(options: argparse.Namespace, folder: Path) -> Report:
    clang, motzkin_cc = (
        os.path.abspath(tool) if os.sep in tool else tool
        for tool in (options.clang, options.motzkin_cc)
    )
    harness = batch.compile_harness(clang, folder, batch.SANITIZERS if options.sanitize else [])
    tools = batch.Toolchain(clang, motzkin_cc, harness, options.flag)
    if not options.sanitize:
        # A broken set-up would otherwise look like a fault in every nest.
        batch.run([motzkin_cc, *options.flag, "-fsyntax-only", "-xc", os.devnull], folder, 60)
    blocks, total = blocks_of(options.first, options.first + options.count), Report()
    with ProcessPoolExecutor(options.jobs or None) as pool:
        for report in pool.map(partial(run_block, options, tools), blocks):
            total.add(report)
            for fault in report.faults:
                print(fault, flush=True)
            if sys.stderr.isatty():
                print(f"{total.nests} of {options.count}", end="\r", file=sys.stderr)
    return total


def main() -> int:
    options = parse_arguments()
    if options.show:
        samples = [make_sample(options.seed, number, 1) for number in options.show]
        print(nests_file(samples, 0 if options.recipes else None)[0])
        return 0
    try:
        with tempfile.TemporaryDirectory() as folder:
            report = run_all(options, Path(folder))
    except (OSError, batch.CommandFailed) as error:
        print(f"cannot run the test: {error}", file=sys.stderr)
        return 2
    print(report.text(options.by_feature))
    too_few = report.share("keep") < options.min_keep
    if too_few:
        print(f"FAULT: under {options.min_keep}% of the affine nests were rewritten under keep")
    return 1 if report.faults or too_few else 0


if __name__ == "__main__":
    sys.exit(main())
