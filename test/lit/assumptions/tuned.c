// The author's own tiles, strips, local sums and collapsed loops hide a plain nest.
// RUN: %both_paths auto | %all_rewritten
// CHECK-COUNT-5: remark: rewrote
#include "Inputs/cases.h"

static inline int least(int x, int y) { return x < y ? x : y; }

NEST void tiles(int n, int size, double *c, const double *a, const double *b) {
  for (int i0 = 0; i0 < n; i0 += size)
    for (int j0 = 0; j0 < n; j0 += size)
      for (int k0 = 0; k0 < n; k0 += size)
        for (int i = i0; i < least(i0 + size, n); i++)
          for (int j = j0; j < least(j0 + size, n); j++)
            for (int k = k0; k < least(k0 + size, n); k++)
              c[i * n + j] += a[i * n + k] * b[k * n + j];
}

NEST void strips(int n, double *c, const double *a, const double *b) {
  for (int j0 = 0; j0 < n; j0 += 8)
    for (int i = 0; i < n; i++)
      for (int j = j0; j < j0 + 8 && j < n; j++)
        for (int k = 0; k < n; k++)
          c[i * n + j] += a[i * n + k] * b[k * n + j];
}

NEST void local_sums(int n, double *c, const double *a, const double *b) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j + 4 <= n; j += 4) {
      double sums[4] = {0};
      for (int k = 0; k < n; k++)
        for (int s = 0; s < 4; s++)
          sums[s] += a[i * n + k] * b[k * n + j + s];
      for (int s = 0; s < 4; s++)
        c[i * n + j + s] = sums[s];
    }
}

NEST void collapsed(int first, int last, int n, double *c, const double *a, const double *b) {
  for (int cell = first; cell < last; cell++) {
    int i = cell / n, j = cell % n;
    for (int k = 0; k < n; k++)
      c[i * n + j] += a[i * n + k] * b[k * n + j];
  }
}

NEST void collapsed_twice(int steps, int n, double *u, double *v) {
  for (int t = 0; t < steps; t++) {
    for (int cell = 0; cell < n * n; cell++) {
      int j = cell / n, i = cell % n;
      v[i * n + j] = 0.5 * (u[i * n + j] + u[(i + 1) * n + j]);
    }
    for (int cell = 0; cell < n * n; cell++) {
      int j = cell / n, i = cell % n;
      u[(i + 1) * n + j] = 0.5 * (v[i * n + j] + v[(i + 1) * n + j]);
    }
  }
}

DRIVER int main(void) {
  HOLDS(tiles(N, 1, C, A, B));
  HOLDS(tiles(N, 8, C, A, B));
  HOLDS(tiles(N, 100, C, A, B));
  FAILS(tiles(N, 2000000000, C, A, B));
  FAILS(tiles(N, 8, A, A, B));
  EITHER(tiles(0, 0, C, A, B));

  HOLDS(strips(N, C, A, B));
  FAILS(strips(N, B, A, B));

  HOLDS(local_sums(N, C, A, B));
  HOLDS(local_sums(24, C, A, B));
  FAILS(local_sums(N, A, A, B));

  HOLDS(collapsed(0, N * N, N, C, A, B));
  HOLDS(collapsed(N + 5, N * N - 7, N, C, A, B));
  FAILS(collapsed(-5, N * N, N, C + N, A, B + N));
  FAILS(collapsed(0, N * N, N, B, A, B));
  EITHER(collapsed(N + 2, N + 5, N, C, A, B));
  EITHER(collapsed(0, 0, 0, C, A, B));

  HOLDS(collapsed_twice(3, N, A, B));
  FAILS(collapsed_twice(3, N, A, A + 1));
  EITHER(collapsed_twice(3, 0, A, B));
}
