// An illegal recipe is refused with the name of the array in conflict, with and without -g.
// RUN: %clang -O2 -mllvm -motzkin-transform='permute(2,1)' -Rpass-missed=motzkin -c %s -o %t.o \
// RUN:   -fno-caret-diagnostics 2>&1 | FileCheck %s
// RUN: %clang -O2 -g -mllvm -motzkin-transform='permute(2,1)' -Rpass-missed=motzkin -c %s -o %t.o \
// RUN:   -fno-caret-diagnostics 2>&1 | FileCheck %s
// RUN: not %clang -O2 -mllvm -motzkin-transform='tile(4,)' -c %s -o %t.o 2>&1 \
// RUN:   | FileCheck %s --check-prefix=SYNTAX
// SYNTAX: -motzkin-transform option: {{.*}}, at column 8 of 'tile(4,)'

void two_arrays(int n, double harmless[restrict n][n], double wave[restrict n][n]) {
  // CHECK: :[[@LINE+1]]:3: remark: {{.*}}'permute(2,1)' is illegal: {{.*}} on array 'wave'
  for (int i = 1; i < n; i++)
    for (int j = 0; j < n - 1; j++) {
      harmless[i][j] = harmless[i - 1][j] + 1;
      wave[i][j] = wave[i - 1][j + 1] + harmless[i][j];
    }
}

double table[100][100];

void global(int n) {
  // CHECK: :[[@LINE+1]]:3: remark: {{.*}} is illegal: {{.*}} on array 'table'
  for (int i = 1; i < n; i++)
    for (int j = 0; j < n - 1; j++)
      table[i][j] = table[i - 1][j + 1];
}

double sum(int n, const double a[n][n]) {
  double total = 0;
  // CHECK: :[[@LINE+1]]:3: remark: {{.*}} is illegal: {{.*}} on {{.*}}variable
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      total += a[i][j];
  return total;
}

void shallow(int n, double *a) {
  // CHECK: :[[@LINE+1]]:3: remark: {{.*}}step 1 of 'permute(2,1)' names a loop that is not there
  for (int i = 0; i < n; i++)
    a[i] *= 2;
}
// CHECK-NOT: remark
