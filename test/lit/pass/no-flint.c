// REQUIRES: flint-2.9
// FLINT is loaded only when a nest needs it, so LazyFlint.c must list each function that is called.
// RUN: rm -rf %t && mkdir %t && touch %t/libflint.so.17
// RUN: env LD_LIBRARY_PATH=%t %clang -O2 -c %s -o %t.o
// RUN: not env LD_LIBRARY_PATH=%t %clang -O2 -DNEEDS_PLAN -c %s -o %t.o 2>&1 | FileCheck %s
// CHECK: Motzkin cannot load FLINT: {{.*}}libflint.so.17

void halve(int n, double a[n][n]) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j <= i; j++)
#ifdef NEEDS_PLAN
      a[j][i] *= 0.5;
#else
      a[i][j] *= 0.5;
#endif
}
