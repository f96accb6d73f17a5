// Lanes that each walk along an array row: sums in their own order, recurrences and wavefronts.
// DEFINE: %{compare} = %compare -motzkin-count-runs -O3
// RUN: %{compare} auto | FileCheck %s
// RUN: %{compare} -march=native auto | FileCheck %s
// RUN: %{compare} -march=native -motzkin-vector-bytes=32 auto | FileCheck %s
#define CELLS 300000
#include "../Inputs/arrays.h"
#include "../Inputs/runs.h"

NEST void backwards(int n, double y[][n], const double x[][n]) {
  // CHECK: :[[@LINE+1]]:3: remark: rewrote {{.*}}transposed array rows
  for (int i = 0; i < n; i++)
    for (int j = n - 2; j >= 0; j--)
      y[i][j] = 0.9 * y[i][j + 1] + 0.1 * x[i][j];
}

NEST void biquad(int n, float *y, const float *x) {
  // CHECK: :[[@LINE+1]]:3: remark: rewrote {{.*}}transposed array rows
  for (int i = 0; i < n; i++) {
    float last = 0, older = 0;
    for (int j = 2; j < n; j++) {
      float next = 0.3f * x[i * n + j] + 0.2f * x[i * n + j - 2] + 0.4f * last - 0.1f * older;
      y[i * n + j] = next;
      older = last;
      last = next;
    }
  }
}

NEST void tridiagonal(int n, double p[][n], double q[][n], const double d[][n]) {
  // CHECK: :[[@LINE+1]]:3: remark: rewrote {{.*}}transposed array rows
  for (int i = 0; i < n; i++)
    for (int j = 1; j < n; j++) {
      p[i][j] = 1 / (4 - p[i][j - 1]);
      q[i][j] = (d[i][j] - q[i][j - 1]) / (4 - p[i][j - 1]);
    }
}

NEST void relax(int n, float a[][n]) {
  // CHECK: :[[@LINE+1]]:3: remark: rewrote {{.*}}skew{{.*}}transposed array rows
  for (int i = 1; i < n - 1; i++)
    for (int j = 1; j < n - 1; j++)
      a[i][j] = (a[i - 1][j - 1] + a[i - 1][j + 1] + a[i][j - 1] + a[i][j] + a[i + 1][j]) / 5;
}

NEST void warp(int n, float cost[][n], const float *x, const float *y) {
  // CHECK: :[[@LINE+1]]:3: remark: rewrote {{.*}}skew{{.*}}transposed array rows
  for (int i = 1; i < n; i++)
    for (int j = 1; j < n; j++) {
      float least = cost[i - 1][j] < cost[i][j - 1] ? cost[i - 1][j] : cost[i][j - 1];
      least = least < cost[i - 1][j - 1] ? least : cost[i - 1][j - 1];
      cost[i][j] = least + (x[i] - y[j]) * (x[i] - y[j]);
    }
}

NEST void rotate(int n, float a[][n], const float *cosine, const float *sine) {
  // CHECK: :[[@LINE+1]]:3: remark: rewrote {{.*}}transposed array rows
  for (int j = 0; j < n - 1; j++)
    for (int i = 0; i < n; i++) {
      float next = a[i][j + 1];
      a[i][j + 1] = cosine[j] * next - sine[j] * a[i][j];
      a[i][j] = sine[j] * next + cosine[j] * a[i][j];
    }
}

DRIVER int main(void) {
  RUN(floats, NEW(rotate(n, FLOATS(0), FLOATS(1), FLOATS(2))), 513, 531);
  RUN(doubles, NEW(backwards(n, DOUBLES(0), DOUBLES(1))), 256, 257, 303, 531);
  RUN(floats, NEW(biquad(n, FLOATS(0), FLOATS(1))), 256, 258, 303, 531);
  RUN(doubles, NEW(tridiagonal(n, DOUBLES(0), DOUBLES(1), DOUBLES(2))), 256, 257, 303);
  RUN(floats, NEW(relax(n, FLOATS(0))), 256, 258, 303, 531);
  RUN(floats, NEW(warp(n, FLOATS(0), FLOATS(1), FLOATS(2))), 256, 257, 303, 531);
}
