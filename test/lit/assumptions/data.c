// A test on data around a loop, loaded bounds, and indirect or packed subscripts, without restrict.
// RUN: %both_paths -motzkin-candidate=1 auto | %all_rewritten
#include "Inputs/cases.h"

NEST void skips_zeros(int n, double *c, const double *a, const double *b) {
  // CHECK: :[[@LINE+1]]:3: remark: rewrote
  for (int k = 0; k < n; k++)
    for (int i = 0; i < n; i++)
      if (a[i * n + k] != 0)
        for (int j = 0; j < n; j++)
          c[i * n + j] += a[i * n + k] * b[k * n + j];
}

NEST void sparse(int n, double *c, const int *starts, const int *columns, const double *values,
                 const double *b) {
  // The loops of one array row are the nest, since the loaded bounds are fixed there.
  // CHECK: :[[@LINE+2]]:3: remark: left
  // CHECK: :[[@LINE+2]]:5: remark: rewrote
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      for (int p = starts[i]; p < starts[i + 1]; p++)
        c[i * n + j] += values[p] * b[columns[p] * n + j];
}

NEST void gathers(int n, double *sums, const double *a, const int *picked) {
  // CHECK: :[[@LINE+1]]:3: remark: rewrote
  for (int j = 0; j < n; j++)
    for (int i = 0; i < n; i++)
      sums[j] += a[picked[i] * n + j];
}

NEST void packed(int n, double *c, const double *a, const double *b) {
  // CHECK: :[[@LINE+1]]:3: remark: rewrote
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      for (int k = 0; k <= i; k++)
        c[i * n + j] += a[i * (i + 1) / 2 + k] * b[k * n + j];
}

DRIVER static double *with_zeros(double *a, int every) {
  for (int cell = 0; cell < N * N; cell += every)
    a[cell] = 0;
  return a;
}

DRIVER int main(void) {
  HOLDS(skips_zeros(N, C, with_zeros(A, 4), B));
  FAILS(skips_zeros(N, A, with_zeros(A, 4), B));
  EITHER(skips_zeros(N, NULL, with_zeros(A, 1), NULL));

  // Some array rows are empty, and columns repeat.
  int starts[N + 1] = {0}, columns[4 * N];
  for (int i = 0; i < N; i++)
    starts[i + 1] = starts[i] + i % 5;
  for (int p = 0; p < 4 * N; p++)
    columns[p] = p * p % N;
  HOLDS(sparse(N, C, starts, columns, A, B));
  // Each array row has a check of its own, and only some of them fail.
  EITHER(sparse(N, B, starts, columns, A, B));
  EITHER(sparse(N, A, starts, columns, A, B));
  int diagonal[N + 1];
  for (int i = 0; i <= N; i++)
    diagonal[i] = i;
  FAILS(sparse(N, B, diagonal, diagonal, A, B));
  starts[N / 2] = 0;
  EITHER(sparse(N, C, starts, columns, A, B));

  HOLDS(gathers(N, C, A, columns));
  HOLDS(gathers(N, A + N * N, A, columns));
  columns[N / 2] = N;
  FAILS(gathers(N, A + N * N + 1, A, columns));

  HOLDS(packed(N, A + N * (N + 1) / 2, A, B));
  FAILS(packed(N, A + N * (N + 1) / 2 - 1, A, B));
}
