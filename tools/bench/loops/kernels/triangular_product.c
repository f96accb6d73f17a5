#include "kernels.h"

/* The product of two lower triangular matrices. */
void triangular_product(long n, double *c, const double *a, const double *b) {
  for (long i = 0; i < n; i++)
    for (long j = 0; j <= i; j++)
      for (long k = j; k <= i; k++)
        c[i * n + j] += a[i * n + k] * b[k * n + j];
}
