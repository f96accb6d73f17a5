#!/usr/bin/env python3
"""Compares clang -O3, Polly, GCC's Graphite and Motzkin on the kernels beside this script.

Exit status: 0 done, 1 if -O3 or Motzkin failed or gave a wrong result, 2 on bad usage or set-up.
"""

import argparse
import os
import sys
import tempfile
from pathlib import Path

from building import HERE, CommandFailed, Compiler, kernel_sources, run
from chart import chart
from measuring import Plan, measure
from results import BASELINE, LARGE, Results, load_results
from tables import report

SIZES = [LARGE, "4", "9", "19", "37", "64"]


def positive(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"'{text}' is not a positive integer")
    return int(text)


def size(text: str) -> str:
    return text if text == LARGE else str(positive(text))


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add, kernels = parser.add_argument, list(kernel_sources())
    peers = ["polly", "graphite", "motzkin"]
    add("--compilers", nargs="*", choices=[*peers, "gcc"], default=peers, help="beside -O3")
    add("--kernels", nargs="+", choices=kernels, default=kernels, metavar="KERNEL")
    add("--sizes", nargs="+", type=size, default=SIZES, help=f"default: {' '.join(SIZES)}")
    add("--repeats", type=positive, default=3, help="runs, of which the best counts (default: 3)")
    add("--compile-repeats", type=positive, default=1)
    add("--compile-cut-off", type=positive, default=30, metavar="SECONDS")
    add("--run-cut-off", type=positive, default=10, metavar="SECONDS")
    add("--contract", action="store_true", help="allow fused multiply-adds; compare approximately")
    add("--plugin", type=Path, default=HERE.parents[2] / "build/lib/libMotzkin.so")
    add("--motzkin-flag", action="append", default=[], metavar="FLAG", help="as --motzkin-flag=-g")
    add("--clang", default="clang-22")
    add("--gcc", default="gcc")
    add("--results", type=Path, metavar="JSON", help="add to this file, and report all of it")
    add("--report-only", action="store_true", help="measure nothing; needs --results")
    add("--chart", type=Path, metavar="SVG")
    options = parser.parse_args()
    if options.report_only and not (options.results and options.results.exists()):
        parser.error("--report-only needs --results with an existing file")
    return options


def common_flags(contract: bool) -> list[str]:
    # The alignment keeps a kernel's speed from depending on what is linked before it.
    flags = ["-O3", "-march=native", "-falign-functions=64"]
    return flags if contract else [*flags, "-ffp-contract=off"]


def chosen_compilers(options: argparse.Namespace) -> list[Compiler]:
    clang, gcc = ([tool, *common_flags(options.contract)] for tool in (options.clang, options.gcc))
    plugin = f"-fpass-plugin={options.plugin.resolve()}"
    known = {
        "polly": Compiler("Polly", [*clang, "-mllvm", "-polly"]),
        "graphite": Compiler("Graphite", [*gcc, "-floop-nest-optimize"]),
        "gcc": Compiler("GCC", gcc),
        "motzkin": Compiler("Motzkin", [*clang, plugin, *options.motzkin_flag]),
    }
    chosen = [compiler for name, compiler in known.items() if name in options.compilers]
    return [Compiler(BASELINE, clang), *chosen]


def make_plan(options: argparse.Namespace) -> Plan:
    compilers = chosen_compilers(options)
    # A compiler that is missing is reported once, not for each kernel.
    for compiler in compilers:
        run([*compiler.command, "-S", "-xc", os.devnull, "-o", "-"])
    return Plan(
        compilers,
        options.kernels,
        options.sizes,
        options.repeats,
        options.compile_repeats,
        options.compile_cut_off,
        options.run_cut_off,
        exact=not options.contract,
    )


def obtain_results(options: argparse.Namespace) -> Results:
    flags = " ".join(common_flags(options.contract))
    stored = options.results and options.results.exists()
    results = load_results(options.results) if stored else Results(flags)
    if options.report_only:
        return results
    if results.flags != flags:
        raise ValueError(f"{options.results} was measured with other flags: {results.flags}")
    with tempfile.TemporaryDirectory() as folder:
        measure(make_plan(options), options.clang, Path(folder), results)
    if options.results:
        results.save(options.results)
    return results


def main() -> int:
    options = parse_arguments()
    try:
        results = obtain_results(options)
        print(report(results))
        if options.chart:
            options.chart.write_text(chart(results))
    except (OSError, ValueError, CommandFailed) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    ours = (results.entry(row, name) for row in results.entries for name in (BASELINE, "Motzkin"))
    return 1 if any(entry.failures for entry in ours) else 0


if __name__ == "__main__":
    sys.exit(main())
