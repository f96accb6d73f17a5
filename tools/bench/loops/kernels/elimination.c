#include "kernels.h"

/* Gaussian elimination without pivoting, which leaves the multipliers below the diagonal. */
void elimination(size_t n, double *a) {
  for (size_t pivot = 0; pivot < n; pivot++)
    for (size_t row = pivot + 1; row < n; row++) {
      double factor = a[row * n + pivot] / a[pivot * n + pivot];
      a[row * n + pivot] = factor;
      for (size_t column = pivot + 1; column < n; column++)
        a[row * n + column] -= factor * a[pivot * n + column];
    }
}
