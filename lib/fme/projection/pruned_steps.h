/* Fourier-Motzkin steps that form every combination, each after Clarkson's method. */
#ifndef FME_PRUNED_STEPS_H
#define FME_PRUNED_STEPS_H

#include "fme/lp/clarkson.h"
#include "fme/projection/elimination.h"

/* A zeroed struct owns nothing. */
typedef struct {
  fme_rows level;
  bool minimal; /* the level has no redundant inequality */
  slong steps;  /* variables eliminated */
  fme_clarkson clarkson;
} fme_pruned_steps;

void fme_pruned_steps_clear(fme_pruned_steps *steps, fme_ctx *ctx);

/* Tests one inequality of a level that is not minimal. A point that is inside the first level is
 * inside all. */
fme_status fme_pruned_steps_prune(fme_pruned_steps *steps, const fmpz *interior, fme_ctx *ctx);

/* Goes from a minimal level to the next. */
fme_status fme_pruned_steps_combine(fme_pruned_steps *steps, slong column, fme_ctx *ctx);

#endif
