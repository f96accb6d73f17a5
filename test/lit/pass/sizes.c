// Each recipe gives the original's results below zero, at 0 and 1, and around tile sizes.
// RUN: %compare keep 'permute(2,1)' 'tile(8,8)' 'tile(32,32)' 'skew(2,1,1) tile(8,8)' \
// RUN:   'permute(2,1) tile(3,5) tile(2,2)' 'unroll_jam(1,4)' 'tile(8,8) unroll_jam(3,2)' \
// RUN:   'skew(2,1,2) permute(2,1) reverse(2)' | FileCheck %s
// CHECK-COUNT-27: remark: rewrote the loop nest
#include "../Inputs/arrays.h"

enum { ROW = 70 };

NEST void triangle(int n, double *a, const double *b) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j <= i; j++)
      a[j * n + i] = a[j * n + i] * 3 + b[i * n + j] + j;
}

NEST void recurrence(int n, double a[][ROW]) {
  for (int i = 1; i < n; i++)
    for (int j = 1; j <= i; j++)
      a[i][j] = a[i - 1][j] * 0.3 + a[i][j - 1] * 0.6;
}

NEST void slanted(int n, double a[][ROW]) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      if (3 * j >= 2 * i - 5 && 2 * j <= i + n)
        a[i][j] = a[i][j] * 2 + i;
}

#define SIZES -9, -1, 0, 1, 2, 7, 8, 9, 15, 16, 17, 31, 32, 33, 63, 64, 65
DRIVER int main(void) {
  RUN(doubles, triangle(n, DOUBLES(0), DOUBLES(1)), SIZES);
  RUN(doubles, triangle(n, DOUBLES(0), DOUBLES(0)), SIZES);
  RUN(doubles, triangle(n, DOUBLES(0), storage[0].doubles + 5), SIZES);
  RUN(doubles, recurrence(n, DOUBLES(0)), SIZES);
  RUN(doubles, slanted(n, DOUBLES(0)), SIZES);
}
