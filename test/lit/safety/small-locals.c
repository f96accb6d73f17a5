// A small array of one iteration becomes registers in the original, as it does without the plugin.
// RUN: %compare -motzkin-count-runs -motzkin-ignore-sizes auto
// RUN: %clang -O2 -mllvm -motzkin-ignore-sizes -S -emit-llvm %s -o - | FileCheck %s
// CHECK-LABEL: define {{.*}} @shares(
// CHECK-NOT:     alloca
// CHECK:         call {{.*}} @shares.motzkin(
#include "../Inputs/arrays.h"
#include "../Inputs/runs.h"

enum { N = 40 };

NEST void shares(int n, float out[][N], float in[][N], float totals[][N]) {
  for (int x = 0; x < n; x++)
    for (int y = 0; y < n; y++) {
      float share[3] = {0};
      for (int k = 0; k < 3; k++)
        share[k] += in[y][x] / totals[k][x];
      for (int k = 0; k < 3; k++)
        out[y][x] = out[y][x] / 2 + share[k];
    }
}

DRIVER int main(void) {
  RUN(floats, NEW(shares(n, FLOATS(0), FLOATS(1), FLOATS(2))), 3, N);
  RUN(floats, OLD(shares(n, FLOATS(0), FLOATS(0), FLOATS(2))), N);
}
