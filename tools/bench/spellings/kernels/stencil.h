/* One step of diffusion. */
#include "../kernel.h"

#define MEAN(centre, up, down, left, right) ((4 * (centre) + (up) + (down) + (left) + (right)) / 8)
#define POINT(to, from, i, j)                                                                      \
  AT(to, i, j) = MEAN(AT(from, i, j), AT(from, (i) - 1, j), AT(from, (i) + 1, j),                  \
                      AT(from, i, (j) - 1), AT(from, i, (j) + 1))
#define SWEEP(to, from)                                                                            \
  for (INDEX i = 1; i < N - 1; i++)                                                                \
    for (INDEX j = 1; j < N - 1; j++)                                                              \
  POINT(to, from, i, j)
