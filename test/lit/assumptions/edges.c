// Periodic, clamped and mirrored subscripts are affine in an interior, between two borders.
// RUN: %both_paths auto | %all_rewritten
// CHECK-COUNT-6: remark: rewrote
#include "Inputs/cases.h"

static inline int clamp(int x, int n) { return x < 0 ? 0 : x > n - 1 ? n - 1 : x; }

static inline int mirror(int x, int n) {
  if (x < 0)
    return -x;
  else if (x >= n)
    return 2 * n - 2 - x;
  else
    return x;
}

#define FILTER(name, column)                                                                       \
  NEST void name(int rows, int n, int reach, double *out, const double *in, const double *w) {     \
    for (int y = 0; y < rows; y++)                                                                 \
      for (int x = 0; x < n; x++) {                                                                \
        double sum = 0;                                                                            \
        for (int d = -reach; d <= reach; d++)                                                      \
          sum += w[d + reach] * in[y * n + (column)];                                              \
        out[y * n + x] = sum;                                                                      \
      }                                                                                            \
  }
FILTER(periodic, (x + d + n) % n)
FILTER(masked, (x + d) & (n - 1))
FILTER(clamped, clamp(x + d, n))
FILTER(mirrored, mirror(x + d, n))

NEST void torus(int n, double *out, const double *in) {
  for (int y = 0; y < n; y++)
    for (int x = 0; x < n; x++)
      out[y * n + x] = in[(y + 1) % n * n + x] + in[(y + n - 1) % n * n + x] +
                       in[y * n + (x + 1) % n] + in[y * n + (x + n - 1) % n];
}

NEST void flat_neighbours(int rows, int n, double *out, const double *in) {
  for (int y = 0; y < rows; y++)
    for (int x = 0; x < n; x++) {
      int c = y * n + x;
      int west = x == 0 ? c : c - 1, east = x == n - 1 ? c : c + 1;
      out[c] = in[west] - 2 * in[c] + in[east];
    }
}

DRIVER int main(void) {
  for (int reach = 1; reach < 4; reach++) {
    HOLDS(periodic(N, N, reach, C, A, B));
    HOLDS(masked(N, 32, reach, C, A, B));
    HOLDS(clamped(N, N, reach, C, A, B));
    HOLDS(mirrored(N, N, reach, C, A, B));
  }
  FAILS(periodic(N, N, N + 2, C, A + N, B));
  FAILS(masked(N, N, 2, C, A, B));
  FAILS(periodic(N, N, 2, A, A, B));
  FAILS(clamped(N, N, 2, A + N * N - 1, A, B));
  FAILS(mirrored(N, N, 2, A, A, B));

  HOLDS(torus(N, C, A));
  FAILS(torus(N, A, A));
  HOLDS(flat_neighbours(N, N, C, A));
  FAILS(flat_neighbours(N, N, A + 1, A));

  // The borders meet, and there is no interior.
  for (int n = 1; n < 6; n++) {
    EITHER(periodic(N, n, 2, C, A + N, B));
    EITHER(clamped(N, n, 2, C, A, B));
    EITHER(mirrored(N, n, 2, C, A + N, B));
    EITHER(torus(n, C, A));
    EITHER(flat_neighbours(N, n, C, A));
  }
}
