#!/bin/bash
# Usage: tools/test.sh [CMAKE-OPTION...]
# Installs what the tests need, builds in ./build and runs them all.
set -euo pipefail
cd "$(dirname "$0")/.."

tools/setup.sh test
# Unlike -G, this leaves a build folder that has another generator as it is.
CMAKE_GENERATOR=Ninja cmake -S . -B build -DMOTZKIN_TESTS=ON "$@"
cmake --build build --parallel "$(nproc)"
ctest --test-dir build --parallel "$(nproc)" --output-on-failure --no-tests=error
