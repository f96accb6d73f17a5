#!/usr/bin/env python3
"""Times plain matrix products under the plugin beside OpenBLAS, on one thread."""

import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import geometric_mean

HERE = Path(__file__).resolve().parent
SQUARE = [16, 24, 32, 50, 64, 100, 128, 200, 256, 500, 512, 1000, 1024, 2048]
THIN = ["8x1000x1000", "1000x8x1000", "1000x1000x8", "32x2048x512", "2048x32x512", "64x64x4096"]

Shape = tuple[int, ...]


def shape(text: str) -> Shape:
    parts = text.split("x")
    if len(parts) not in (1, 3) or not all(part.isdigit() and int(part) > 0 for part in parts):
        raise argparse.ArgumentTypeError(f"'{text}' is neither a side nor MxNxK")
    return tuple(map(int, parts * (3 // len(parts))))


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("shapes", nargs="*", type=shape, help="a side, or MxNxK; by default twenty of them")
    add("--plugin", type=Path, default=HERE.parents[2] / "build/lib/libMotzkin.so")
    add("--clang", default="clang-22")
    add("--flag", action="append", default=[], help="a further flag for the products")
    return parser.parse_args()


def build(options: argparse.Namespace, program: Path) -> None:
    flags = ["-O3", "-march=native", "-ffp-contract=on", *options.flag]
    flags += [f"-fpass-plugin={options.plugin}", "-Xclang", "-load", "-Xclang", str(options.plugin)]
    objects = program.with_suffix(".o")
    subprocess.run([options.clang, *flags, "-c", HERE / "products.c", "-o", objects], check=True)
    link = [options.clang, "-O2", HERE / "driver.c", objects, "-lopenblas", "-o", program]
    subprocess.run(link, check=True)


def measure(program: Path, size: Shape) -> tuple[str, dict[str, float]]:
    """OpenBLAS's core, and each product's share of its speed."""
    # Either variable can keep OpenBLAS from its best kernels.
    hidden = ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE")
    environment = {name: value for name, value in os.environ.items() if name not in hidden}
    environment["OPENBLAS_NUM_THREADS"] = "1"
    command = [str(program), *map(str, size)]
    done = subprocess.run(command, env=environment, capture_output=True, text=True, check=True)
    core, *lines = done.stdout.splitlines()
    return core, {name: float(peer) / float(ours) for name, ours, peer in map(str.split, lines)}


def main() -> int:
    options = parse_arguments()
    shares: list[float] = []
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder, "products")
        try:
            build(options, program)
            for size in options.shapes or [shape(str(text)) for text in [*SQUARE, *THIN]]:
                core, row = measure(program, size)
                if not shares:
                    print(f"| {'m x n x k':16} | {' | '.join(row)} |")
                    print(f"|{' --- |':>19}{' --: |' * len(row)}")
                cells = " | ".join(f"{share:{len(name)}.2f}" for name, share in row.items())
                print(f"| {' x '.join(map(str, size)):16} | {cells} |", flush=True)
                shares += row.values()
        except (OSError, subprocess.CalledProcessError) as error:
            print(f"run.py: a build failed or results differ: {error}", file=sys.stderr)
            return 1
    mean = geometric_mean(shares)
    print(f"\n{mean:.2f} of OpenBLAS ({core}) in geometric mean, and at least {min(shares):.2f}.")
    return 0


if __name__ == "__main__":
    sys.exit(main())
