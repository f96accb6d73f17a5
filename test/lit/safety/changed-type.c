// A store may give a new type to a cell that has been read, so types alone do not part two arrays.
// RUN: %compare -motzkin-count-runs auto
#include "../Inputs/runs.h"
#include <stdlib.h>

enum { N = 200 };

__attribute__((noinline)) void add_columns(int n, float *totals, const int *counts) {
  for (int x = 0; x < n; x++) {
    float total = 0;
    for (int y = 0; y < n; y++)
      total += counts[y * n + x];
    totals[x] = total;
  }
}

__attribute__((optnone, noinline)) int main(void) {
  int *counts = malloc(N * N * sizeof *counts);
  float apart[N], *in_place = (float *)counts;
  for (int k = 0; k < N * N; k++)
    counts[k] = k % 11 + 1;
  NEW(add_columns(N, apart, counts));
  OLD(add_columns(N, in_place, counts));
  printf("%g %g\n", apart[7], in_place[7]);
  free(counts);
}
