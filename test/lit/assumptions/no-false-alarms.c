// The check passes for nests that only look as if an assumption were false.
// RUN: %both_paths auto | FileCheck %s
#include "Inputs/cases.h"

#define EACH(i, n) for (int i = 0; i < (n); i++)

NEST void initialises_sums(int n, double (*c)[N], double (*a)[N], double (*b)[N]) {
  // CHECK: :[[@LINE+1]]:3: remark: rewrote
  EACH(i, n) {
    double sums[N] = {0};
    EACH(s, n) EACH(k, n) sums[s] += a[i][k] * b[k][s];
    EACH(s, n) c[i][s] = sums[s];
  }
}

// A report after some steps is no error path.
NEST void warms_up(int steps, int quiet, int n, double (*c)[N], double (*a)[N], double (*b)[N]) {
  EACH(t, steps) {
    // CHECK: :[[@LINE+1]]:5: remark: rewrote
    EACH(i, n) EACH(j, n) EACH(k, n) c[i][j] += a[i][k] * b[k][j];
    if (t >= quiet)
      printf("%a\n", c[0][0]);
  }
}

NEST void subtracts_for_remainder(int h, int w, double (*c)[N], double (*a)[N], double (*b)[N]) {
  // CHECK: :[[@LINE+1]]:3: remark: rewrote
  EACH(p, h * w) {
    int i = p / w, j = p - i * w;
    EACH(k, w) c[i][j] += a[i][k] * b[k][j];
  }
}

DRIVER int main(void) {
  HOLDS(initialises_sums(N, DOUBLES(2), DOUBLES(0), DOUBLES(1)));
  HOLDS(warms_up(4, 2, N, DOUBLES(2), DOUBLES(0), DOUBLES(1)));
  HOLDS(subtracts_for_remainder(N, N, DOUBLES(2), DOUBLES(0), DOUBLES(1)));
}
