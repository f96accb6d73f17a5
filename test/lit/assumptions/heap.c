// The check sorts up to 512 written array rows on the stack, and more on the heap if it may.
// Each takes 16 bytes, and alignment another 64.
// RUN: %both_paths -DMOST=1000 auto | %all_rewritten
// RUN: %both_paths -DMOST=512 -motzkin-max-heap=0 auto | %all_rewritten
// RUN: %both_paths -DMOST=600 -motzkin-max-heap=9664 auto | %all_rewritten
// CHECK: remark: rewrote
// RUN: %motzkin_cc -O2 -DMOST=0 -S %s -o - | FileCheck %s --check-prefix=HEAP
// RUN: %motzkin_cc -O2 -DMOST=0 -mllvm -motzkin-max-heap=0 -S %s -o - | not grep malloc
// RUN: %motzkin_cc -O2 -DMOST=0 -ffreestanding -S %s -o - | not grep malloc
// HEAP: malloc
#define CELLS 10000
#include "Inputs/cases.h"

NEST void accumulate(int rows, int n, double **a, const double *b) {
  for (int j = 0; j < n; j++)
    for (int i = 0; i < rows; i++)
      a[i][j] += b[j];
}

DRIVER int main(void) {
  const int counts[] = {512, 513, 600, 601, 1000};
  double *a[1000];
  for (int which = 0; which < 5; which++) {
    int rows = counts[which];
    for (int i = 0; i < rows; i++)
      a[i] = A + i * 7 % rows * 10;
    if (rows <= MOST)
      HOLDS(accumulate(rows, 10, a, B));
    else
      FAILS(accumulate(rows, 10, a, B));
    a[rows - 1] = a[rows / 2] + 9;
    FAILS(accumulate(rows, 10, a, B));
  }
}
