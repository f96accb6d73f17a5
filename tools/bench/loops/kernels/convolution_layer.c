#include "kernels.h"

/* A 3 x 3 layer of a neural network, with one pixel of zero padding. */
void convolution_layer(int channels, int n, float out[channels][n][n],
                       const float in[channels][n][n],
                       const float weights[channels][channels][3][3]) {
  for (int to = 0; to < channels; to++)
    for (int y = 0; y < n; y++)
      for (int x = 0; x < n; x++)
        for (int from = 0; from < channels; from++)
          for (int ky = 0; ky < 3; ky++)
            for (int kx = 0; kx < 3; kx++) {
              int row = y + ky - 1, column = x + kx - 1;
              if (row >= 0 && row < n && column >= 0 && column < n)
                out[to][y][x] += weights[to][from][ky][kx] * in[from][row][column];
            }
}
