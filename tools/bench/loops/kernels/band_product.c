#include "kernels.h"

#define MIN(x, y) ((x) < (y) ? (x) : (y))
#define MAX(x, y) ((x) > (y) ? (x) : (y))

/* A band matrix, stored by diagonals, times a dense one. */
void band_product(int n, int width, double *c, const double *band, const double *b) {
  int diagonals = 2 * width + 1;
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      for (int k = MAX(0, i - width); k <= MIN(n - 1, i + width); k++)
        c[i * n + j] += band[i * diagonals + k - i + width] * b[k * n + j];
}
