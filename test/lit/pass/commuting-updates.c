// Maxima of one cell commute across statements, though the nest also reads the finished cells.
// RUN: %compare -motzkin-count-runs -O3 auto | FileCheck %s
// RUN: %compare -motzkin-count-runs -O3 -march=native auto | FileCheck %s
// RUN: %compare -DMIXED -motzkin-ignore-sizes -O3 auto 'permute(1,3,2)' | FileCheck %s --check-prefix=MIXED
#define CELLS 50000
#include "../Inputs/arrays.h"
#include "../Inputs/runs.h"

#define MAX(a, b) ((a) >= (b) ? (a) : (b))

NEST void intervals(int n, int best[][n], const int *worth) {
  // CHECK: :[[@LINE+2]]:3: remark: rewrote the loop nest: permute(1,3,2)
  // MIXED: :[[@LINE+1]]:3: remark: {{.*}}'permute(1,3,2)' is illegal
  for (int i = n - 2; i >= 0; i--)
    for (int j = i + 1; j < n; j++) {
      best[i][j] = MAX(best[i][j], best[i][j - 1]);
      if (j > i + 1)
#ifdef MIXED
        best[i][j] += worth[i] == worth[j];
#else
        best[i][j] = MAX(best[i][j], best[i + 1][j - 1] + (worth[i] > worth[j]));
#endif
      for (int k = i + 1; k < j; k++)
        best[i][j] = MAX(best[i][j], best[i][k] + best[k + 1][j]);
    }
}

DRIVER int main(void) { RUN(ints, NEW(intervals(n, INTS(0), INTS(1))), 160, 203); }
