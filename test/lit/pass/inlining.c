// Nests whose loops come from more than one function.
// RUN: %compare keep | FileCheck %s
// RUN: %clang -O2 -mllvm -motzkin-transform='permute(2,1)' -Rpass-missed=motzkin -Rpass=motzkin -c \
// RUN:   %s -o %t.o 2>&1 | FileCheck %s --check-prefix=PERMUTE
#include "../Inputs/arrays.h"

static void add_row(int n, double *to, const double *from) {
  // CHECK-DAG: :[[@LINE+1]]:3: remark: {{.*}}left for the loop nests that inline its function
  for (int j = 0; j < n; j++)
    to[j] += from[j];
}

NEST void add_triangle(int n, double *to, const double *from) {
  // PERMUTE-DAG: :[[@LINE+2]]:3: remark: rewrote
  // CHECK-DAG: :[[@LINE+1]]:3: remark: rewrote
  for (int i = 0; i < n; i++)
    add_row(i, to + i * n, from + i * n);
}

// Each copy is judged by itself.
__attribute__((always_inline)) static inline void shift(int n, double *restrict a, int lean) {
  // PERMUTE-DAG: :[[@LINE+2]]:3: remark: {{.*}}is illegal
  // PERMUTE-DAG: :[[@LINE+1]]:3: remark: rewrote
  for (int i = 1; i < n; i++)
    for (int j = 1; j < n - 1; j++)
      a[i * n + j] += a[(i - 1) * n + j + lean];
}

NEST void leaning_right(int n, double *a) { shift(n, a, 1); }
NEST void leaning_left(int n, double *a) { shift(n, a, -1); }

DRIVER int main(void) {
  RUN(doubles, add_triangle(n, DOUBLES(0), DOUBLES(1)), 0, 1, 9);
  RUN(doubles, (leaning_right(n, DOUBLES(0)), leaning_left(n, DOUBLES(1))), 0, 1, 9);
}
