// A temporary that only the nest uses shrinks to the array rows in use, and no other array does.
// RUN: %compare -motzkin-count-runs -motzkin-ignore-sizes auto | FileCheck %s
// RUN: %compare -motzkin-count-runs -motzkin-ignore-sizes -march=native auto | FileCheck %s
#define CELLS 40000
#include "../Inputs/arrays.h"
#include "../Inputs/runs.h"
#include <stdlib.h>

#define ACROSS(cell)                                                                               \
  for (int y = 0; y < n; y++)                                                                      \
    for (int x = 1; x < n - 1; x++)                                                                \
      cell = in[y * n + x - 1] + in[y * n + x + 1];
#define DOWN(above, below)                                                                         \
  for (int y = 2; y < n - 2; y++)                                                                  \
    for (int x = 1; x < n - 1; x++)                                                                \
      out[y * n + x] = above - below;
#define STAGES ACROSS(t[y * n + x]) DOWN(t[(y - 2) * n + x], t[(y + 2) * n + x])

NEST void on_heap(int n, double *out, const double *in) {
  double *t = malloc(sizeof(double) * n * n);
  // CHECK: :[[@LINE+1]]:3: remark: rewrote {{.*}}fused loops, shrank a temporary array
  STAGES
  free(t);
}

NEST void on_stack(int n, double *out, const double *in) {
  double t[200][200];
  // CHECK: :[[@LINE+1]]:3: remark: rewrote {{.*}}fused loops, shrank a temporary array
  ACROSS(t[y][x]) DOWN(t[y - 2][x], t[y + 2][x])
}

// CHECK-NOT: shrank
NEST void is_read_later(int n, double *out, const double *in) {
  double *t = malloc(sizeof(double) * n * n);
  STAGES
  out[0] = t[n * n - 2];
  free(t);
}

NEST void starts_as_zeros(int n, double *out, const double *in) {
  double *t = calloc(n * n, sizeof(double));
  ACROSS(t[y * n + x]) DOWN(t[(y - 2) * n + x - 1], t[(y + 2) * n + x]) free(t);
}

DRIVER static int again(int round) { return printf("round\n") && round < 2; }

NEST void outlives_a_run(int n, double *out, const double *in) {
  double *t = malloc(sizeof(double) * n * n);
  for (int round = 0; again(round); round++) {
    STAGES
  }
  free(t);
}

DRIVER int main(void) {
  RUN(doubles, NEW(on_heap(n, DOUBLES(0), DOUBLES(1))), 5, 37, 200);
  RUN(doubles, NEW(on_stack(n, DOUBLES(0), DOUBLES(1))), 5, 37, 200);
  RUN(doubles, NEW(is_read_later(n, DOUBLES(0), DOUBLES(1))), 37);
  RUN(doubles, NEW(starts_as_zeros(n, DOUBLES(0), DOUBLES(1))), 37);
  RUN(doubles, NEW(outlives_a_run(n, DOUBLES(0), DOUBLES(1))), 37);
}
