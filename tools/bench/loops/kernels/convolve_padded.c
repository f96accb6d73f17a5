#include "kernels.h"

/* A square filter on an image that is taken as zero outside. */
void convolve_padded(int height, int width, int radius, float *restrict out,
                     const float *restrict in, const float *restrict filter) {
  int side = 2 * radius + 1;
  for (int y = 0; y < height; y++)
    for (int x = 0; x < width; x++) {
      float sum = 0;
      for (int dy = -radius; dy <= radius; dy++)
        for (int dx = -radius; dx <= radius; dx++) {
          if (y + dy < 0 || y + dy >= height || x + dx < 0 || x + dx >= width)
            continue;
          sum += filter[(dy + radius) * side + dx + radius] * in[(y + dy) * width + x + dx];
        }
      out[y * width + x] = sum;
    }
}
