#!/bin/sh
# Usage: compare.sh CLANG MOTZKIN_CC SOURCE SCRATCH RECIPE...
set -eu
clang=$1 motzkin_cc=$2 source=$3 scratch=$4
shift 4

"$clang" -O0 -ffp-contract=off -Wno-unknown-pragmas "$source" -o "$scratch.plain"
"$scratch.plain" > "$scratch.expected"
test -s "$scratch.expected"

for recipe; do
  echo "== $recipe"
  # The cut-offs only turn a hang into a failure.
  timeout 300 "$motzkin_cc" -O2 -ffp-contract=off -fverify-intermediate-code -fno-caret-diagnostics \
    -Rpass=motzkin -Rpass-missed=motzkin -mllvm "-motzkin-transform=$recipe" \
    "$source" -o "$scratch.transformed" 2>&1
  timeout 300 "$scratch.transformed" > "$scratch.actual"
  diff "$scratch.expected" "$scratch.actual" >&2
done
