// An array that memset or memcpy touches too is still modelled.
// RUN: %compare keep auto 'tile(4,4)' | FileCheck %s
// CHECK-LABEL: == keep
#include "../Inputs/grid.h"
#include <string.h>

NEST void cleared_before(int n, int m) {
  memset(grid, 0, sizeof grid / 2);
  // CHECK-DAG: :[[@LINE+1]]:3: remark: {{.*}}[-Rpass=motzkin]
  for (int i = 0; i < n; i++)
    for (int j = 0; j < m; j++)
      grid[i][j] += grid[30 + j][i];
}

NEST void cleared_inside(int n, int m) {
  // CHECK-DAG: :[[@LINE+1]]:3: remark: {{.*}}[-Rpass=motzkin]
  for (int i = 0; i < n; i++) {
    memset(grid[i], 0, m * sizeof **grid);
    for (int j = 0; j < m; j++)
      grid[i][j] += grid[30 + j][i];
  }
}

NEST void copied_inside(int n, int m) {
  // CHECK-DAG: :[[@LINE+1]]:3: remark: {{.*}}[-Rpass=motzkin]
  for (int i = 1; i < n; i++) {
    memcpy(grid[i], grid[i - 1], sizeof *grid);
    for (int j = 0; j < m; j++)
      grid[i][j] = grid[i][j] * 3 + j;
  }
}

// CHECK-LABEL: == auto
DRIVER int main(void) {
  SWEEP(0, 9, cleared_before(x, y))
  SWEEP(0, 9, cleared_inside(x, y))
  SWEEP(0, 9, copied_inside(x, y))
}
