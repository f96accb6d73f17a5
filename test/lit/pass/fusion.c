// Neighbouring loops are fused, with shifts where a later one reads ahead. Lines are tiled in time.
// RUN: %compare -motzkin-count-runs -O3 auto | FileCheck %s
// RUN: %compare -motzkin-count-runs -O3 -march=native auto | FileCheck %s
#define CELLS 4200000
#include "../Inputs/arrays.h"
#include "../Inputs/runs.h"

NEST void sums(int n, double *out, const double *x, const double *y) {
  double first = 0, second = 0, third = 0;
  // CHECK: :[[@LINE+1]]:3: remark: rewrote {{.*}}fused loops
  for (int i = 0; i < n; i++)
    first += x[i];
  for (int i = 0; i < n; i++)
    second += y[i];
  for (int i = 0; i < n; i++)
    third += x[i] * y[i];
  out[0] = first, out[1] = second, out[2] = third;
}

NEST void stages(int n, double out[][n], double between[][n], const double in[][n]) {
  // CHECK: :[[@LINE+1]]:3: remark: rewrote {{.*}}fused loops
  for (int y = 0; y < n; y++)
    for (int x = 1; x < n - 1; x++)
      between[y][x] = in[y][x - 1] + in[y][x + 1];
  for (int y = 1; y < n - 1; y++)
    for (int x = 1; x < n - 1; x++)
      out[y][x] = between[y - 1][x] + between[y + 1][x];
}

// The second loop needs the whole result of the first.
NEST void normalise(int n, double *x) {
  double sum = 0;
  // CHECK-NOT: fused
  for (int i = 0; i < n; i++)
    sum += x[i];
  for (int i = 0; i < n; i++)
    x[i] /= sum;
}

// The bytes would lose most of their lanes to the doubles.
struct planes {
  unsigned char grey[65536], scaled[65536];
  double real[65536];
};

NEST void widths(struct planes *p) {
  for (int i = 0; i < 65536; i++)
    p->scaled[i] = p->grey[i] * 3 + p->grey[i] / 7;
  for (int i = 0; i < 65536; i++)
    p->real[i] = p->scaled[i];
}

NEST void line(int steps, int n, double *a, double *b) {
  // CHECK: :[[@LINE+1]]:3: remark: rewrote {{.*}}blocked time steps
  for (int t = 0; t < steps; t++) {
    for (int i = 1; i < n - 1; i++)
      b[i] = 0.3 * (a[i - 1] + a[i] + a[i + 1]);
    for (int i = 1; i < n - 1; i++)
      a[i] = 0.3 * (b[i - 1] + b[i] + b[i + 1]);
  }
}

DRIVER int main(void) {
  RUN(doubles, NEW(sums(n, DOUBLES(0), DOUBLES(1), DOUBLES(2))), 100001);
  RUN(doubles, NEW(stages(n, DOUBLES(0), DOUBLES(1), DOUBLES(2))), 2047);
  RUN(doubles, OLD(stages(n, DOUBLES(0), DOUBLES(1), DOUBLES(0))), 2047);
  RUN(doubles, OLD(normalise(n, DOUBLES(0))), 100001);
  RUN(doubles, NEW(line(35, n, DOUBLES(0), DOUBLES(1))), 2000003);
}
