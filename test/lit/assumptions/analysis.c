// -Rpass-analysis=motzkin shows the run-time check in the source's terms.
// RUN: %clang -O2 -fno-discard-value-names -Rpass-analysis=motzkin -fno-caret-diagnostics -c %s \
// RUN:   -o %t.o 2>&1 | grep 'run-time check:' | FileCheck %s
// RUN: %clang -O2 -fno-discard-value-names -Rpass=motzkin -Rpass-missed=motzkin -c %s -o %t.o 2>&1 \
// RUN:   | not grep 'run-time check:'
#include <stdlib.h>

void checked(int n, int rows, int length, double *a, const double *b) {
  // CHECK: :[[@LINE+4]]:3: remark: the run-time check:
  // CHECK-DAG: check: {{[^;]*}}rows
  // CHECK-DAG: shape: {{[^;]*}}length
  // CHECK-DAG: no overlap: {{a, b|b, a}}
  for (int j = 0; j < n; j++)
    for (int i = 0; i < n; i++) {
      if (i >= rows)
        abort();
      a[i * length + j] += b[i * length + j];
    }
}

void strided(int n, long down, long across, double *a) {
  // CHECK: :[[@LINE+1]]:3: remark: the run-time check: {{.*}}stride: {{[a-z0-9]+}} == 1; shape: down >= n
  for (int j = 0; j < n; j++)
    for (int i = 0; i < n; i++)
      a[i * down + j * across] += 1;
}

void table(int n, double **a) {
  // CHECK: :[[@LINE+1]]:3: remark: the run-time check: {{.*}}no overlap: the rows of a
  for (int j = 0; j < n; j++)
    for (int i = 0; i < n; i++)
      a[i][j] += 1;
}
