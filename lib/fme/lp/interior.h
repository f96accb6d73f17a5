/* Hidden equations, and a point well inside a polyhedron. */
#ifndef FME_INTERIOR_H
#define FME_INTERIOR_H

#include "fme/base/rows.h"

/* Moves all hidden equations of primitive inequalities to `equations`, substitutes them, and drops
 * the constant rows. Then it sets `empty`, or appends to `point` a {d, d x} at which all the
 * inequalities that are left are positive. */
fme_status fme_find_interior(fme_rows *point, bool *empty, fme_rows *equations,
                             fme_rows *inequalities, fme_ctx *ctx);

#endif
