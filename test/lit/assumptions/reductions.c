// Integer reductions may be reordered, and floating-point ones only if the flags allow it.
// RUN: %both_paths auto | %all_rewritten --check-prefixes=CHECK,EXACT
// RUN: %both_paths -ffast-math auto | %all_rewritten --check-prefixes=CHECK,FAST
#define FILL_ARRAYS fill_ints
#include "Inputs/cases.h"
#include <limits.h>

NEST int sum(int n, const int *a) {
  int total = 0;
  // CHECK: :[[@LINE+1]]:3: remark: rewrote
  for (int j = 0; j < n; j++)
    for (int i = 0; i < n; i++)
      total += a[i * n + j];
  return total;
}

NEST void in_memory(int n, const int *a, int *most, int *parity) {
  // CHECK: :[[@LINE+1]]:3: remark: rewrote
  for (int j = 0; j < n; j++)
    for (int i = 0; i < n; i++) {
      *most = a[i * n + j] > *most ? a[i * n + j] : *most;
      *parity ^= a[i * n + j];
    }
}

NEST unsigned hash(int n, const int *a) {
  unsigned total = 0;
  // CHECK: :[[@LINE+1]]:3: remark: left
  for (int j = 0; j < n; j++)
    for (int i = 0; i < n; i++)
      total = total * 31 + a[i * n + j];
  return total;
}

// Whole numbers, so that each order gives the same bits.
NEST double real_sum(int n, const int *a) {
  double total = 0;
  // EXACT: :[[@LINE+2]]:3: remark: left
  // FAST: :[[@LINE+1]]:3: remark: rewrote
  for (int j = 0; j < n; j++)
    for (int i = 0; i < n; i++)
      total += a[i * n + j];
  return total;
}

// Down the columns no partial sum overflows, but along the array rows one does.
DRIVER static int *with_extremes(int *a) {
  a[0] = a[1] = INT_MAX / 4 * 3;
  a[N] = a[N + 1] = -a[0];
  return a;
}

DRIVER int main(void) {
  int *a = INTS(0), *results = INTS(1);
  HOLDS(printf("%d\n", sum(N, a)));
  HOLDS(printf("%d\n", sum(N, with_extremes(a))));
  HOLDS(in_memory(N, a, results, results + 1));
  FAILS(in_memory(N, a, results, results));
  FAILS(in_memory(N, a, results, a + N * N / 2));
  FAILS(printf("%u\n", hash(N, a)));
#ifdef __FAST_MATH__
  HOLDS(printf("%a\n", real_sum(N, a)));
#else
  FAILS(printf("%a\n", real_sum(N, a)));
#endif
}
