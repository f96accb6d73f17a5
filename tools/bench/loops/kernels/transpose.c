#include "kernels.h"

/* One of the two arrays is walked across its rows, whatever the loop order. */
void transpose(unsigned rows, unsigned columns, float *restrict out, const float *restrict in) {
  for (unsigned i = 0; i < rows; i++)
    for (unsigned j = 0; j < columns; j++)
      out[j * rows + i] = in[i * columns + j];
}
