/* A parametric program solved by a walk from cell to cell, with dual pivots. It is a rival that
 * wins when `plp` is filled. */
#ifndef FME_WALK_H
#define FME_WALK_H

#include "fme/base/race.h"
#include "fme/lp/basis.h"
#include "fme/parametric/cells.h"

typedef struct {
  fme_rival rival;
  const fme_plp_problem *problem;
  fme_plp plp;
  fme_rows rows; /* the equations that have a variable, then the inequalities */
  slong equations;
  fme_rows flat; /* the equations of the domain */
  fme_rows maps; /* of each cell that was found */
  slong *table, table_size;
  /* Cell k was found with bases[k]. The first cells.count of them are visited, and have no basis
   * any more. */
  fme_basis *bases;
  slong basis_count;
  fme_cells cells;
  /* For each inequality of each visited cell in turn, the cell beyond it, or -1. */
  slong *neighbours, neighbour_count;
  fme_rows slacks;   /* scratch: each row as a form in the parameters */
  fme_system region; /* scratch */
  size_t held;
} fme_walk;

void fme_walk_init(fme_walk *walk, const fme_plp_problem *problem, fme_ctx *ctx);
void fme_walk_clear(fme_walk *walk);

/* Fills walk->plp once all cells are visited. */
fme_status fme_walk_make_pieces(fme_walk *walk);
/* Resets a system on the parameters to the equations of the domain. */
fme_status fme_walk_reset_region(fme_system *region, const fme_walk *walk);

#endif
