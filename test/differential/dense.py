#!/usr/bin/env python3
"""Compares `auto` with the untransformed program on seeded dense kernels.

The nests of run.py seldom have the reuse that register tiles, jams and time tiles need. These are
contractions, in-place factorisations, recurrences and stencils, with random orders, triangles,
types and companions, at sizes that give full and partial tiles.
"""

import argparse
import concurrent.futures
import pathlib
import random
import re
import subprocess
import sys
import tempfile
from collections import Counter
from itertools import zip_longest

ROOT = pathlib.Path(__file__).resolve().parents[2]
SIZES = "0, 1, 3, 8, 17, 33, 41"
BATCH = 20


def loop(rng, index, outer):
    low = rng.choice(["0", "0", "0", "1"] + [f"{o}{d}" for o in outer for d in ("", " + 1")])
    high = rng.choice(["n", "n", "m"] + (outer if low in "01" else []))
    if rng.random() < 0.15:
        return f"for (int {index} = {high} - 1; {index} >= {low}; {index}--)"
    return f"for (int {index} = {low}; {index} < {high}; {index}++)"


def cell(rng, array, *indices):
    indices = list(indices)
    rng.shuffle(indices)
    return array + "".join(f"[{index}]" for index in indices)


def combine(rng, kind, old, x, y):
    if kind == "unsigned":
        return rng.choice([f"{old} * 3 + {x} * {y}", f"({old} ^ {x}) + {y}"])
    return rng.choice([f"{old} + {x} * {y} / 64", f"{old} * 0.75f - {x} * {y} / 64"])


def contraction(rng, kind):
    result = cell(rng, "a", "i", "j")
    x = cell(rng, rng.choice("bbba"), "i", "k")
    y = rng.choice([cell(rng, rng.choice("ccba"), "k", "j")] * 4 + ["c[0][j + k]", f"({kind})j"])
    if rng.random() < 0.4:
        first, last = rng.choice(["0", result]), rng.choice(["s", f"s + {result}", "s / 2"])
        return (
            f"{loop(rng, 'i', [])} {loop(rng, 'j', ['i'])} {{ {kind} s = {first}; "
            f"{loop(rng, 'k', ['i', 'j'])} s = {combine(rng, kind, 's', x, y)}; "
            f"{result} = {last}; }}"
        )
    order = rng.sample("ijk", 3)
    guard = rng.choice(["", "", "", "if (j + k >= 2 && j + k < m) ", "if (i != k) "])
    known = order[:2]
    extra = rng.choice(["", "", *(f"{cell(rng, array, *known)} /= 2;" for array in "ab")])
    before, after = rng.sample([extra, ""], 2)
    return (
        f"{loop(rng, order[0], [])} {loop(rng, order[1], order[:1])} {{ {before} "
        f"{loop(rng, order[2], known)} {guard}{result} = {combine(rng, kind, result, x, y)}; "
        f"{after} }}"
    )


def matrix_vector(rng, kind):
    vector = rng.choice(["b[0][j]", "a[0][j]", "b[j][0]"])
    update = combine(rng, kind, "a[0][i]", cell(rng, "c", "i", "j"), vector)
    outer, inner = rng.sample("ij", 2)
    after = rng.choice(["", f"a[0][{outer}] /= 2;", f"b[1][{outer}] = a[0][{outer}];"])
    return f"{loop(rng, outer, [])} {{ {loop(rng, inner, [outer])} a[0][i] = {update}; {after} }}"


def sweep(rng, kind, target, source, order):
    def near():
        return f"{source}[i + {rng.randint(0, 2)}][j + {rng.randint(0, 2)}]"

    value = combine(rng, kind, near(), near(), near())
    loops = f"{loop(rng, order[0], [])} {loop(rng, order[1], [])}"
    return f"{loops} {target}[i + 1][j + 1] = {value};"


def recurrence(rng, kind):
    return sweep(rng, kind, "a", rng.choice("aab"), rng.sample("ij", 2))


def stencil(rng, kind):
    arrays = rng.choice(["ab", "ab", "abc"])
    sweeps = [sweep(rng, kind, arrays[k - 1], arrays[k], "ij") for k in range(len(arrays))]
    border = rng.choice(["", "for (int j = 0; j < n; j++) a[0][j] = t;"])
    return f"for (int t = 0; t < m / 3; t++) {{ {border} {' '.join(sweeps)} }}"


def kernel(seed, number):
    rng = random.Random(f"{seed} {number}")
    kind = rng.choice(["double", "double", "float", "unsigned"])
    body = rng.choice([contraction] * 5 + [matrix_vector, recurrence, stencil])(rng, kind)
    arrays = ", ".join(f"{kind} {name}[][n + 50]" for name in "abc")
    member = {"double": "doubles", "float": "floats", "unsigned": "ints"}[kind]
    arguments = ", ".join(f"{member.upper()}({k})" for k in range(3))
    return (
        f"NEST void k{number}(int n, int m, {arrays}) {{ {body} }}\n",
        f"RUN({member}, k{number}(n, n + {rng.randint(-4, 4)}, {arguments}), {SIZES});\n",
    )


def run_batch(options, numbers):
    nests, calls = zip(*(kernel(options.seed, number) for number in numbers))
    source = f'#include "arrays.h"\n{"".join(nests)}DRIVER int main(void) {{\n{"".join(calls)}}}\n'
    # One batch in three has the baseline's vectors, which cannot mask.
    target = ["-march=native"] if numbers[0] // BATCH % 3 else []
    ours = ["-O2", *target, "-Rpass=motzkin", "-mllvm", "-motzkin-ignore-sizes"]
    outputs = []
    with tempfile.TemporaryDirectory() as folder:
        for compiler, flags in (options.clang, ["-O0"]), (options.motzkin_cc, ours):
            built = subprocess.run(
                [compiler, *flags, "-ffp-contract=off", "-fverify-intermediate-code", "-xc", "-"]
                + [f"-I{ROOT}/test/lit/Inputs", "-o", f"{folder}/program"],
                input=source, capture_output=True, text=True, timeout=600, check=False,
            )
            if built.returncode:
                return [f"kernels {numbers}: {built.stderr[-2000:]}"], []
            ran = subprocess.run(
                [f"{folder}/program"], capture_output=True, text=True, timeout=600, check=False
            )
            if ran.returncode:
                return [f"kernels {numbers} from {compiler}: exit status {ran.returncode}"], []
            outputs.append(ran.stdout.splitlines())
    faults = [f"{old} became {new}" for old, new in zip_longest(*outputs) if old != new]
    return faults, re.findall(r"blocked [a-z ]*[a-z]|overlapped|interchanged", built.stderr)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=60)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--motzkin-cc", default=str(ROOT / "build/bin/motzkin-cc"))
    parser.add_argument("--clang", default="clang-22")
    parser.add_argument("--show", type=int, metavar="KERNEL", help="only print this kernel")
    options = parser.parse_args()
    if options.show is not None:
        print(*kernel(options.seed, options.show), sep="", end="")
        return 0

    batches = [range(k, min(k + BATCH, options.count)) for k in range(0, options.count, BATCH)]
    faults, shapes = [], Counter()
    with concurrent.futures.ThreadPoolExecutor(options.jobs) as pool:
        for found, seen in pool.map(lambda numbers: run_batch(options, numbers), batches):
            faults += found
            shapes.update(seen)
    print(*faults, f"{options.count} kernels, {len(faults)} faults: {dict(shapes)}", sep="\n")
    return 1 if faults or not shapes else 0


if __name__ == "__main__":
    sys.exit(main())
