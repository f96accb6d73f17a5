#include "kernels.h"

/* Applies Householder reflections, stored below the diagonal of v, to the columns of a. */
void reflections(int n, float a[restrict n][n], const float v[restrict n][n],
                 const float scale[restrict n]) {
  for (int k = 0; k < n; k++)
    for (int j = 0; j < n; j++) {
      float along = 0;
      for (int i = k; i < n; i++)
        along += v[i][k] * a[i][j];
      along *= scale[k];
      for (int i = k; i < n; i++)
        a[i][j] -= along * v[i][k];
    }
}
