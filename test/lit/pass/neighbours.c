// Nests that feed each other directly, and nests inside a loop that swaps their arrays.
// RUN: %compare keep 'tile(3,2)' auto | FileCheck %s
// CHECK: == keep
// CHECK-COUNT-5: remark: rewrote the loop nest
#include "../Inputs/arrays.h"

NEST double chained(int n, int start, double a[][n]) {
  int i = 0, count = 0;
  double total = 0;
  if (start > 2)
    i = start - 2;
  for (; i < n; i++)
    for (int j = 0; j < i; j++, count++)
      total += a[i][j];
  while (i-- > 0)
    for (int j = 0; j < n; j++)
      if (i < n)
        a[i][j] += total + count;
  return total + i;
}

// The second nest's start is arithmetic inside the first.
NEST void after_do(long n, double *sums, const double *restrict a) {
  long i = 0;
  do
    for (long j = 0; j < n; j++)
      sums[i] += a[j * n + i];
  while (++i < n);
  for (long row = 0; row < n; row++)
    for (long j = 0; j < n; j++)
      sums[i + row] += a[j * n + row];
}

// What is distinct within one sweep is not distinct across sweeps.
NEST void swapped(int n, double *a, double *b) {
  for (int sweep = 0; sweep < 3; sweep++) {
    for (int i = 1; i < n; i++)
      for (int j = 0; j < n; j++)
        b[j * n + i] = a[j * n + i - 1] + a[j * n + i];
    double *other = a;
    a = b;
    b = other;
  }
}

DRIVER int main(void) {
  RUN(doubles, printf("%a\n", chained(n, n % 5, DOUBLES(0))), 0, 1, 4, 9, 13);
  RUN(doubles, after_do(n, DOUBLES(0), DOUBLES(1)), 0, 1, 9, 70);
  RUN(doubles, swapped(n, DOUBLES(0), DOUBLES(1)), 0, 1, 2, 9, 80);
}
