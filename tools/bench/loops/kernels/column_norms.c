#include "kernels.h"

/* The squared length of each column of a row-major matrix. */
void column_norms(size_t rows, size_t columns, double *norms, const double *a) {
  for (size_t j = 0; j < columns; j++) {
    norms[j] = 0;
    for (size_t i = 0; i < rows; i++)
      norms[j] += a[i * columns + j] * a[i * columns + j];
  }
}
