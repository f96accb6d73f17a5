/* How flat the slices of a set of points are, along some of its coordinates. */
#ifndef FME_SLICES_H
#define FME_SLICES_H

#include "fme/base/rows.h"

/* A zeroed struct with `points` set is one slice that has them all. */
typedef struct {
  const fme_rows *points;
  uint64_t *labels; /* of each point's slice */
  /* Scratch. */
  struct fme_slice *slices;
  int *table;
  uint64_t *sums, *seen;
} fme_slices;

void fme_slices_clear(fme_slices *slices, fme_ctx *ctx);

/* The sum over the points of the dimension of their slice, if it were also cut along this column.
 * A dimension is estimated as the number of columns that vary, less those that only repeat another
 * up to sign and a constant. */
fme_status fme_slices_weigh(uint64_t *weight, fme_slices *slices, slong column, fme_ctx *ctx);

/* Cuts along a column, after any has been weighed. */
void fme_slices_cut(fme_slices *slices, slong column);

#endif
