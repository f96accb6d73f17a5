/* Farkas's lemma, decided exactly, for the rows of a cone: no column is a constant. The dual
 * simplex starts from the rows that floating point proposes, and adds others as they are needed. */
#ifndef FME_FARKAS_H
#define FME_FARKAS_H

#include "fme/lp/basis.h"
#include "fme/lp/scaled.h"

/* A zeroed struct owns nothing. */
typedef struct {
  const fme_rows *rows;
  fme_scaled scaled;
  fme_rows taken; /* the rows in use, each after a constant */
  int *sources;   /* the number of each */
  fme_basis basis;
  const fmpz *vector; /* if one was found; it lives until the next call */
  fme_row_list proof; /* if not: the rows with a positive multiplier */
} fme_farkas;

fme_status fme_farkas_start(fme_farkas *farkas, const fme_rows *rows, fme_ctx *ctx);
void fme_farkas_clear(fme_farkas *farkas, fme_ctx *ctx);

/* Finds a vector on which row `target` is negative and the listed rows are not. There is none
 * exactly if the target is a non-negative combination of them. */
fme_status fme_farkas_separate(fme_farkas *farkas, slong target, const fme_row_list *list,
                               const fme_row_list *proposed, fme_ctx *ctx);

/* Finds a vector on which all rows are positive. There is none exactly if a positive combination
 * of some is zero. */
fme_status fme_farkas_find_interior(fme_farkas *farkas, const fme_row_list *proposed, fme_ctx *ctx);

#endif
