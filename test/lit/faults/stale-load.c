// Loads that look invariant, through pointers that the nest may write.
// RUN: %compare keep auto 'permute(2,1)' 'tile(2,2)' | FileCheck %s
// CHECK-LABEL: == keep
#include "../Inputs/grid.h"

NEST void factor_in_the_array(int n, unsigned a[][SIDE], const unsigned *factor) {
  // CHECK-DAG: :[[@LINE+1]]:3: remark: {{.*}}[-Rpass=motzkin]
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      a[j][i] += *factor;
}

NEST void bound_in_the_array(int n, unsigned a[][SIDE], const unsigned *bound) {
  // CHECK-DAG: :[[@LINE+1]]:3: remark: {{.*}}[-Rpass=motzkin]
  for (int i = 0; i < n; i++)
    for (unsigned j = 0; j < *bound; j++)
      a[i][j] /= 2;
}

// The size must not be loaded at all when the outer loop is empty.
NEST void bound_behind_null(int n, const int *bound) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j < *bound; j++)
      grid[j][i] += 1;
}

// CHECK-LABEL: == auto
DRIVER int main(void) {
  SWEEP(0, 7, factor_in_the_array(6, grid, &grid[x][y]))
  SWEEP(0, 7, (grid[x][y] = 6, bound_in_the_array(6, grid, &grid[x][y])))
  SWEEP(-1, 3, bound_behind_null(x, x > 0 ? &y : NULL))
}
