#include "kernels.h"

/* Crout's factorisation, a column of l and then a row of u at a time. */
void lu_crout(int n, double l[n][n], double u[n][n], const double a[n][n]) {
  for (int step = 0; step < n; step++) {
    for (int row = step; row < n; row++) {
      double sum = 0;
      for (int k = 0; k < step; k++)
        sum += l[row][k] * u[k][step];
      l[row][step] = a[row][step] - sum;
    }
    for (int column = step; column < n; column++) {
      double sum = 0;
      for (int k = 0; k < step; k++)
        sum += l[step][k] * u[k][column];
      u[step][column] = (a[step][column] - sum) / l[step][step];
    }
  }
}
