#!/usr/bin/env python3
"""Compares seeded random loop nests, compiled with Motzkin, with the untransformed program.

Exit status: 0 if all agree, 1 on a fault or too few rewrites, 2 if a tool cannot be run.
"""

import argparse
import os
import random
import shutil
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from pathlib import Path

from batch import SPECULATED, build_and_run, compare
from cases import Case, source_file
from configurations import CONFIGURATIONS, GENERATORS, HOST, Block, make_block, one_round
from report import Report
from reproducers import save_reproducer
from spelled.kinds import KINDS
from toolchain import HERE, CommandFailed, Toolchain

# The nests in one file. A block keeps its generator and flags, whatever part of it is run.
BLOCK = 25
BUILD = HERE.parents[1] / "build"


def count(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"'{text}' is not a whole number")
    return int(text)


def program(name: str) -> str:
    return os.path.abspath(name) if os.sep in name else shutil.which(name) or name


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--count", type=count, help="nests to test (default: one round of all configurations)")
    add("--seed", type=int, default=1)
    add("--first", type=count, default=0, help="the number of the first nest")
    add("--jobs", type=count, default=os.cpu_count(), help="processes (default: all cores)")
    add("--configurations", nargs="+", choices=CONFIGURATIONS, default=list(CONFIGURATIONS))
    add("--generators", nargs="+", choices=GENERATORS, default=list(GENERATORS))
    add("--kinds", nargs="+", choices=KINDS, default=[], help="only `spelled`, with only these")
    add("--motzkin-cc", type=program, default=str(BUILD / "bin/motzkin-cc"))
    add("--clang", type=program, default="clang-22", help="compiles the untransformed program")
    add("--lld", type=program, default="ld.lld-22", help="links for the emulated machines")
    add("--flag", action="append", default=[], help="one more for motzkin-cc: --flag=-g")
    add("--failures", type=Path, default=BUILD / "differential-failures", help="for reproducers")
    add("--min-keep", type=float, default=0, help="fail below this percentage under keep")
    add("--uncounted", action="store_true", help="neither count nor require runs of new loops")
    add("--allow-speculation", action="store_true", help="accept exceptions from LLVM's vectors")
    add("--by-feature", action="store_true", help="print the rewrites for each feature")
    add("--sanitize", action="store_true", help="check the generators with ASan and UBSan")
    add("--show", type=count, metavar="NEST", help="only print this nest")
    options = parser.parse_args()
    if options.kinds:
        options.generators = ["spelled"]
    if options.sanitize:
        on_host = [name for name in options.configurations if CONFIGURATIONS[name].machine == HOST]
        options.configurations = on_host
    options.round = one_round(options.configurations, options.generators)
    if not options.round:
        parser.error("none of these configurations runs with these options")
    if options.show is not None:
        options.first, options.count = options.show, 1
    elif options.count is None:
        options.count = BLOCK * len(options.round)
    return options


def blocks_of(options: argparse.Namespace, targets: list[list[str]]) -> list[Block]:
    first, end, blocks = options.first, options.first + options.count, []
    for start in range(first - first % BLOCK, end, BLOCK) if first < end else []:
        numbers = range(max(start, first), min(start + BLOCK, end))
        name, generator = options.round[start // BLOCK % len(options.round)]
        rng = random.Random(f"{options.seed} block {start}")
        blocks.append(make_block(rng, numbers, name, generator, targets))
    return blocks


def cases_of(block: Block, options: argparse.Namespace) -> list[Case]:
    generate = GENERATORS[block.generator]
    needs = replace(block.configuration.needs, cxx=block.is_cxx, kinds=tuple(options.kinds))
    return [generate(options.seed, number, needs) for number in block.numbers]


def run_block(options: argparse.Namespace, tools: Toolchain, block: Block) -> Report:
    report = Report()
    for result in compare(tools, block, cases_of(block, options)):
        report.count(block, result)
        if result.problem and not (options.allow_speculation and result.problem == SPECULATED):
            path = save_reproducer(tools, block, result, options.seed, options.failures)
            report.faults.append(f"FAULT: {result.problem}: {path}")
    return report


def run_all(options: argparse.Namespace, folder: Path) -> Report:
    programs = options.clang, options.motzkin_cc, options.lld
    tools = Toolchain(*programs, options.flag, not options.uncounted, options.sanitize)
    blocks, total = blocks_of(options, tools.host_targets()), Report()
    for machine in {block.configuration.machine for block in blocks}:
        tools.compile_harness(machine, folder)
    # A broken set-up would otherwise look like a fault in every nest.
    for block in {block.name: block for block in blocks}.values():
        build_and_run(tools, block, [], has_pass=True)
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
    if options.show is not None:
        print(source_file(cases_of(blocks_of(options, [[]])[0], options))[0], end="")
        return 0
    try:
        with tempfile.TemporaryDirectory() as folder:
            report = run_all(options, Path(folder))
    except (OSError, CommandFailed) as error:
        print(f"cannot run the test: {error}", file=sys.stderr)
        return 2
    print(report.text(options.by_feature))
    shortfalls = [] if options.uncounted or options.sanitize else report.shortfalls()
    if report.kept_share < options.min_keep:
        shortfalls.append(f"under {options.min_keep}% of the affine nests were regenerated")
    for shortfall in shortfalls:
        print(f"TOO FEW: {shortfall}")
    return 1 if report.faults or shortfalls else 0


if __name__ == "__main__":
    sys.exit(main())
