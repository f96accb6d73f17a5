// A call of sqrt that may set errno keeps LLVM's loop scalar. Ours sets it once, afterwards.
// RUN: %compare -lm -motzkin-count-runs -O3 auto | FileCheck %s
// RUN: %clang --target=x86_64-linux-gnu -O3 -S -emit-llvm -DKERNEL_ONLY %s -o - | FileCheck %s --check-prefix=IR
// IR: call {{.*}}@llvm.sqrt.v2f64
double sqrt(double);

__attribute__((noinline)) void roots(int n, double *y, const double *x, double offset) {
  // CHECK: :[[@LINE+1]]:3: remark: rewrote {{.*}}set errno for square roots after the loop
  for (int i = 0; i < n; i++)
    y[i] = sqrt(x[i] + offset) > 0.5;
}

#ifndef KERNEL_ONLY
#include "../Inputs/arrays.h"
#include "../Inputs/runs.h"
#include <errno.h>

DRIVER int main(void) {
  errno = EINTR;
  RUN(doubles, NEW(roots(n, DOUBLES(0), DOUBLES(1), 0)), 64, 203);
  printf("errno %d\n", errno);
  RUN(doubles, NEW(roots(n, DOUBLES(0), DOUBLES(1), -0.02)), 203);
  printf("errno %d\n", errno);
}
#endif
