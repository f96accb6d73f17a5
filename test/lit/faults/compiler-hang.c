// A 5 x 5 convolution with flat subscripts and symbolic bounds. Each nest gets a verdict.
// RUN: %compare keep auto 'tile(8,8)' 'permute(3,4,1,2)' | FileCheck %s
// CHECK-LABEL: == keep
#include "../Inputs/grid.h"

NEST void padded(int height, int width, unsigned *out, const unsigned *in, const unsigned *taps) {
  // CHECK-DAG: :[[@LINE+1]]:3: remark: {{.*}}[-Rpass=motzkin]
  for (int y = 0; y < height; y++)
    for (int x = 0; x < width; x++)
      for (int dy = -2; dy <= 2; dy++)
        for (int dx = -2; dx <= 2; dx++)
          if (y + dy >= 0 && y + dy < height && x + dx >= 0 && x + dx < width)
            out[y * width + x] += in[(y + dy) * width + x + dx] * taps[(dy + 2) * 5 + dx + 2];
}

#define TAP(dy, dx) (in[(y + (dy)) * width + x + (dx)] * taps[(dy) * 5 + (dx)])
#define ROW(dy) (TAP(dy, 0) + TAP(dy, 1) + TAP(dy, 2) + TAP(dy, 3) + TAP(dy, 4))

NEST void unrolled(int height, int width, unsigned *out, const unsigned *in, const unsigned *taps) {
  // CHECK-DAG: :[[@LINE+1]]:3: remark:
  for (int y = 0; y < height - 4; y++)
    for (int x = 0; x < width - 4; x++)
      out[y * width + x] = ROW(0) + ROW(1) + ROW(2) + ROW(3) + ROW(4);
}

// CHECK-LABEL: == auto
DRIVER int main(void) {
  unsigned *cells = (unsigned *)grid;
  SWEEP(-1, 17, padded(x, y, cells, cells + 500, cells + 1000))
  SWEEP(-1, 17, unrolled(x, y, cells, cells + 500, cells + 1000))
}
