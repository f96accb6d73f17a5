// How a vector is passed depends on attributes that inlining changes, so none is passed by value.
// RUN: %compare -motzkin-count-runs -motzkin-candidate=1 -Wno-psabi auto
// RUN: %clang --target=x86_64-linux-gnu -march=skylake-avx512 -ffreestanding -DNO_DRIVER -O2 -S \
// RUN:   -emit-llvm %s -o - | FileCheck %s
// CHECK: define internal {{.*}} @shift.motzkin({{[^<]*}}) {{.*}}#
typedef float wide __attribute__((vector_size(64), aligned(4)));

void shift(int n, wide a[restrict][20 * 16], const wide *by) {
  wide offset = *by * 3;
  for (int x = 0; x < n; x++)
    for (int y = 0; y < n; y++)
      a[y][x] += offset;
}

#ifndef NO_DRIVER
#define CELLS 102400
#include "../Inputs/arrays.h"
#include "../Inputs/runs.h"

DRIVER int main(void) { RUN(floats, NEW(shift(n, FLOATS(0), FLOATS(1))), 20); }
#endif
