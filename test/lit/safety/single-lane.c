// The last lane of a partial tile may run alone, and use a counter as data.
// RUN: %compare -motzkin-count-runs -motzkin-ignore-sizes -motzkin-prefer-register-tiles auto
// RUN: %compare -motzkin-count-runs -motzkin-ignore-sizes -motzkin-prefer-register-tiles \
// RUN:   -march=native auto
#include "../Inputs/arrays.h"
#include "../Inputs/runs.h"

NEST void adds_odd_numbers(unsigned m, unsigned n, double *a) {
  for (unsigned i = 0; i < m; i++)
    for (unsigned j = 1; j < n + 1; j += 2)
      if (j != n - 1)
        a[i] += j;
}

DRIVER int main(void) { RUN(doubles, NEW(adds_odd_numbers(5, n, DOUBLES(0))), 1, 3, 4, 5); }
