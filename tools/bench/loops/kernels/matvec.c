#include "kernels.h"

/* A matrix times a vector: one chain of additions for each row. */
void matvec(int rows, int columns, double *y, const double *a, const double *x) {
  for (int i = 0; i < rows; i++) {
    double sum = 0;
    for (int j = 0; j < columns; j++)
      sum += a[i * columns + j] * x[j];
    y[i] = sum;
  }
}
