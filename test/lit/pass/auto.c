// Each lever of the cost model fires on its kind of loop and keeps every bit, with the target's
// own vectors and with the baseline's, on both sides of the size test.
// RUN: %compare -lm -O3 auto | FileCheck %s
// RUN: %compare -lm -O3 -march=native auto | FileCheck %s
#define CELLS 410000
#include "../Inputs/arrays.h"
#include <math.h>

NEST void product(int n, double c[][n], const double a[][n], const double b[][n]) {
  // CHECK: :[[@LINE+1]]:3: remark: rewrote {{.*}}unroll_jam{{.*}}; blocked in vector registers
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++) {
      double sum = 0;
      for (int k = 0; k < n; k++)
        sum += a[i][k] * b[k][j];
      c[i][j] = 0.7 * c[i][j] + sum;
    }
}

NEST void rows_by_rows(int n, float c[][n], const float a[][n]) {
  // CHECK: :[[@LINE+1]]:3: remark: rewrote {{.*}}blocked in vector registers
  for (int i = 0; i < n; i++)
    for (int j = 0; j <= i; j++)
      for (int k = 0; k < n; k++)
        c[i][j] += a[i][k] * a[j][k] + (float)j;
}

NEST void cholesky(int n, double a[][n]) {
  // CHECK: :[[@LINE+1]]:3: remark: rewrote {{.*}}blocked in vector registers
  for (int i = 0; i < n; i++) {
    for (int j = 0; j < i; j++) {
      for (int k = 0; k < j; k++)
        a[i][j] -= a[i][k] * a[j][k];
      a[i][j] /= a[j][j];
    }
    for (int k = 0; k < i; k++)
      a[i][i] -= a[i][k] * a[i][k];
    a[i][i] = sqrt(a[i][i] + 4 * n);
  }
}

// Rows of the tile read each other's cells next to the diagonal.
NEST void in_place(int n, double b[][n], const double a[][n]) {
  // CHECK: :[[@LINE+1]]:3: remark: rewrote {{.*}}blocked in vector registers
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      for (int k = i + 1; k < n; k++)
        b[i][j] += a[k][i] * b[k][j];
}

NEST void shortest_paths(int n, int next[][n], const int now[][n]) {
  // CHECK: :[[@LINE+1]]:3: remark: rewrote {{.*}}blocked in vector registers
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      for (int k = 0; k < n; k++)
        next[i][j] = now[i][k] + now[k][j] < next[i][j] ? now[i][k] + now[k][j] : next[i][j];
}

NEST void filter(int n, int taps, float *out, const float *in, const float *weights) {
  // CHECK: :[[@LINE+1]]:3: remark: rewrote {{.*}}folded guards into bounds, {{interchanged|blocked in vector}}
  for (int t = 0; t < n; t++) {
    float sum = 0;
    for (int k = 0; k < taps; k++)
      if (t >= k)
        sum += weights[k] * in[t - k];
    out[t] += sum;
  }
}

NEST void columns(int n, float a[][n], const float b[][n]) {
  // CHECK: :[[@LINE+1]]:3: remark: rewrote {{.*}}permute{{.*}}; interchanged loops
  for (int j = 0; j < n; j++) {
    float state = 0;
    for (int i = 0; i < n; i++)
      a[i][j] = state = state * 0.4f + b[i][j];
  }
}

NEST void transpose(int n, float a[][n], const float b[][n]) {
  // CHECK: :[[@LINE+1]]:3: remark: rewrote {{.*}}unroll_jam{{.*}}; blocked for the cache
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      a[j][i] = b[i][j];
}

NEST void forward_substitution(int n, double *x, const double l[][n]) {
  // CHECK: :[[@LINE+1]]:3: remark: rewrote the loop nest: unroll_jam(1,
  for (int i = 0; i < n; i++) {
    for (int j = 0; j < i; j++)
      x[i] -= l[i][j] * x[j];
    x[i] /= l[i][i] + n;
  }
}

NEST void relax(int n, double a[][n]) {
  // CHECK: :[[@LINE+1]]:3: remark: rewrote the loop nest: skew(2,1,2) unroll_jam(1,
  for (int i = 1; i < n - 1; i++)
    for (int j = 1; j < n - 1; j++)
      a[i][j] = (a[i - 1][j + 1] + a[i][j - 1] + a[i + 1][j]) / 3;
}

