#!/bin/bash
# Usage: tools/lint.sh [FILE-OR-FOLDER...]
# Lints all code, or the part named, and checks the types of what is not a test.
set -euo pipefail

root=$(realpath "$(dirname "$0")/..")
paths=(.ci docs include lib test tools)
if (($# > 0)); then
  named=$(realpath --canonicalize-existing --relative-to="$root" -- "$@")
  # The root stands for all code, and not for the build folders in it.
  grep -qxF . <<<"$named" || mapfile -t paths <<<"$named"
fi
cd "$root"
build=build/lint
failed=()

# Usage: check TOOL FIND-TEST... Runs the tool on the files that pass the test, if there are any.
check() {
  local tool=$1 files
  shift
  mapfile -t files < <(find "${paths[@]}" -type f \( "$@" \) | sort)
  ((${#files[@]} > 0)) || return 0
  echo "lint.sh: ${tool#run_} on ${#files[@]} files"
  "$tool" "${files[@]}" || failed+=("${tool#run_}")
}

run_clang-format() { clang-format-22 --dry-run --Werror "$@"; }

# One folder at a time, since scripts in different folders may have the same name.
run_mypy() {
  dirname "$@" | sort -u | xargs -n 1 mypy --strict --cache-dir "$build/mypy"
}

# Parsing LLVM's headers for each file would be most of the time, so they are precompiled, by the
# clang that clang-tidy is made of. Nothing else is built.
prepare_clang-tidy() {
  CC=clang-22 CXX=clang++-22 cmake -S . -B "$build" -G Ninja --log-level=WARNING \
    -DMOTZKIN_WERROR=ON -DMOTZKIN_ASSERTIONS=ON -DMOTZKIN_TESTS=ON -DMOTZKIN_BENCHMARKS=ON >/dev/null || return
  [[ $* == *lib/*.cpp* ]] || return 0
  ninja -C "$build" -t targets all | sed -n 's/\.pch: .*/.pch/p' | xargs ninja -C "$build" --quiet
}

# A file of the plugins is linted in its folder's unit, so that LLVM's headers are read only once.
list_units() {
  local file
  for file; do
    [[ $file == lib/*.cpp ]] && grep -rlF --include='unity_*.cxx' "/$file\"" "$build" || echo "$file"
  done | sort -u
}

# It also compiles each file, the product's under -Wall -Wextra -Werror.
run_clang-tidy() {
  prepare_clang-tidy "$@" || return
  list_units "$@" | xargs -d '\n' -n 1 -P "$(nproc)" clang-tidy-22 -p "$build" --quiet
}

tools/setup.sh lint
check run_clang-format -name '*.[ch]' -o -name '*.cpp'
check flake8 -name '*.py'
check run_mypy -name '*.py' ! -path 'test/*'
check shellcheck -name '*.sh' -o -path .ci/run
# lit's inputs are specimens of odd and broken code, many of which do not compile on purpose.
check run_clang-tidy \( -name '*.c' -o -name '*.cpp' \) ! -path 'test/lit/*'

if ((${#failed[@]} > 0)); then
  echo "lint.sh: failed: ${failed[*]}" >&2
  exit 1
fi
