#include "kernels.h"

/* Solves u x = b in place, for one right-hand side after another. */
void back_substitution(int n, int sides, double x[n][sides], const double u[n][n]) {
  for (int side = 0; side < sides; side++)
    for (int i = n - 1; i >= 0; i--) {
      for (int k = i + 1; k < n; k++)
        x[i][side] -= u[i][k] * x[k][side];
      x[i][side] /= u[i][i];
    }
}
