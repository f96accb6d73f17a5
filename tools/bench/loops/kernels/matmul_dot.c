#include "kernels.h"

/* The textbook matrix product, with a scalar for each dot product. */
void matmul_dot(int rows, int columns, int inner, double c[rows][columns],
                const double a[rows][inner], const double b[inner][columns]) {
  for (int i = 0; i < rows; i++)
    for (int j = 0; j < columns; j++) {
      double sum = 0;
      for (int k = 0; k < inner; k++)
        sum += a[i][k] * b[k][j];
      c[i][j] = sum;
    }
}
