// Nests that look like those which the cost model cures, but would get slower or never run.
// RUN: %clang --target=x86_64-linux-gnu -march=x86-64-v3 -O3 -Rpass=motzkin -Rpass-missed=motzkin \
// RUN:   -fno-caret-diagnostics -c %s -o %t.o 2>&1 | FileCheck %s

#define BAND(name, width)                                                                          \
  void name(int n, int pitch, const double *band, const double *x, double *y) {                    \
    for (int i = 0; i < n; i++)                                                                    \
      for (int j = i; j < i + (width) && j < n; j++)                                               \
        y[i] += band[i * pitch + j - i] * x[j];                                                    \
  }

// CHECK: :[[@LINE+1]]:1: remark: {{.*}}no legal order is expected to be faster
BAND(narrow_band, 20)
// CHECK: :[[@LINE+1]]:1: remark: rewrote the loop nest: unroll_jam(1,
BAND(wide_band, 300)

#define FILTER(name, length)                                                                       \
  void name(int n, double a[][length]) {                                                           \
    for (int i = 0; i < n; i++)                                                                    \
      for (int j = 1; j < n; j++)                                                                  \
        a[i][j] += 0.5 * a[i][j - 1];                                                              \
  }

// CHECK: :[[@LINE+1]]:1: remark: {{.*}}no legal order is expected to be faster
FILTER(short_rows, 30)
// CHECK: :[[@LINE+1]]:1: remark: rewrote {{.*}}unrolled and jammed a recurrence
FILTER(long_rows, 300)

// A step of six is no row, so it says nothing of how long the inner loop is.
void decimate(long n, long taps, double *restrict y, const double *x, const double *weight) {
  // CHECK: :[[@LINE+1]]:3: remark: rewrote
  for (long i = 0; i < n; i++)
    for (long j = 0; j < taps; j++)
      y[i] += x[i * 6 + j] * weight[j];
}

// On a chessboard no step would run all the copies of a jam.
void red_and_black(int n, int colour, double *a) {
  // CHECK: :[[@LINE+1]]:3: remark: {{.*}}no legal order is expected to be faster
  for (int i = 1; i < n - 1; i++)
    for (int j = 1 + ((i + colour) & 1); j < n - 1; j += 2)
      a[i * n + j] = 0.25 * (a[(i - 1) * n + j] + a[(i + 1) * n + j] + a[i * n + j - 1]);
}

#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define CLAMP(x, n) MIN((x) < 0 ? 0 : (x), (n) - 1)

// The interior of so wide a window would be scalar code.
void erode(long h, long w, unsigned char in[restrict][w][4], unsigned char out[restrict][w][4]) {
  // CHECK: :[[@LINE+1]]:3: remark: {{.*}}no legal order is expected to be faster
  for (long y = 0; y < h; y++)
    for (long x = 0; x < w; x++)
      for (long c = 0; c < 4; c++) {
        int least = 255;
        for (long dy = -3; dy <= 3; dy++)
          for (long dx = -3; dx <= 3; dx++)
            least = MIN(least, in[CLAMP(y + dy, h)][CLAMP(x + dx, w)][c]);
        out[y][x][c] = least;
      }
}
