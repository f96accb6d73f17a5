// A call of sqrt that may set errno keeps LLVM's loop scalar. Ours sets it once, afterwards.
// RUN: %compare -lm -motzkin-count-runs -O3 auto | FileCheck %s
// RUN: %clang --target=x86_64-linux-gnu -O3 -S -emit-llvm -DKERNEL_ONLY %s -o - | FileCheck %s --check-prefix=IR
// IR: call {{.*}}@llvm.sqrt.v2f64
double sqrt(double);

__attribute__((noinline)) void roots(int n, double *y, const double *x, double offset) {
  // CHECK: :[[@LINE+1]]:3: remark: rewrote {{.*}}set errno for square roots after the loop
  for (int i = 0; i < n; i++)
    y[i] = __builtin_fabs(sqrt(x[i] + offset));
}

#ifndef KERNEL_ONLY
#include "../Inputs/arrays.h"
#include "../Inputs/runs.h"
#include <errno.h>
#include <fenv.h>

DRIVER int main(void) {
  errno = EINTR;
  RUN(doubles, NEW(roots(n, DOUBLES(0), DOUBLES(1), 0)), 64, 203);
  printf("errno %d\n", errno);
  RUN(doubles, NEW(roots(n, DOUBLES(0), DOUBLES(1), -0.02)), 203);
  printf("errno %d\n", errno);

  // A NaN passes through quietly.
  storage[1].doubles[70] = __builtin_nan("");
  feclearexcept(FE_ALL_EXCEPT);
  NEW(roots(203, DOUBLES(0), DOUBLES(1), 0));
  printf("invalid %d\n", fetestexcept(FE_INVALID));
}
#endif
