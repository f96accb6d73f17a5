// Each thread's share of `collapse(2)` starts and ends inside an array row.
// REQUIRES: openmp
// RUN: %both_paths -fopenmp auto | FileCheck %s
// CHECK: remark: rewrote
// CHECK-NOT: remark: left
#include "Inputs/cases.h"

NEST void product(int threads, int n, double *c, const double *a, const double *b) {
#pragma omp parallel for collapse(2) num_threads(threads)
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      for (int k = 0; k < n; k++)
        c[i * n + j] += a[i * n + k] * b[k * n + j];
}

DRIVER int main(void) {
  HOLDS(product(1, N, C, A, B));
  HOLDS(product(2, N, C, A, B));
  FAILS(product(1, N, A, A, B));
  EITHER(product(2, 1, C, A, B));
}
