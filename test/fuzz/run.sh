#!/bin/bash
# Usage: run.sh FUZZER [LIBFUZZER-OPTION...]
# Runs a fuzz target from its seeds. New inputs go to the folder $CORPUS, or are thrown away.
set -euo pipefail

fuzzer=$1
shift
name=${fuzzer##*fuzz_}
if [[ -z ${CORPUS:-} ]]; then
  CORPUS=$(mktemp -d)
  trap 'rm -rf "$CORPUS"' EXIT
fi
mkdir -p "$CORPUS"

"$fuzzer" -max_len=2048 -timeout=60 -verbosity=0 -print_final_stats=1 \
  -artifact_prefix="$fuzzer-" "$@" "$CORPUS" "$(dirname "$0")/corpus/$name"
