// RUN: %compare 'permute(2,1)' 'permute(2,1) tile(4,4)' keep auto | FileCheck %s
// CHECK-LABEL: == permute(2,1){{$}}
#include "../Inputs/grid.h"

NEST void exit_mixes_outer_index_and_constant(int n, int m) {
  // CHECK-DAG: :[[@LINE+1]]:3: remark: {{.*}}[-Rpass=motzkin]
  for (int i = 0; i < n; i++)
    for (int j = 0; j < m && i + j < 9; j++)
      grid[j][i] = grid[j][i] * 3 + i;
}

NEST void break_mixes_outer_index_and_constant(int n, int m) {
  // CHECK-DAG: :[[@LINE+1]]:3: remark: {{.*}}[-Rpass=motzkin]
  for (int i = 0; i < n; i++)
    for (int j = 0; j < m; j++) {
      grid[j][i] = grid[j][i] * 3 + i;
      if (j == 7 - i)
        break;
    }
}

// With no outer iteration, a negative m is harmless. It stays so only if the loops are not swapped
// as they are written.
NEST void unequal_exit(int n, int m) {
  // CHECK-DAG: :[[@LINE+1]]:3: remark: {{.*}}[-Rpass=motzkin]
  for (int i = 0; i < n; i++)
    for (int j = 0; j != m; j++)
      grid[j][i] = grid[j][i] * 3 + i;
}

// Here a negative size does run, until the counter has wrapped around.
NEST void unequal_exit_that_wraps(int n, signed char m) {
  for (int i = 0; i < n; i++)
    for (signed char j = 0; j != m; j++)
      grid[1][i] = grid[1][i] * 3 + j;
}

// CHECK-LABEL: == permute(2,1) tile
DRIVER int main(void) {
  SWEEP(-2, 13, exit_mixes_outer_index_and_constant(x, y))
  SWEEP(-2, 13, break_mixes_outer_index_and_constant(x, y))
  SWEEP(-3, 9, if (x <= 0 || y >= 0) unequal_exit(x, y))
  SWEEP(-3, 5, unequal_exit_that_wraps(x, y))
}
