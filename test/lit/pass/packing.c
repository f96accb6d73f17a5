// Packed products keep their bits in each transposition, at odd, thin and tile-crossing sizes, and
// with buffers on the stack, on the heap or not at all.
// DEFINE: %{run} = %compare -motzkin-count-runs -motzkin-ignore-sizes
// RUN: %{run} auto | FileCheck %s
// RUN: %{run} -march=native -motzkin-l1-bytes=2048 -motzkin-l2-bytes=8192 auto | FileCheck %s
// RUN: %{run} -motzkin-max-heap=0 auto | FileCheck %s --check-prefix=NONE --implicit-check-not=packed
// CHECK-COUNT-4: remark: rewrote {{.*}} in vector registers, packed an operand
// NONE-COUNT-4: remark: rewrote
#define CELLS 40000
#include "../Inputs/arrays.h"
#include "../Inputs/runs.h"

#define PRODUCT(name, type, left, right)                                                           \
  NEST void name(int m, int n, int depth, type *c, const type *a, const type *b) {                 \
    for (int i = 0; i < m; i++)                                                                    \
      for (int j = 0; j < n; j++)                                                                  \
        for (int k = 0; k < depth; k++)                                                            \
          c[i * n + j] += a[left] * b[right];                                                      \
  }
PRODUCT(plain, double, i *depth + k, k *n + j)
PRODUCT(dense_layer, float, i *depth + k, j *depth + k)
PRODUCT(left_transposed, float, k *m + i, k *n + j)
PRODUCT(both_transposed, double, k *m + i, j *depth + k)

#define SHAPES(name, member, DATA)                                                                 \
  RUN(member, NEW(name(n, n, n, DATA(0), DATA(1), DATA(2))), 1, 7, 16, 33, 131);                   \
  RUN(member, NEW(name(n, 190, 67, DATA(0), DATA(1), DATA(2))), 1, 3);                             \
  RUN(member, NEW(name(190, n, 67, DATA(0), DATA(1), DATA(2))), 1, 3);                             \
  RUN(member, NEW(name(17, 19, n, DATA(0), DATA(1), DATA(2))), 1, 2100);                           \
  RUN(member, OLD(name(n, n, n, DATA(0), DATA(1), DATA(0))), 33)

DRIVER int main(void) {
  SHAPES(plain, doubles, DOUBLES);
  SHAPES(dense_layer, floats, FLOATS);
  SHAPES(left_transposed, floats, FLOATS);
  SHAPES(both_transposed, doubles, DOUBLES);
}
