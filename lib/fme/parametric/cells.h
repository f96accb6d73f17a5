/* What the solvers of parametric programs share. */
#ifndef FME_CELLS_H
#define FME_CELLS_H

#include <fme/plp.h>

#include "fme/base/rows.h"

/* The first entries of a function. */
enum { FME_FUNCTION_DENOMINATOR, FME_FUNCTION_CONSTANT };

typedef struct {
  const fme_system *system;
  slong n, parameters; /* the system has n variables, then the parameters */
  const fmpz *objective;
  fme_sense sense;
} fme_plp_problem;

typedef struct {
  slong count, capacity;
  fme_plp_cell *items;
} fme_cells;

void fme_cells_truncate(fme_cells *cells, slong count);
void fme_cells_clear(fme_cells *cells);
/* Appends a cell that owns nothing, or returns NULL. `width` is that of a function. */
fme_plp_cell *fme_cells_push(fme_cells *cells, slong width);

/* Appends the form to minimise, on the first columns of the system. */
fme_status fme_append_cost(fme_rows *out, const fme_plp_problem *problem, fme_ctx *ctx);

/* A map has a row for the constant and one for each parameter, and a column for each of the
 * system's: the point for the parameters y is {1, y} times the map, over its first entry. These
 * append its functions for the variables, and the objective's. */
fme_status fme_append_point(fme_matrix *out, const fme_plp_problem *problem, const fmpz *map,
                            fme_ctx *ctx);
fme_status fme_append_value(fme_matrix *out, const fme_plp_problem *problem, const fmpz *map,
                            fme_ctx *ctx);

#endif
