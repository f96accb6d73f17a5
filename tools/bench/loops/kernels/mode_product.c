#include "kernels.h"

/* A tensor times a matrix, along the tensor's first index. */
void mode_product(int n, double out[n][n][n], const double tensor[n][n][n],
                  const double factor[n][n]) {
  for (int a = 0; a < n; a++)
    for (int b = 0; b < n; b++)
      for (int c = 0; c < n; c++)
        for (int k = 0; k < n; k++)
          out[a][b][c] += factor[a][k] * tensor[k][b][c];
}
