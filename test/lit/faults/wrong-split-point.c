// RUN: %compare keep auto 'tile(3,3)' 'reverse(2)' | FileCheck %s
// CHECK-LABEL: == keep
#include "../Inputs/grid.h"

NEST void constant_threshold(int n, int first) {
  // CHECK-DAG: :[[@LINE+1]]:3: remark: {{.*}}[-Rpass=motzkin]
  for (int i = 0; i < 3; i++)
    for (int j = first; j < n; j += 2)
      if (j < 7)
        grid[i][j + 8] += 1;
      else
        grid[i][j + 8] *= 3;
}

NEST void variable_threshold(int n, int threshold) {
  // CHECK-DAG: :[[@LINE+1]]:3: remark: {{.*}}[-Rpass=motzkin]
  for (int i = 0; i < n; i += 2)
    for (int j = n; j > i; j -= 2)
      if (j + i >= threshold)
        grid[i][j] += 1;
      else
        grid[j][i] *= 3;
}

// CHECK-LABEL: == auto
DRIVER int main(void) {
  SWEEP(-4, 14, constant_threshold(x, y))
  SWEEP(-4, 14, variable_threshold(x, y))
}