NEST void closure(int n, int d[][n]) {
  // CHECK: :[[@LINE+1]]:3: remark: rewrote {{.*}}split a loop
  for (int k = 0; k < n; k++)
    for (int i = 0; i < n; i++)
      for (int j = 0; j < n; j++)
        d[i][j] = (d[i][j] + (d[i][k] ^ d[k][j])) & 1023;
}

NEST void diffuse(int steps, int n, float a[][n], float b[][n]) {
  // CHECK: :[[@LINE+1]]:3: remark: rewrote {{.*}}blocked time steps
  for (int t = 0; t < steps; t++) {
    for (int j = 0; j < n; j++)
      a[0][j] = (float)t;
    for (int i = 1; i < n - 1; i++)
      for (int j = 1; j < n - 1; j++)
        b[i][j] = 0.24f * (a[i - 1][j] + a[i + 1][j] + a[i][j - 1] + a[i][j + 1]);
    for (int i = 1; i < n - 1; i++)
      for (int j = 1; j < n - 1; j++)
        a[i][j] = 0.5f * (b[i - 1][j] + b[i + 1][j]);
  }
}

NEST void diffuse_3d(int steps, int n, float a[][n][n], float b[][n][n]) {
  // With narrow vectors it is not bound by memory.
  // CHECK: :[[@LINE+1]]:3: remark: {{rewrote .*(blocked time steps|fused)|.*no legal order}}
  for (int t = 0; t < steps; t++) {
    for (int i = 1; i < n - 1; i++)
      for (int j = 1; j < n - 1; j++)
        for (int k = 1; k < n - 1; k++)
          b[i][j][k] = 0.3f * (a[i + 1][j][k] + a[i][j + 1][k] + a[i][j][k - 1]);
    for (int i = 1; i < n - 1; i++)
      for (int j = 1; j < n - 1; j++)
        for (int k = 1; k < n - 1; k++)
          a[i][j][k] = 0.3f * (b[i - 1][j][k] + b[i][j - 1][k] + b[i][j + 1][k + 1]);
  }
}

NEST void stream(int n, double a[][n], const double b[][n]) {
  // CHECK: :[[@LINE+1]]:3: remark: left the loop nest as it was: no legal order is expected
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      a[i][j] += 2 * b[i][j];
}

NEST void complex_sums(int n, double *y, const double *a, const double *x) {
  // CHECK: :[[@LINE+1]]:3: remark: left the loop nest as it was: no legal order is expected
  for (long i = 0; i < n; i++) {
    double re = 0, im = 0;
    for (long j = 0; j < n; j++) {
      re += a[2 * (n * i + j)] * x[2 * j] - a[2 * (n * i + j) + 1] * x[2 * j + 1];
      im += a[2 * (n * i + j)] * x[2 * j + 1] + a[2 * (n * i + j) + 1] * x[2 * j];
    }
    y[2 * i] += re;
    y[2 * i + 1] += im;
  }
}

#define SIZES 0, 5, 24, 47, 96, 137
DRIVER int main(void) {
  RUN(doubles, product(n, DOUBLES(0), DOUBLES(1), DOUBLES(2)), SIZES, 263);
  RUN(doubles, product(n, DOUBLES(0), DOUBLES(1), DOUBLES(0)), 33);
  RUN(floats, rows_by_rows(n, FLOATS(0), FLOATS(1)), SIZES, 270);
  RUN(doubles, cholesky(n, DOUBLES(0)), SIZES, 270);
  RUN(doubles, in_place(n, DOUBLES(0), DOUBLES(1)), SIZES, 263);
  RUN(ints, shortest_paths(n, INTS(0), INTS(1)), SIZES);
  RUN(floats, filter(n, n % 50, FLOATS(0), FLOATS(1), FLOATS(2)), SIZES, 2077);
  RUN(floats, columns(n, FLOATS(0), FLOATS(1)), SIZES);
  RUN(floats, transpose(n, FLOATS(0), FLOATS(1)), 47, 301);
  RUN(doubles, forward_substitution(n, DOUBLES(0), DOUBLES(1)), SIZES, 301);
  RUN(doubles, relax(n, DOUBLES(0)), SIZES);
  RUN(ints, closure(n, INTS(0)), SIZES);
  RUN(floats, diffuse(n % 13, n, FLOATS(0), FLOATS(1)), 47, 401, 600);
  RUN(floats, diffuse_3d(6, n, FLOATS(0), FLOATS(1)), 9, 74);
  RUN(doubles, stream(n, DOUBLES(0), DOUBLES(1)), 47);
  RUN(doubles, complex_sums(n, DOUBLES(0), DOUBLES(1), DOUBLES(2)), 96);
}
