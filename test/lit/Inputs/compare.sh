#!/bin/sh
# Usage: compare.sh CLANG MOTZKIN_CC SOURCE SCRATCH [FLAG...] RECIPE...
set -eu
clang=$1 motzkin_cc=$2 source=$3 scratch=$4
shift 4
flags='' plugin_flags=''
while [ "${1#-}" != "$1" ]; do
  case $1 in
  -motzkin-count-runs) plugin_flags="$plugin_flags -mllvm $1 -DCOUNTS_RUNS" ;;
  -motzkin-*) plugin_flags="$plugin_flags -mllvm $1" ;;
  *) flags="$flags $1" ;;
  esac
  shift
done

# shellcheck disable=SC2086 # The flags are separate words.
"$clang" -ffp-contract=off -Wno-unknown-pragmas "$source" $flags -O0 -o "$scratch.plain"
"$scratch.plain" > "$scratch.expected"
test -s "$scratch.expected"

for recipe; do
  echo "== $recipe"
  # The cut-offs only turn a hang into a failure.
  # shellcheck disable=SC2086
  timeout 300 "$motzkin_cc" -O2 -ffp-contract=off -fverify-intermediate-code -fno-caret-diagnostics \
    -Rpass=motzkin -Rpass-missed=motzkin -mllvm "-motzkin-transform=$recipe" \
    "$source" $flags $plugin_flags -o "$scratch.transformed" 2>&1
  timeout 300 "$scratch.transformed" > "$scratch.actual"
  diff "$scratch.expected" "$scratch.actual" >&2
done
