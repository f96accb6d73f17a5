#include "kernels.h"

/* A band matrix in full storage times a vector, with the band written as a test. */
void band_guarded(int n, int below, int above, float y[restrict n], const float a[restrict n][n],
                  const float x[restrict n]) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      if (j >= i - below && j <= i + above)
        y[i] += a[i][j] * x[j];
}
