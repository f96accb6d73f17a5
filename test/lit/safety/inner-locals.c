// Arrays that nests declare one after the other still share their place in the frame.
// RUN: %compare -motzkin-count-runs auto | FileCheck %s
// RUN: %clang -O3 -Werror -Wframe-larger-than=50000 -c %s -o %t.o
// CHECK-COUNT-3: remark: rewrote
#define CELLS 10000
#include "../Inputs/arrays.h"
#include "../Inputs/runs.h"

enum { N = 100 };

#define STAGE(weight)                                                                              \
  for (int round = 0; round < rounds; round++) {                                                   \
    float scaled[N][N];                                                                            \
    for (int x = 0; x < n; x++)                                                                    \
      for (int y = 0; y < n; y++)                                                                  \
        scaled[y][x] = a[y][x] * weight;                                                           \
    for (int x = 0; x < n; x++)                                                                    \
      for (int y = 0; y < n; y++)                                                                  \
        a[y][x] += scaled[n - 1 - y][x];                                                           \
  }

NEST void stages(int n, int rounds, float a[][N]){STAGE(0.5F) STAGE(0.25F) STAGE(0.125F)}

DRIVER int main(void) {
  RUN(floats, NEW(stages(n, 2, FLOATS(0))), N);
  RUN(floats, OLD(stages(n, 2, FLOATS(0))), 5);
}
