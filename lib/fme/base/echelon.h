/* Equations: reduced echelon form, and substitution. */
#ifndef FME_ECHELON_H
#define FME_ECHELON_H

#include "fme/base/rows.h"

/* Brings primitive equations into reduced echelon form with positive pivots, ordered by their first
 * variable. Sets `contradiction` if they have no solution. */
fme_status fme_echelon_form(fme_rows *equations, bool *contradiction, fme_ctx *ctx);

/* Removes the first variable of each equation, given in echelon form, from the rows. */
fme_status fme_echelon_substitute(fme_rows *rows, const fme_rows *equations, fme_ctx *ctx);

#endif
