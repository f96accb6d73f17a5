#include "kernels.h"

/* Already at its best: one pass, with unit stride. */
void scaled_sum(int rows, int columns, float scale, float *restrict y, const float *restrict x) {
  for (int i = 0; i < rows; i++)
    for (int j = 0; j < columns; j++)
      y[i * columns + j] += scale * x[i * columns + j];
}
