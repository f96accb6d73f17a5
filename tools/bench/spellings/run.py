#!/usr/bin/env python3
"""Times four computations in many spellings, with and without the plugin.

Exit status: 0 done, 1 if a kernel failed or its results differ, 2 on bad usage or set-up.
"""

import argparse
import os
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from building import HERE, Builder, CommandFailed, Program
from catalogue import FORTRAN, LIBCXX, Case, all_cases
from measuring import Measurement, heading, measure, row, share

GOAL = 0.8


def positive(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"'{text}' is not a positive integer")
    return int(text)


def size(text: str) -> int:
    if positive(text) % 4 or not 24 <= int(text) <= 8000:
        raise argparse.ArgumentTypeError(f"'{text}' is not a multiple of 4 from 24 to 8000")
    return int(text)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("filters", nargs="*", metavar="NAME", help="only kernels whose names contain one of these")
    add("--plugin", type=Path, default=HERE.parents[2] / "build/lib/libMotzkin.so")
    add("--motzkin-flag", action="append", default=[], metavar="FLAG", help="as --motzkin-flag=-g")
    add("--remarks", action="store_true", help="print the plugin's remarks after the table")
    add("--list", action="store_true", help="only print the kernels' names")
    add("--size", type=size, help="the side of all matrices")
    add("--repeats", type=positive, default=3, help="runs, of which the best counts (default: 3)")
    add("--jobs", type=positive, default=os.cpu_count(), help="compilers at a time")
    add("--clang", default="clang-22")
    add("--flang", default="flang-22")
    options = parser.parse_args()
    for name in options.filters:
        if not any(name in case.name for case in all_cases()):
            parser.error(f"no kernel's name contains '{name}'; see --list")
    if not options.list and not options.plugin.is_file():
        parser.error(f"there is no plugin at {options.plugin}")
    return options


def chosen_cases(filters: list[str]) -> list[Case]:
    """A spelling brings along the plainest one, with which it is compared."""
    named = [case for case in all_cases() if any(name in case.name for name in filters or [""])]
    return [case for case in all_cases() if case in named or any(n.plainest == case for n in named)]


def without_missing_languages(builder: Builder, cases: list[Case]) -> list[Case]:
    for language in FORTRAN, LIBCXX:
        others = [case for case in cases if case.spelling.language != language]
        if others != cases and not builder.supports(language):
            print(f"skipping the kernels in {language}, which cannot be built", file=sys.stderr)
            cases = others
    return cases


def build_all(builder: Builder, cases: list[Case], jobs: int) -> list[Program]:
    def build(case: Case) -> Program | None:
        try:
            return builder.build(case)
        except CommandFailed as error:
            print(f"error: {case.name}: {error}", file=sys.stderr)
            return None

    with ThreadPoolExecutor(jobs) as pool:
        return [program for program in pool.map(build, cases) if program]


def print_table(programs: list[Program], options: argparse.Namespace) -> list[Measurement]:
    """Leaves out the kernels that fail, and those whose plainest spelling does."""
    results: dict[Case, Measurement] = {}
    print(heading())
    for program in programs:
        case = program.case
        if case != case.plainest and case.plainest not in results:
            continue
        try:
            results[case] = measure(program, options.size, options.repeats)
        except CommandFailed as error:
            print(f"error: {case.name}: {error}", file=sys.stderr)
            continue
        print(row(results[case], results[case.plainest]), flush=True)
    shares = [share(each, results[c.plainest]) for c, each in results.items() if c != c.plainest]
    reached = sum(each >= GOAL for each in shares)
    print(f"\n{reached} of {len(shares)} reach {GOAL} of the plainest.")
    return list(results.values())


def main() -> int:
    options = parse_arguments()
    cases = chosen_cases(options.filters)
    if options.list:
        print("\n".join(case.name for case in cases))
        return 0
    plugin_flags = [f"-fpass-plugin={options.plugin.resolve()}", *options.motzkin_flag]
    with tempfile.TemporaryDirectory() as folder:
        builder = Builder(options.clang, options.flang, plugin_flags, Path(folder))
        cases = without_missing_languages(builder, cases)
        programs = build_all(builder, cases, options.jobs)
        results = print_table(programs, options)
    for program in programs if options.remarks else []:
        print(f"\n{program.case.name}", *(f"- {remark}" for remark in program.remarks), sep="\n")
    return 0 if sum(each.agrees for each in results) == len(cases) else 1


if __name__ == "__main__":
    sys.exit(main())
