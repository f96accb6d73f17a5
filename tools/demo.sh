#!/bin/bash
# Usage: tools/demo.sh [BUILD-FOLDER]
# Shows the plugin at work on a triangular nest. Without a finished build to use, it installs the
# packages and builds in ./build first.
set -euo pipefail
root=$(realpath "$(dirname "$0")/..")
build=${1:-$root/build}
if (($# == 0)); then
  "$root/tools/setup.sh" build
  CMAKE_GENERATOR=Ninja cmake -S "$root" -B "$build" --log-level=WARNING
  cmake --build "$build" --parallel "$(nproc)" --target motzkin-cc motzkin-c++ fme
fi

plugin=$(realpath "$build/lib/libMotzkin.so")
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT
cd "$root/tools/demo"

printf '\n== The nest\n'
cat triangle.c

printf '\n== Its bounds, before and after\n'
clang-22 -O3 -Xclang -disable-llvm-passes -fno-discard-value-names -S -emit-llvm triangle.c -o - |
  opt-22 -load-pass-plugin="$plugin" -passes='mem2reg,print<motzkin>' -disable-output 2>&1

printf '\n== Compiling with and without the plugin\n'
flags=(-O3 -ffp-contract=off -c triangle.c)
clang-22 "${flags[@]}" -Dupdate=update_plain -o "$scratch/plain.o"
clang-22 "${flags[@]}" -Dupdate=update_motzkin -o "$scratch/motzkin.o" \
  -fpass-plugin="$plugin" -Rpass=motzkin 2>&1
clang-22 -O2 main.c "$scratch/plain.o" "$scratch/motzkin.o" -o "$scratch/demo"

printf '\n== Running both\n'
"$scratch/demo"
