// Complex numbers under the default flags, struct elements, and several sums in one loop.
// RUN: %both_paths -lm auto | %all_rewritten
// CHECK-COUNT-3: remark: rewrote
#include "Inputs/cases.h"
#include <complex.h>
#include <math.h>

NEST void product(int n, double complex *c, const double complex *a, const double complex *b) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      for (int k = 0; k < n; k++)
        c[i * n + j] += a[i * n + k] * b[k * n + j];
}

struct pixel {
  unsigned char red, green, blue;
};

NEST void rotate(int n, struct pixel *to, const struct pixel *from) {
  for (int y = 0; y < n; y++)
    for (int x = 0; x < n; x++)
      to[x * n + n - 1 - y] = from[y * n + x];
}

NEST void moments(int n, double *sums, double *squares, const double *a) {
  for (int j = 0; j < n; j++) {
    double sum = 0, square = 0;
    for (int i = 0; i < n; i++) {
      sum += a[i * n + j];
      square += a[i * n + j] * a[i * n + j];
    }
    sums[j] = sum;
    squares[j] = square;
  }
}

// The plain formula makes two NaNs of this factor, and the slow path recovers an infinity.
DRIVER static void multiply_infinity(void) {
  A[2 * N] = INFINITY, A[2 * N + 1] = NAN;
  product(N, DOUBLES(2), DOUBLES(0), DOUBLES(1));
  // A NaN's sign is outside the promise.
  for (int cell = 0; cell < CELLS; cell++)
    C[cell] = isnan(C[cell]) ? -1 : C[cell];
}

DRIVER int main(void) {
  HOLDS(product(N, DOUBLES(2), DOUBLES(0), DOUBLES(1)));
  HOLDS(multiply_infinity());
  FAILS(product(5, (void *)(A + 1), DOUBLES(0), DOUBLES(1)));

  HOLDS(rotate(N, DOUBLES(2), DOUBLES(0)));
  FAILS(rotate(N, DOUBLES(0), DOUBLES(0)));

  HOLDS(moments(N, B, C, A));
  FAILS(moments(N, B, B + 1, A));
  FAILS(moments(N, B, A + N + 1, A));
}
