#include "kernels.h"

/* Explicit time steps, each computed into a scratch grid and copied back. */
void diffusion_2d(int steps, int height, int width, double rate, double *grid, double *next) {
  for (int t = 0; t < steps; t++) {
    for (int y = 1; y < height - 1; y++)
      for (int x = 1; x < width - 1; x++) {
        int at = y * width + x;
        double around = grid[at - 1] + grid[at + 1] + grid[at - width] + grid[at + width];
        next[at] = grid[at] + rate * (around - 4 * grid[at]);
      }
    for (int y = 1; y < height - 1; y++)
      for (int x = 1; x < width - 1; x++)
        grid[y * width + x] = next[y * width + x];
  }
}
