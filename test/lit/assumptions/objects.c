// A size in an object has the type of the elements, so a store might change it.
// RUN: %both_paths auto | %all_rewritten
// CHECK-COUNT-2: remark: rewrote
#define FILL_ARRAYS fill_ints
#include "Inputs/cases.h"

struct image {
  unsigned height, width;
  unsigned *pixels;
};

NEST void product(struct image *c, const struct image *a, const struct image *b) {
  for (unsigned i = 0; i < c->height; i++)
    for (unsigned j = 0; j < c->width; j++)
      for (unsigned k = 0; k < a->width; k++)
        c->pixels[i * c->width + j] += a->pixels[i * a->width + k] * b->pixels[k * b->width + j];
}

NEST void halve(const unsigned *sizes, unsigned a[][N]) {
  for (unsigned j = 0; j < sizes[1]; j++)
    for (unsigned i = 0; i < sizes[0]; i++)
      a[i][j] /= 2;
}

DRIVER static unsigned *put_sizes(unsigned *place) {
  place[0] = place[1] = N;
  return place;
}

DRIVER int main(void) {
  struct image a = {N, N, INTS(0)}, b = {N, N, INTS(1)}, c = {N, N, INTS(2)};
  HOLDS(product(&c, &a, &b));
  FAILS(product(&a, &a, &b));

  HOLDS(halve(put_sizes(a.pixels + N * N), INTS(0)));
  // The loops shrink at once, halfway, and at the last store.
  FAILS(halve(put_sizes(a.pixels), INTS(0)));
  FAILS(halve(put_sizes(a.pixels + N * N / 2), INTS(0)));
  FAILS(halve(put_sizes(a.pixels + N * N - 1), INTS(0)));
}
