/* Lawson and Hanson's non-negative least squares, on doubles: the point of a cone that is nearest
 * to a target. The caller offers the cone's rays one at a time. Unlike the simplex, it gets nearer
 * in every step however degenerate the cone is, and its residual separates with a margin. */
#ifndef FME_NNLS_H
#define FME_NNLS_H

#include "fme/lp/scaled.h"

/* A zeroed struct owns nothing. */
typedef struct {
  slong width, capacity;
  fme_row_list support; /* the rays with a positive weight */
  double *residual;     /* the target less the nearest point so far */
  double *ray;          /* the caller puts the target, and then each ray, here */
  double distance;      /* the residual's squared length */
  double first_distance, cleaned_distance;
  /* Gram and Schmidt's form: ray i is axes[i] plus the sum of mu[i][j] axes[j] over j < i, and the
   * nearest point is the sum of coordinates[j] axes[j]. */
  double *axes, *squares, *mu, *coordinates;
  double *weights, *trial;
} fme_nnls;

/* For at most this many different rays. */
fme_status fme_nnls_init(fme_nnls *nnls, slong width, slong rays, fme_ctx *ctx);
void fme_nnls_clear(fme_nnls *nnls, fme_ctx *ctx);

/* Takes nnls->ray as the target. */
void fme_nnls_start(fme_nnls *nnls);

/* Takes nnls->ray, which has a positive product with the residual. Returns false if the target now
 * seems to be in the cone of the support, or if rounding prevents progress. */
bool fme_nnls_add(fme_nnls *nnls, slong index, fme_ctx *ctx);

#endif
