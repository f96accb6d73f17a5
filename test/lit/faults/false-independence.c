// Subscripts that multiply parameters, for whose values rows may overlap.
// RUN: %compare keep auto 'permute(2,1)' 'reverse(1)' 'reverse(2)' 'tile(2,2)' | FileCheck %s
// CHECK-LABEL: == keep
#include "../Inputs/grid.h"

NEST void shifted_by_a_product(int n, int p, int q, unsigned *a) {
  // CHECK-DAG: :[[@LINE+1]]:3: remark: {{.*}}[-Rpass=motzkin]
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      a[i * 8 + j] = a[i * 8 + j] * 3 + a[i * 8 + j + p * q];
}

NEST void stride_is_a_product(int n, int p, int q, unsigned *a) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      a[i * p * q + j] = a[i * p * q + j] * 3 + i;
}

NEST void two_strides(int n, int p, int q, unsigned *a) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      a[i * p + j * q] = a[i * p + j * q] * 3 + j;
}

// CHECK-LABEL: == auto
DRIVER int main(void) {
  unsigned *middle = (unsigned *)grid + SIDE * SIDE / 2;
  SWEEP(-4, 4, shifted_by_a_product(6, x, y, middle))
  SWEEP(-4, 4, stride_is_a_product(6, x, y, middle))
  SWEEP(-7, 7, two_strides(6, x, y, middle))
}
