// IR that has been through the loop passes, as from another front end or an inlined callee.
// RUN: %plain_clang -O1 -ffp-contract=off -S -emit-llvm %s -o %t.ll
// RUN: %opt -passes=motzkin -motzkin-transform='permute(2,1) tile(4,4)' -pass-remarks=motzkin \
// RUN:   %t.ll -o %t.bc 2>&1 | FileCheck %s
// RUN: %plain_clang %t.ll -o %t.plain && %t.plain > %t.expected
// RUN: %plain_clang %t.bc -o %t.new && %t.new | diff %t.expected -
// CHECK-COUNT-2: rewrote the loop nest
#include "../Inputs/arrays.h"

NEST void triangle(int n, double *a, const double *b) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j <= i; j++)
      a[j * n + i] += b[i * n + j];
}

NEST void rectangle(unsigned long rows, unsigned long columns, double *restrict a) {
  for (unsigned long i = 0; i < rows; i++)
    for (unsigned long j = 0; j < columns; j++)
      a[i * columns + j] *= (double)j;
}

DRIVER int main(void) {
  RUN(doubles, triangle(n, DOUBLES(0), DOUBLES(1)), -1, 0, 1, 4, 9);
  RUN(doubles, rectangle(n, n / 2, DOUBLES(0)), 0, 1, 4, 9);
}
