#include "kernels.h"

/* A five-point filter that copies the border, with the border written as a test. */
void sharpen(int height, int width, int *out, const int *in) {
  for (int y = 0; y < height; y++)
    for (int x = 0; x < width; x++)
      if (y == 0 || x == 0 || y == height - 1 || x == width - 1)
        out[y * width + x] = in[y * width + x];
      else
        out[y * width + x] = 5 * in[y * width + x] - in[(y - 1) * width + x] -
                             in[(y + 1) * width + x] - in[y * width + x - 1] -
                             in[y * width + x + 1];
}
