// A hint does not stop `auto`, but a directive that forbids a change does.
// RUN: %both_paths -fopenmp-simd auto | %all_rewritten
#include "Inputs/cases.h"

NEST void simd(int n, double *c, const double *a, const double *b) {
  // CHECK: :[[@LINE+1]]:3: remark: rewrote
  for (int i = 0; i < n; i++)
    for (int k = 0; k < n; k++)
#pragma omp simd
      for (int j = 0; j < n; j++)
        c[i * n + j] += a[i * n + k] * b[k * n + j];
}

NEST void enabled(int n, double *c, const double *a, const double *b) {
  // CHECK: :[[@LINE+1]]:3: remark: rewrote
  for (int i = 0; i < n; i++)
    for (int k = 0; k < n; k++)
#pragma clang loop vectorize(enable) interleave_count(2)
      for (int j = 0; j < n; j++)
        c[i * n + j] += a[i * n + k] * b[k * n + j];
}

NEST void disabled(int n, double *c, const double *a, const double *b) {
  // CHECK: :[[@LINE+3]]:3: remark: left {{.*}}a loop directive already says how to compile it
  // CHECK: :[[@LINE+3]]:5: remark: left {{.*}}a loop directive
  // CHECK: :[[@LINE+4]]:7: remark: left
  for (int i = 0; i < n; i++)
    for (int k = 0; k < n; k++)
#pragma clang loop vectorize(disable)
      for (int j = 0; j < n; j++)
        c[i * n + j] += a[i * n + k] * b[k * n + j];
}

DRIVER int main(void) {
  HOLDS(simd(N, C, A, B));
  // This overlap keeps the promise of `omp simd`, which is about one run of its loop.
  FAILS(simd(N, B, A, B));
  HOLDS(enabled(N, C, A, B));
  FAILS(enabled(N, A, A, B));
  FAILS(disabled(N, C, A, B));
}
