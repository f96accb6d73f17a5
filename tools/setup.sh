#!/bin/bash
# Installs the Debian 12 packages that the named purposes need, where they are missing.
set -euo pipefail

usage() {
  cat <<'END'
Usage: tools/setup.sh [--list] PURPOSE...

  core    build libfme and fme alone
  build   build everything
  test    build, and run all tests
  bench   build, and run the benchmarks
  lint    run tools/lint.sh

--list prints the packages and installs nothing.
END
}

core=(cmake ninja-build gcc g++ libc6-dev libflint-dev libgmp-dev)
build=("${core[@]}" clang-22 llvm-22-dev libpolly-22-dev libclang-22-dev)
peers=(libppl-dev libisl-dev libcdd-dev lrslib libopenblas-dev)
bench=("${build[@]}" "${peers[@]}" python3)
test=("${bench[@]}" llvm-22-tools libcmocka-dev libcdd-tools
  libclang-rt-22-dev libomp-22-dev lld-22 flang-22 libc++-22-dev libc++abi-22-dev
  qemu-user git make pkgconf dpkg-dev file groff-base)
lint=("${test[@]}" clang-format-22 clang-tidy-22 flake8 mypy shellcheck)

is_installed() {
  dpkg-query --show --showformat='${db:Status-Status}\n' "$1" 2>/dev/null | grep -qx installed
}

apt_get() {
  local command=(env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=120 "$@")
  if ((EUID == 0)); then "${command[@]}"; else sudo "${command[@]}"; fi
}

install() {
  if ((EUID != 0)) && ! command -v sudo >/dev/null; then
    echo "setup.sh: there is no sudo. As root, run: apt-get update && apt-get install $*" >&2
    exit 1
  fi
  echo "setup.sh: installing $*"
  # One unreachable source fails the update, though the others may have all that is needed.
  apt_get update || echo "setup.sh: apt-get update failed; going on with the lists at hand" >&2
  if ! apt_get install --yes --no-install-recommends "$@"; then
    echo "setup.sh: the installation failed. Debian 12 has LLVM 22 in bookworm-security," \
      "which must be among apt's sources." >&2
    exit 1
  fi
}

list_only=false
wanted=()
for argument; do
  case $argument in
  core) wanted+=("${core[@]}") ;;
  build) wanted+=("${build[@]}") ;;
  test) wanted+=("${test[@]}") ;;
  bench) wanted+=("${bench[@]}") ;;
  lint) wanted+=("${lint[@]}") ;;
  --list) list_only=true ;;
  -h | --help) usage && exit ;;
  *) echo "setup.sh: '$argument' is not a purpose" >&2 && usage >&2 && exit 2 ;;
  esac
done
((${#wanted[@]} > 0)) || { usage >&2 && exit 2; }
mapfile -t wanted < <(printf '%s\n' "${wanted[@]}" | sort -u)

if $list_only; then
  printf '%s\n' "${wanted[@]}"
elif ! command -v apt-get >/dev/null; then
  echo "setup.sh: there is no apt-get, so install the equivalents of: ${wanted[*]}" >&2
else
  missing=()
  for package in "${wanted[@]}"; do
    is_installed "$package" || missing+=("$package")
  done
  ((${#missing[@]} == 0)) || install "${missing[@]}"
fi
