// A floating-point bound is rounded to an integer, if it is a number of moderate size.
// RUN: %both_paths auto keep | %all_rewritten
// CHECK-COUNT-6: remark: rewrote
#include "Inputs/cases.h"
#include <math.h>

NEST void half(int n, double a[][N]) {
  for (int j = 0; j < n; j++)
    for (int i = 0; i < n * 0.5; i++)
      a[i + 1][j] += 0.5 * a[i][j];
}

NEST void up_to(int n, int first, double last, double a[][N]) {
  for (int j = 0; j < n; j++)
    for (int i = first; i <= last; i++)
      a[i - first + 1][j] += 0.5 * a[i - first][j];
}

NEST void down_to(int n, int first, float end, double a[][N]) {
  for (int j = 0; j < n; j++)
    for (int i = first; i > end; i--)
      a[first - i + 1][j] += 0.5 * a[first - i][j];
}

DRIVER int main(void) {
  HOLDS(half(N, DOUBLES(0)));
  HOLDS(half(N - 1, DOUBLES(0)));
  for (double bound = -1.5; bound < 2; bound += 0.5) {
    HOLDS(up_to(N, -N, bound, DOUBLES(0)));
    HOLDS(down_to(N, N, bound, DOUBLES(0)));
  }
  FAILS(up_to(N, 0, NAN, DOUBLES(0)));
  FAILS(up_to(N, 0, -INFINITY, DOUBLES(0)));
  FAILS(up_to(N, 0, -1e300, DOUBLES(0)));
  FAILS(up_to(N, 2000000000, 2000000020.5, DOUBLES(0)));
  FAILS(down_to(N, N, NAN, DOUBLES(0)));
  FAILS(down_to(N, N, 1e30F, DOUBLES(0)));
  // Here several counters convert to one float.
  FAILS(down_to(N, (1 << 26) + 30, 1 << 26, DOUBLES(0)));
}
