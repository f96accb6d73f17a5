// A cell that stays in a register may be read as one type and written as another.
// RUN: %compare -motzkin-count-runs -motzkin-ignore-sizes \
// RUN:   -motzkin-prefer-register-tiles auto | FileCheck %s
// CHECK-COUNT-3: remark: rewrote {{.*}} in vector registers
#include "../Inputs/arrays.h"
#include "../Inputs/runs.h"

enum { N = 75 };
union word {
  float real;
  unsigned bits;
};

#define PRODUCT(name, statement)                                                                   \
  NEST void name(int n, union word c[restrict][N], float a[restrict][N], float b[restrict][N]) {   \
    for (int i = 0; i < n; i++)                                                                    \
      for (int j = 0; j < n; j++)                                                                  \
        for (int k = 0; k < n; k++)                                                                \
          statement;                                                                               \
  }
PRODUCT(reads_bits, c[i][j].real = (float)(c[i][j].bits >> 24) + a[i][k] * b[k][j])
PRODUCT(writes_bits, c[i][j].bits = 0x3f000000 + (int)(c[i][j].real * a[i][k] * b[k][j] * 999))
PRODUCT(reads_both, c[i][j].real += (float)(c[i][j].bits >> 28) * a[i][k] * b[k][j])

DRIVER int main(void) {
  RUN(floats, NEW(reads_bits(n, FLOATS(0), FLOATS(1), FLOATS(2))), 5, N);
  RUN(floats, NEW(writes_bits(n, FLOATS(0), FLOATS(1), FLOATS(2))), 5, N);
  RUN(floats, NEW(reads_both(n, FLOATS(0), FLOATS(1), FLOATS(2))), 5, N);
}
