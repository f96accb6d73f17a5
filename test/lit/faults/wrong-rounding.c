// RUN: %compare 'permute(2,1)' keep 'tile(4,3)' 'skew(2,1,-2) tile(3,4)' | FileCheck %s
// CHECK-LABEL: == permute
#include "../Inputs/grid.h"

// The new bounds are floors and ceilings of values on both sides of zero.
NEST void slanted_band(int low, int high) {
  // CHECK-DAG: :[[@LINE+1]]:3: remark: {{.*}}[-Rpass=motzkin]
  for (int i = low; i <= high; i++)
    for (int j = -20; j <= 20; j++)
      if (3 * j >= 2 * i - 5 && 2 * j <= i + high)
        grid[i + 20][j + 20] += 1;
}

// C rounds towards zero, which a floor does not.
NEST void truncating_bounds(int low, int high) {
  // CHECK-DAG: :[[@LINE+1]]:3: remark: {{.*}}[-Rpass=motzkin]
  for (int i = low; i <= high; i++)
    for (int j = i / 3; j <= (i + high) / 2; j++)
      grid[i + 20][j + 20] += 1;
}

NEST void negative_remainders(int low, int high) {
  // CHECK-DAG: :[[@LINE+1]]:3: remark: {{.*}}[-Rpass=motzkin]
  for (int i = low; i <= high; i++)
    for (int j = low; j <= high; j++)
      if ((i + j) % 3 == -1)
        grid[i + 20][j + 20] += 1;
}

// CHECK-LABEL: == keep
DRIVER int main(void) {
  SWEEP(-13, 13, slanted_band(x, y))
  SWEEP(-13, 13, truncating_bounds(x, y))
  SWEEP(-7, 7, negative_remainders(x, y))
}
