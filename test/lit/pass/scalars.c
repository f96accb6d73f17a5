// A scalar that cannot move into an array gets a cell for each iteration of a tile.
// RUN: %compare 'tile(4,5,3)' 'unroll_jam(2,4)' 'tile(6,6) permute(1,2,5,3,4)' 'permute(1,3,2)' \
// RUN:   | FileCheck %s
// CHECK-COUNT-3: remark: rewrote the loop nest
// CHECK: 'permute(1,3,2)' is illegal: it would interleave too many values of {{.*}}variable
#include "../Inputs/arrays.h"

NEST void blend(int n, double c[][n], const double a[][n], const double b[][n]) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++) {
      double sum = 0;
      for (int k = 0; k < n; k++)
        sum += a[i][k] * b[k][j];
      c[i][j] = 0.7 * c[i][j] + sum;
    }
}

DRIVER int main(void) {
  RUN(doubles, blend(n, DOUBLES(0), DOUBLES(1), DOUBLES(2)), 0, 1, 3, 4, 5, 6, 7, 12, 13, 21);
}
