// Lower bounds, halos, slices, blocks of one matrix, and pointers that walk.
// RUN: %both_paths auto | %all_rewritten
// CHECK-COUNT-5: remark: rewrote
#include "Inputs/cases.h"

NEST void lower_bounds(int low, int high, int length, double *a, const double *b) {
  for (int j = low; j <= high; j++)
    for (int i = low; i <= high; i++)
      a[(i - low) * length + j - low] += b[(i - low) * length + j - low];
}

NEST void inside_halo(int n, int halo, double *a) {
  int length = n + 2 * halo;
  for (int j = 0; j < n; j++)
    for (int i = 1; i < n; i++)
      a[(i + halo) * length + j + halo] += 0.5 * a[(i - 1 + halo) * length + j + halo];
}

NEST void slice(int n, int head, int size, int length, double *c, const double *a,
                const double *b) {
  for (int i = 0; i < n; i++)
    for (int e = 0; e < size; e++)
      for (int k = 0; k < n; k++)
        c[i * length + head * size + e] += a[i * n + k] * b[k * length + head * size + e];
}

NEST void blocks(int n, int length, double *c, const double *a, const double *b) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      for (int k = 0; k < n; k++)
        c[i * length + j] -= a[i * length + k] * b[k * length + j];
}

NEST void walks(int n, double *c, const double *a, const double *b) {
  for (int i = 0; i < n; i++, a += n)
    for (int j = 0; j < n; j++) {
      const double *left = a, *right = b + j;
      double sum = 0;
      for (int k = 0; k < n; k++, right += n)
        sum += *left++ * *right;
      *c++ = sum;
    }
}

DRIVER int main(void) {
  HOLDS(lower_bounds(1, N, N, A, B));
  HOLDS(lower_bounds(-30, N - 31, N + 4, A, B));
  FAILS(lower_bounds(1, N, N - 1, A, B));
  FAILS(lower_bounds(1, N, N, A + 1, A));

  HOLDS(inside_halo(N, 0, A));
  HOLDS(inside_halo(N, 3, A));
  FAILS(inside_halo(N, -1, A + 2 * N));

  HOLDS(slice(N, 2, 10, 40, C, A, B));
  FAILS(slice(N, 2, 10, 9, C, A, B));
  FAILS(slice(N, 2, 10, 40, B, A, B));

  // The flat ranges of these blocks overlap, but their rectangles do not.
  enum { LENGTH = 2 * N, BELOW = N * LENGTH };
  HOLDS(blocks(N, LENGTH, A + BELOW + N, A + BELOW, A + N));
  FAILS(blocks(N, LENGTH, A + BELOW + N, A + BELOW + 1, A + N));
  FAILS(blocks(N, LENGTH, A + BELOW + N, A + BELOW, A + LENGTH + N));
  FAILS(blocks(N, LENGTH, A + BELOW + N + 1, A + BELOW, A + N));

  HOLDS(walks(N, C, A, B));
  FAILS(walks(N, A + N * N - 1, A, B));
}
