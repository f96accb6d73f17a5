// RUN: %compare keep auto 'permute(2,1)' 'skew(2,1,3) tile(4,4)' 'reverse(1) unroll_jam(1,2)' | FileCheck %s
// CHECK-LABEL: == keep
#include "../Inputs/grid.h"
#include <limits.h>
#include <stdint.h>

// Columns alternate in sign, so only a sum in the original order stays in range.
NEST long alternating_sum(int n, int m, int a[][8]) {
  int total = 0;
  // CHECK-DAG: :[[@LINE+1]]:3: remark: {{.*}}[-Rpass=motzkin]
  for (int i = 0; i < n; i++)
    for (int j = 0; j < m; j++)
      total += a[i][j];
  return total;
}

NEST void mixed_widths(int64_t low, int count) {
  // CHECK-DAG: :[[@LINE+1]]:3: remark: {{.*}}[-Rpass=motzkin]
  for (int64_t i = low; i < low + count; i++)
    for (int j = 0; j <= i - low; j++)
      grid[i - low][j] += (unsigned)i;
}

NEST void at_the_ends_of_int(int low, int high) {
  // CHECK-DAG: :[[@LINE+1]]:3: remark: {{.*}}[-Rpass=motzkin]
  for (int i = low; i < high; i++)
    for (int j = low; j <= i; j++)
      grid[i - low][j - low] += j;
}

// The counter may wrap past the end and start again from a small value.
NEST void unsigned_stride(unsigned first, unsigned end) {
  for (int i = 0; i < 3; i++)
    for (unsigned j = first; j != end; j += 3)
      grid[i][j - first] += j;
}

// CHECK-LABEL: == auto
DRIVER int main(void) {
  int extremes[8][8];
  for (int k = 0; k < 64; k++)
    extremes[k / 8][k % 8] = k % 2 ? -INT_MAX + k : INT_MAX - k - 1;
  SWEEP(0, 4, printf("%ld\n", alternating_sum(2 * x, 2 * y, extremes)))
  SWEEP(0, 9, mixed_widths(INT64_MAX - x - y, x))
  SWEEP(0, 9, mixed_widths(INT64_MIN + y, x))
  SWEEP(0, 9, mixed_widths((int64_t)INT_MAX - y, x))
  SWEEP(0, 9, at_the_ends_of_int(INT_MAX - x, INT_MAX - y))
  SWEEP(0, 9, at_the_ends_of_int(INT_MIN + x, INT_MIN + y))
  SWEEP(0, 9, unsigned_stride(UINT_MAX - x, UINT_MAX - x + 3 * y))
}
