/* Clarkson's removal of redundant inequalities, whose cost follows the number of facets.
 *
 * Each row is tested against the facets found so far. If they do not imply it, a ray from an
 * interior point towards the counterexample hits another facet first. Floating point runs the
 * tests and shoots the rays. A row is dropped only on an exact proof that the others imply it, and
 * in a second pass each that is left gets an exact point which fails it alone, or is dropped too.
 */
#ifndef FME_CLARKSON_H
#define FME_CLARKSON_H

#include "fme/lp/enclosure.h"
#include "fme/lp/farkas.h"
#include "fme/lp/nnls.h"

/* A zeroed struct owns nothing. */
typedef struct {
  /* Optional, and set by the caller: as many rows of zeros as there are inequalities. Each needed
   * one gets a point {d, d x} that fails only it. */
  fme_rows *witnesses;
  bool done;
  signed char *needed; /* for each inequality; until done, not zero for those not yet dropped */
  slong dropped;

  slong count, next;
  bool confirming; /* in the second pass */
  /* The rows without the columns that none uses; with 1 >= 0 last, if there is a constant. */
  fme_rows cone;
  slong *columns;
  fme_rows points; /* the interior point, then scratch */
  fme_farkas farkas;
  /* The cone's rows with the value at the interior point in column `axis`. As doubles they are
   * scaled to make that 1, so they are the points of the polar polytope. */
  fme_scaled polar;
  slong axis;
  fme_row_list facets, untested;
  slong cursor;   /* of partial pricing */
  double *beyond; /* for each of the facets, a point just outside it */
  fme_nnls nnls;
  fme_enclosure enclosure;
} fme_clarkson;

/* No inequality is constant, and all are positive at the point. */
fme_status fme_clarkson_start(fme_clarkson *clarkson, const fme_rows *inequalities,
                              const fmpz *interior, fme_ctx *ctx);
void fme_clarkson_clear(fme_clarkson *clarkson, fme_ctx *ctx);

/* Tests one inequality, or sets `done`. */
fme_status fme_clarkson_step(fme_clarkson *clarkson, fme_ctx *ctx);

#endif
