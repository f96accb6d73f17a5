/* The simplex method on doubles, with a frame as in basis.h. It decides nothing: it proposes a
 * basis, from which the exact simplex mostly has no pivot left to make. */
#ifndef FME_GUIDE_H
#define FME_GUIDE_H

#include "fme/lp/basis.h"
#include "fme/lp/scaled.h"

/* A zeroed struct owns nothing. */
typedef struct {
  const fme_scaled *rows;
  slong equations;
  slong *slots;
  /* The row that could not be enforced, or whose direction is unbounded; or -1. */
  slong last_row;
  bool feasible;
  slong age; /* pivots since the frame was computed from the rows */
  double *frame;
  double *objective, *costs, *values; /* as long as a row; the caller fills the first */
  double *slacks, *rates;             /* for each row */
  bool *basic;
} fme_guide;

fme_status fme_guide_start(fme_guide *guide, const fme_scaled *rows, slong equations, fme_ctx *ctx);
void fme_guide_clear(fme_guide *guide, fme_ctx *ctx);

/* Minimises the objective, from the last basis. */
fme_status fme_guide_minimize(fme_guide *guide, fme_ctx *ctx);

#endif
