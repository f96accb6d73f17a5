#include "kernels.h"

#include <math.h>

/* Cholesky's factorisation, one column at a time, into a separate matrix. */
void cholesky_columns(int n, double *restrict l, const double *restrict a) {
  for (int j = 0; j < n; j++)
    for (int i = j; i < n; i++) {
      double rest = a[i * n + j];
      for (int k = 0; k < j; k++)
        rest -= l[i * n + k] * l[j * n + k];
      l[i * n + j] = i == j ? sqrt(rest) : rest / l[j * n + j];
    }
}
