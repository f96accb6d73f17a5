// Maths calls may change places only if errno ends up the same.
// RUN: %compare -lm 'permute(2,1)' | FileCheck %s
// RUN: %clang -O2 -fno-math-errno -mllvm -motzkin-transform='permute(2,1)' -Rpass=motzkin -c %s \
// RUN:   -o %t.o 2>&1 | FileCheck %s --check-prefix=FREE
// FREE-COUNT-2: remark: rewrote
#include "../Inputs/arrays.h"
#include <errno.h>
#include <math.h>

NEST void roots(int n, double a[][n]) {
  // CHECK: :[[@LINE+1]]:3: remark: rewrote
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      a[i][j] = fmax(sqrt(a[i][j] - 0.5), 0);
}

// The logarithm of 0 is one error and that of -1 another.
NEST void logarithms(int n, double a[][n]) {
  // CHECK: :[[@LINE+1]]:3: remark: {{.*}} is illegal: {{.*}}errno{{.*}}-fno-math-errno
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      a[i][j] = fmax(log(i == n - 1 && j == 0 ? 0 : i == 0 && j == n - 1 ? -1 : a[i][j]), -9);
}

DRIVER int main(void) {
  RUN(doubles, (errno = 0, roots(n, DOUBLES(0)), printf("%d\n", errno)), 0, 1, 5);
  RUN(doubles, (errno = 0, logarithms(n, DOUBLES(0)), printf("%d\n", errno)), 0, 1, 5);
}
