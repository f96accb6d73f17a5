// A perfect nest of seven loops, each bounded by the one before.
// RUN: %compare keep 'permute(7,6,5,4,3,2,1)' 'tile(2,3,2) reverse(1)' | FileCheck %s
// CHECK-COUNT-3: remark: rewrote the loop nest
#define CELLS 16384
#include "../Inputs/arrays.h"

NEST void simplex(int n, int a[][4][4][4][4][4][4]) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j <= i; j++)
      for (int k = 0; k <= j; k++)
        for (int l = k; l < n; l++)
          for (int m = 0; m <= l; m++)
            for (int p = m; p <= i; p++)
              for (int q = 0; q < n - p; q++)
                a[i][j][k][l][m][p][q] += i + 2 * q;
}

DRIVER int main(void) { RUN(ints, simplex(n, INTS(0)), -1, 0, 1, 2, 3, 4); }
