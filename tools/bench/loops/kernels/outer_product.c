#include "kernels.h"

/* Already at its best: it only streams through the matrix. */
void outer_product(size_t rows, size_t columns, double a[rows][columns], const double x[rows],
                   const double y[columns]) {
  for (size_t i = 0; i < rows; i++) {
    double factor = x[i];
    for (size_t j = 0; j < columns; j++)
      a[i][j] += factor * y[j];
  }
}
