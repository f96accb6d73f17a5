// The lanes past the end of a row raise no exception that the source does not.
// RUN: %compare -lm -motzkin-count-runs -motzkin-ignore-sizes \
// RUN:   -motzkin-prefer-register-tiles auto | FileCheck %s
// RUN: %compare -lm -motzkin-count-runs -motzkin-ignore-sizes \
// RUN:   -motzkin-prefer-register-tiles -march=native auto | FileCheck %s
// CHECK-COUNT-4: remark: rewrote {{.*}} in vector registers
#include "../Inputs/arrays.h"
#include "../Inputs/runs.h"
#include <fenv.h>

enum { N = 75 };

#define PRODUCT(name, type, size, term)                                                            \
  NEST void name(int n, type c[restrict][N], type a[restrict][N], type b[restrict][N]) {           \
    for (int i = 0; i < size; i++)                                                                 \
      for (int j = 0; j < size; j++)                                                               \
        for (int k = 0; k < size; k++)                                                             \
          c[i][j] += term;                                                                         \
  }
PRODUCT(divides, double, n, a[i][k] / b[k][j])
PRODUCT(divides_floats, float, n, a[i][k] / b[k][j])
PRODUCT(has_constant_size, float, N, a[i][k] / b[k][j])
PRODUCT(scales_by_infinity, double, n, a[i][k] * __builtin_inf() * b[k][j])

// LLVM's own vectorisers divide two floats at a time here, in a register for four.
NEST void mixes_types(int n, double a[restrict][N], double b[restrict][N], double c[restrict][N]) {
  // CHECK: :[[@LINE+1]]:3: remark: rewrote {{.*}} interchanged
  for (int x = 0; x < n; x++)
    for (int y = 0; y < n; y++)
      a[y][x] += (float)b[y][x] / (float)c[y][x];
}

#define RAISED(name, DATA)                                                                         \
  (feclearexcept(FE_ALL_EXCEPT), NEW(name(n, DATA(0), DATA(1), DATA(2))),                          \
   printf("%d\n", fetestexcept(FE_DIVBYZERO | FE_INVALID)))

DRIVER int main(void) {
  RUN(doubles, RAISED(divides, DOUBLES), 1, 3, 13, N);
  RUN(floats, RAISED(divides_floats, FLOATS), 1, 3, 13, N);
  RUN(doubles, RAISED(mixes_types, DOUBLES), 3, N);
  RUN(floats, RAISED(has_constant_size, FLOATS), N);
  RUN(doubles, RAISED(scales_by_infinity, DOUBLES), 1, 3, 13, N);
}
