// Sums of products of bytes and shorts use the target's dot-product instructions, and keep their
// values at any length, in partial tiles, and at the ends of the factors' ranges.
// RUN: %compare -motzkin-count-runs -motzkin-candidate=1 auto | FileCheck %s
// RUN: %compare -motzkin-count-runs -motzkin-candidate=1 -march=native auto | FileCheck %s
// CHECK-COUNT-4: remark: rewrote {{.*}}unroll_jam({{.}},4){{.*}} in vector registers

// DEFINE: %{assemble} = %clang -O2 -ffreestanding -DNO_DRIVER -S %s -o -
// RUN: %{assemble} --target=x86_64-linux-gnu -march=x86-64-v4 | FileCheck %s --check-prefix=X86
// RUN: %{assemble} --target=aarch64-linux-gnu -march=armv8.4-a | FileCheck %s --check-prefix=ARM
// X86-LABEL: {{^}}bytes.motzkin:
// X86-COUNT-16: vpmaddwd {{.*}}, %{{[yz]}}mm
// ARM-LABEL: {{^}}bytes.motzkin:
// ARM-COUNT-16: sdot

#define PRODUCT(name, left, right, term)                                                           \
  __attribute__((noinline)) void name(int m, int n, int depth, unsigned *c, const left *a,         \
                                      const right *b) {                                            \
    for (int i = 0; i < m; i++)                                                                    \
      for (int j = 0; j < n; j++) {                                                                \
        unsigned sum = j;                                                                          \
        for (int k = 0; k < depth; k++)                                                            \
          sum += term;                                                                             \
        c[i * n + j] = sum;                                                                        \
      }                                                                                            \
  }
PRODUCT(bytes, signed char, signed char, a[i * depth + k] * b[j * depth + k])
PRODUCT(mixed, unsigned char, signed char, a[i * depth + k] * b[j * depth + k])
PRODUCT(shorts, short, short, a[i * depth + k] * b[j * depth + k])
PRODUCT(shifted, unsigned char, unsigned char, (a[i * depth + k] - 3) * (b[j * depth + k] - 128))

#ifndef NO_DRIVER
#define CELLS 40000
#include "../Inputs/arrays.h"
#include "../Inputs/runs.h"

DRIVER static void fill_extremes(long cells) {
  for (long k = 0; k < 3; k++)
    for (long cell = 0; cell < cells; cell++)
      storage[k].words[cell] = cell % 3 ? (cell + k) * 0x9E3779B97F4A7C15U : 0x8000800080008000U;
}

#define SHAPES(name)                                                                               \
  RUN(extremes, NEW(name(9, 7, n, INTS(0), INTS(1), INTS(2))), 1, 7, 8, 9, 31, 32, 33, 100, 9001); \
  RUN(extremes, NEW(name(n, n, 70, INTS(0), INTS(1), INTS(2))), 1, 2, 4, 131)

DRIVER int main(void) {
  SHAPES(bytes);
  SHAPES(mixed);
  SHAPES(shorts);
  SHAPES(shifted);
}
#endif
