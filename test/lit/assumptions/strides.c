// Strides, steps and dilations that are known at run time have their usual values, or a second set.
// RUN: %both_paths auto | %all_rewritten
// CHECK-COUNT-4: remark: rewrote
#include "Inputs/cases.h"

struct view {
  double *cells;
  long down, across;
};
#define AT(v, i, j) (v).cells[(i) * (v).down + (j) * (v).across]
#define VIEW(...) ((struct view){__VA_ARGS__})

NEST void product(int n, struct view c, struct view a, struct view b) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      for (int k = 0; k < n; k++)
        AT(c, i, j) += AT(a, i, k) * AT(b, k, j);
}

NEST void convolve(int n, int taps, int step, int dilation, int width, double *out,
                   const double *in, const double *weights) {
  for (int y = 0; y < n; y++)
    for (int x = 0; x < n; x++)
      for (int u = 0; u < taps; u++)
        for (int v = 0; v < taps; v++)
          out[y * n + x] += weights[u * taps + v] *
                            in[(y * step + u * dilation) * width + x * step + v * dilation];
}

NEST void pitched(int n, long pitch, char *image) {
  for (int x = 0; x < n; x++)
    for (int y = 1; y < n; y++)
      ((double *)(image + y * pitch))[x] += 0.5 * ((double *)(image + (y - 1) * pitch))[x];
}

NEST void interleaved(int n, int width, double *image) {
  for (int x = 0; x < n; x++)
    for (int y = 1; y < n; y++)
      for (int channel = 0; channel < 3; channel++)
        image[(y * width + x) * 3 + channel] += 0.5 * image[((y - 1) * width + x) * 3 + channel];
}

DRIVER int main(void) {
  struct view a = {A, N, 1}, b = {B, N + 2, 1};
  HOLDS(product(N, VIEW(C, N, 1), a, b));
  HOLDS(product(N, VIEW(C, 1, N), VIEW(A, 1, N), VIEW(B, 1, N)));
  FAILS(product(N, VIEW(C, 2 * N, 2), a, b));
  FAILS(product(N, VIEW(C, N, 0), a, b));
  FAILS(product(N, VIEW(C + N, N, -1), a, b));
  FAILS(product(N, VIEW(C, 0, 1), a, b));
  FAILS(product(N, VIEW(C, N - 1, 1), a, b));
  FAILS(product(N, a, a, b));

  HOLDS(convolve(N, 3, 1, 1, 70, C, A, B));
  HOLDS(convolve(N, 3, 2, 1, 70, C, A, B));
  FAILS(convolve(N, 3, 3, 1, 70, C, A, B));
  FAILS(convolve(N, 3, 0, 1, 70, C, A, B));
  FAILS(convolve(N, 3, 1, 2, 70, C, A, B));
  FAILS(convolve(N, 3, 1, 1, 70, A, A, B));

  HOLDS(pitched(N, (N + 1) * sizeof(double), DOUBLES(0)));
  FAILS(pitched(N, (N - 1) * sizeof(double), DOUBLES(0)));
  FAILS(pitched(N, 0, DOUBLES(0)));

  HOLDS(interleaved(N, N, A));
  FAILS(interleaved(N, N - 1, A));
}
