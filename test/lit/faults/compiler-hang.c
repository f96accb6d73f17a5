// Nests whose integer sets are hard, starting with a 5 x 5 convolution with flat subscripts and
// symbolic bounds. Each gets a verdict.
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

// Remainders of one counter, each in a window of its own, as subscripts.
NEST void sample(const int *from, const int *to, unsigned *total, unsigned cube[][128][128]) {
  int x0 = from[0], y0 = from[1], z0 = from[2], x1 = to[0], y1 = to[1], z1 = to[2];
  unsigned sum = 0;
  // CHECK-DAG: :[[@LINE+1]]:3: remark:
  for (int t = 1; t <= 1024; t++) {
    int x = t % 128 + 1, y = 3 * t % 128 + 1, z = 5 * t % 32 + 1;
    if (x >= x0 && x <= x1)
      if (y >= y0 && y <= y1)
        if (z >= z0 && z <= z1)
          sum += cube[z - z0][y - y0][x - x0];
  }
  *total = sum;
}

static int least(int a, int b) { return a < b ? a : b; }

// The conditions under which these loops end have no short form.
NEST void tangled(int n, int p, int q, int r, unsigned *a) {
  // CHECK-DAG: :[[@LINE+1]]:3: remark:
  for (int i = least(4 - r - p, 9 - 100 * q); i < q; i++)
    for (int j = 0; j < q; j += 17)
      for (int k = 0; k < 4097 * p - 2 * i + 1000 * r; k++)
        for (int l = least((100 * p + j) / 5, 16 * n + k); l < (q + 2) >> 1; l += 2)
          for (int m = 0; m < least(4097 * j - 2 * k - 1000 * l, 7 * k - 37 * i - 1000 * q) >> 1;
               m += 3)
            a[m] += k;
}

// CHECK-LABEL: == auto
DRIVER int main(void) {
  unsigned *cells = (unsigned *)grid;
  SWEEP(-1, 17, padded(x, y, cells, cells + 500, cells + 1000))
  SWEEP(-1, 17, unrolled(x, y, cells, cells + 500, cells + 1000))
  SWEEP(0, 6, sample((int[]){x, 4, 6}, (int[]){128, 4 + y, 6}, cells + 2000, (void *)cells))
}
