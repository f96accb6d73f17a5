// The last tile has one copy, so that its reduction is a loop around mere lanes. Those read the
// packed operand, and must not take it for the array's rows.
// RUN: %compare -motzkin-count-runs -O3 -motzkin-vector-bytes=64 -motzkin-vector-registers=32 auto | FileCheck %s
// RUN: %compare -motzkin-count-runs -O3 -march=native -motzkin-vector-bytes=64 auto | FileCheck %s
#include "../Inputs/arrays.h"
#include "../Inputs/runs.h"

NEST void layer(double c[restrict][64], const double a[][50], const double b[][50]) {
  // CHECK: :[[@LINE+1]]:3: remark: rewrote {{.*}}packed an operand
  for (int i = 0; i < 25; i++)
    for (int j = 0; j < 64; j++)
      for (int k = 0; k < 50; k++)
        c[i][j] += a[i][k] * b[j][k];
}

DRIVER int main(void) { RUN(doubles, NEW(layer(DOUBLES(0), DOUBLES(1), DOUBLES(2))), 1); }
