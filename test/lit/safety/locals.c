// A local that only the new loops use still lives in its function, from one call to the next.
// RUN: %compare -motzkin-count-runs auto
// RUN: %clang -O3 -S -emit-llvm %s -o - | FileCheck %s
// CHECK-LABEL: define {{.*}} @settle(
// CHECK:         alloca [300 x double]
// CHECK-LABEL: define {{.*}} @settle.motzkin(
// CHECK-NOT:     alloca [300 x double]
#include "../Inputs/runs.h"

enum { N = 300 };
static double a[N][N], growth[N];

// Overwrites what a finished call has left on the stack.
__attribute__((optnone, noinline)) static void scribble(void) {
  volatile char bytes[16384];
  for (unsigned k = 0; k < sizeof bytes; k++)
    bytes[k] = 0x55;
}

__attribute__((noinline)) int settle(void) {
  double last[N];
  int round = 0;
  do {
    for (int x = 0; x < N; x++) {
      double total = 0;
      for (int y = 0; y < N; y++)
        total += a[y][x];
      growth[x] = round > 0 ? total - last[x] : 1;
      last[x] = total;
    }
    scribble();
  } while (++round < 9 && growth[N - 1] != 0);
  return round;
}

__attribute__((optnone, noinline)) int main(void) {
  a[5][N - 1] = 3;
  NEW(printf("%d\n", settle()));
}
