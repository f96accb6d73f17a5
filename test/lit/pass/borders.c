// A guarded filter is split into an interior, where its taps are whole, and borders.
// RUN: %compare -motzkin-count-runs -motzkin-ignore-sizes auto | FileCheck %s
// RUN: %compare -motzkin-count-runs -motzkin-ignore-sizes -march=native auto

// The shipped cost model does so too, and the interior is vector code without masks.
// RUN: %clang --target=x86_64-linux-gnu -ffreestanding -DNO_DRIVER -O3 -S -emit-llvm %s -o - \
// RUN:   | FileCheck %s --check-prefix=CODE
// CODE-LABEL: define internal {{.*}} @dilate.motzkin(
// CODE:         call <16 x i8> @llvm.umax
// CODE-LABEL: define internal {{.*}} @blur.motzkin(
// CODE:         fadd <4 x float>

__attribute__((noinline)) void dilate(int h, int w, unsigned char out[restrict h][w],
                                      unsigned char in[restrict h][w]) {
  // CHECK: :[[@LINE+1]]:3: remark: rewrote {{.*}} split off the borders
  for (int y = 0; y < h; y++)
    for (int x = 0; x < w; x++) {
      unsigned char most = 0;
      for (int d = -2; d <= 2; d++)
        if (x + d >= 0 && x + d < w)
          most = in[y][x + d] > most ? in[y][x + d] : most;
      out[y][x] = most;
    }
}

// The window is lopsided, and the order of its sum shows in the bits.
__attribute__((noinline)) void blur(int h, int w, float out[restrict h][w],
                                    float in[restrict h][w]) {
  // CHECK: :[[@LINE+1]]:3: remark: rewrote {{.*}} split off the borders
  for (int y = 0; y < h; y++)
    for (int x = 0; x < w; x++) {
      float sum = 0;
      for (int dy = -1; dy <= 1; dy++)
        for (int dx = -3; dx <= 1; dx++) {
          if (y + dy < 0 || y + dy >= h || x + dx < 0 || x + dx >= w)
            continue;
          sum += in[y + dy][x + dx];
        }
      out[y][x] = sum;
    }
}

// So deep a window would take LLVM's vectoriser many seconds.
// RUN: %clang -O3 -ffreestanding -DNO_DRIVER -DDEEP -Rpass=motzkin -c %s -o %t.o 2>&1 \
// RUN:   | FileCheck %s --implicit-check-not="split off"
#ifdef DEEP
#define ALL(i) for (int i = 0; i < n; i++)
#define NEAR(d) for (int d = -1; d <= 1; d++)
#define IS_INSIDE(i) (i >= 0 && i < n)
void deep(int n, float out[restrict n][n][n][n], float in[restrict n][n][n][n]) {
  ALL(i) ALL(j) ALL(k) ALL(l) {
    float sum = 0;
    NEAR(a) NEAR(b) NEAR(c) NEAR(d) {
      if (IS_INSIDE(i + a) && IS_INSIDE(j + b) && IS_INSIDE(k + c) && IS_INSIDE(l + d))
        sum += in[i + a][j + b][k + c][l + d];
    }
    out[i][j][k][l] = sum;
  }
}
#endif

#ifndef NO_DRIVER
#include "../Inputs/arrays.h"
#include "../Inputs/runs.h"

// In the smallest images the borders meet.
DRIVER int main(void) {
  for (int h = 1; h < 6; h++) {
    RUN(floats, NEW(dilate(h, n, INTS(0), INTS(1))), 1, 2, 3, 4, 5, 6, 40, 333);
    RUN(floats, NEW(blur(h, n, FLOATS(0), FLOATS(1))), 1, 2, 3, 4, 5, 6, 40, 333);
  }
}
#endif
