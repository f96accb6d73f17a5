#include "kernels.h"

/* A dense layer: each output is a bias plus the dot product of two rows. */
void matmul_transposed(size_t batch, size_t outputs, size_t inputs, float *restrict y,
                       const float *restrict x, const float *restrict weights,
                       const float *restrict bias) {
  for (size_t row = 0; row < batch; row++)
    for (size_t unit = 0; unit < outputs; unit++) {
      float activation = bias[unit];
      for (size_t k = 0; k < inputs; k++)
        activation += x[row * inputs + k] * weights[unit * inputs + k];
      y[row * outputs + unit] = activation > 0 ? activation : 0;
    }
}
