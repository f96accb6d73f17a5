/* A floating-point look at feasibility. It decides nothing: it only orders the rows, so that the
 * exact simplex meets a contradiction after a few pivots instead of searching for one. */
#ifndef FME_GUESS_EMPTY_H
#define FME_GUESS_EMPTY_H

#include "fme/base/rows.h"

/* If the inequalities seem to have no solution, sets `likely` and moves a conflict to the front. */
fme_status fme_guess_empty(bool *likely, fme_rows *rows, fme_ctx *ctx);

#endif
