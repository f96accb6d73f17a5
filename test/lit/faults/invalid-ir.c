// A value used after the nest, defined only by a statement that never runs.
// RUN: %compare keep auto 'permute(2,1)' 'tile(2,2)' | FileCheck %s
// RUN: %clang -O2 -mllvm -motzkin-transform=keep -c %s -o %t.o
// CHECK-LABEL: == keep
#include "../Inputs/grid.h"

NEST unsigned contradictory_guard(int n, int m) {
  unsigned last = 7;
  // CHECK-DAG: :[[@LINE+1]]:3: remark: {{.*}}[-Rpass=motzkin]
  for (int i = 0; i < n; i++)
    for (int j = 0; j <= i; j++) {
      grid[i][j] += m;
      if (2 * j > 2 * i + 1)
        last = grid[j][i];
    }
  return last;
}

NEST unsigned empty_inner_loop(int n, int m) {
  unsigned last = 7;
  // CHECK-DAG: :[[@LINE+1]]:3: remark: {{.*}}[-Rpass=motzkin]
  for (int i = 0; i < n; i++) {
    grid[i][0] += m;
    for (int j = n; j < i; j++)
      last = grid[j][i];
  }
  return last;
}

NEST unsigned sometimes_empty(int n, int m) {
  unsigned last = 7;
  // CHECK-DAG: :[[@LINE+1]]:3: remark: {{.*}}[-Rpass=motzkin]
  for (int i = 0; i < n; i++)
    for (int j = i; j < m; j++)
      last = grid[j][i]++;
  return last;
}

// CHECK-LABEL: == auto
DRIVER int main(void) {
  SWEEP(-1, 5, printf("%u\n", contradictory_guard(x, y)))
  SWEEP(-1, 5, printf("%u\n", empty_inner_loop(x, y)))
  SWEEP(-1, 5, printf("%u\n", sometimes_empty(x, y)))
}
