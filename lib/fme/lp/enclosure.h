/* A proof in machine integers that a row is a positive combination of a basis of rows, without
 * computing the multipliers, which are as long as determinants. */
#ifndef FME_ENCLOSURE_H
#define FME_ENCLOSURE_H

#include "fme/lp/scaled.h"

/* A zeroed struct owns nothing. */
typedef struct {
  double *inverse;
  fme_wide *bounds;
} fme_enclosure;

void fme_enclosure_clear(fme_enclosure *enclosure, fme_ctx *ctx);

/* It fails to prove a true claim if a multiplier is near zero, or if there are fewer rows in the
 * basis than columns. */
fme_status fme_enclosure_prove(bool *proved, fme_enclosure *enclosure, fme_scaled *rows,
                               slong target, const fme_row_list *basis, fme_ctx *ctx);

#endif
