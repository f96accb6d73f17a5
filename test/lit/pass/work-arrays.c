// Iterations that reuse an array get copies of their own, if each fills what it reads.
// RUN: %compare -motzkin-count-runs -O3 auto | FileCheck %s
// RUN: %compare -motzkin-count-runs -O3 -march=native auto | FileCheck %s
// RUN: %clang -O3 -mllvm -motzkin-max-heap=0 -Rpass=motzkin -c %s -o %t.o 2>&1 \
// RUN:   | FileCheck %s --allow-empty --check-prefix=NO-HEAP
// NO-HEAP-NOT: work array
#define CELLS 100000
#include "../Inputs/arrays.h"
#include "../Inputs/runs.h"

NEST void solve_columns(int n, double x[][n], const double d[][n]) {
  double upper[n];
  // CHECK: :[[@LINE+1]]:3: remark: rewrote {{.*}}own copies of a work array
  for (int j = 0; j < n; j++) {
    upper[0] = 0.25;
    for (int i = 1; i < n; i++) {
      upper[i] = 1 / (4 + d[i][j] - upper[i - 1]);
      x[i][j] = (x[i][j] - x[i - 1][j]) * upper[i];
    }
    for (int i = n - 2; i >= 0; i--)
      x[i][j] -= upper[i] * x[i + 1][j];
  }
}

// The caller sees the last row's sums.
NEST void multiply_in_place(int n, double a[][n], const double b[][n], double *sums) {
  // CHECK: :[[@LINE+1]]:3: remark: rewrote {{.*}}own copies of a work array{{.*}}vector registers
  for (int i = 0; i < n; i++) {
    for (int j = 0; j < n; j++) {
      sums[j] = 0;
      for (int k = 0; k < n; k++)
        sums[j] += a[i][k] * b[k][j];
    }
    for (int j = 0; j < n; j++)
      a[i][j] = sums[j];
  }
}

// A column reads the last cell of the one before.
NEST void carried(int n, double a[][n], double *line) {
  // CHECK-NOT: :[[@LINE+1]]:3: remark: {{.*}}work array
  for (int j = 0; j < n; j++) {
    line[0] = line[n - 1];
    for (int i = 1; i < n; i++)
      line[i] = a[i][j];
    for (int i = 1; i < n; i++)
      a[i][j] = line[i - 1] + line[i];
  }
}

// The last column does not overwrite what the others leave.
NEST void shrinking(int n, double a[][n], double *line) {
  // CHECK-NOT: :[[@LINE+1]]:3: remark: {{.*}}work array
  for (int j = 0; j < n; j++) {
    for (int i = j; i < n; i++)
      line[i] = a[i][j];
    for (int i = j + 1; i < n; i++)
      a[i][j] = line[i - 1] + line[i];
  }
}

DRIVER int main(void) {
  RUN(doubles, NEW(solve_columns(n, DOUBLES(0), DOUBLES(1))), 128, 203);
  RUN(doubles, NEW(multiply_in_place(n, DOUBLES(0), DOUBLES(1), DOUBLES(2))), 64, 65, 131);
  RUN(doubles, OLD(multiply_in_place(n, DOUBLES(0), DOUBLES(1), DOUBLES(1))), 64);
  RUN(doubles, carried(n, DOUBLES(0), DOUBLES(1)), 203);
  RUN(doubles, shrinking(n, DOUBLES(0), DOUBLES(1)), 203);
}
