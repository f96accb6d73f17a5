// New loops do not walk far to find nothing to do, where the original ends at once.
// RUN: %compare -motzkin-count-runs -motzkin-ignore-sizes auto | FileCheck %s
// CHECK: remark: rewrote
#include "../Inputs/arrays.h"
#include "../Inputs/runs.h"
#include <limits.h>

NEST void off_diagonal(int m, int n, double (*restrict a)[36], const double (*restrict x)[36]) {
  for (int j = m - 1; j >= 0; j--)
    for (int i = 0; i < n; i++)
      if (i != j)
        a[i][j] += x[i][j];
}

DRIVER int main(void) {
  RUN(doubles, NEW(off_diagonal(n, n, DOUBLES(0), DOUBLES(1))), 36);
  RUN(doubles, OLD(off_diagonal(0, n, DOUBLES(0), DOUBLES(1))), INT_MAX - 16);
}
