/* Redundancy tests in bulk, on a simplex that is not empty and will get no more rows. */
#include "fme/simplex/tableau.h"

void fme_simplex_forget_variables(fme_simplex *simplex) {
  for (slong row = simplex->rows.count - 1; row >= 0; row--)
    if (simplex->row_unknown[row] < simplex->variables)
      fme_tableau_remove_row(simplex, row);
}

static bool can_decrease(const fme_simplex *simplex, const fmpz *row) {
  for (slong column = FME_FIRST_COLUMN; column < simplex->rows.width; column++)
    if (fme_sign(row + column) < 0 &&
        simplex->unknowns[simplex->column_unknown[column]].kind != FME_ZERO)
      return true;
  return false;
}

/* A row without a negative coefficient is at its minimum, which is non-negative, so its inequality
 * is redundant. Dropping all such rows at each new vertex saves testing them, and makes later
 * pivots cheaper. */
fme_status fme_simplex_prune(bool *dropped, fme_simplex *simplex, slong index) {
  assert(!fme_simplex_is_empty(simplex));
  if (simplex->moved) {
    simplex->ctx->work += 4 * simplex->rows.count;
    for (slong row = simplex->rows.count - 1; row >= 0; row--)
      if (!can_decrease(simplex, fme_row(&simplex->rows, row)))
        fme_tableau_remove_row(simplex, row);
  }
  simplex->moved = false;
  return fme_simplex_drop_if_redundant(dropped, simplex, index, false);
}

fme_status fme_simplex_copy_facet(fme_simplex *facet, fme_simplex *whole, slong index) {
  fme_ctx *ctx = whole->ctx;
  slong unknown = whole->variables + index, unknowns = whole->variables + whole->added;
  if (whole->unknowns[unknown].in_row)
    FME_TRY(fme_tableau_enforce(whole, whole->unknowns[unknown].place, FME_ZERO));
  assert(!fme_simplex_is_empty(whole) && !whole->unknowns[unknown].in_row &&
         "a needed inequality can be made tight");
  FME_TRY(fme_simplex_reset(facet, whole->variables));
  FME_RESERVE(facet->unknowns, unknowns, ctx);
  FME_RESERVE(facet->row_unknown, whole->rows.count, ctx);
  memcpy(facet->unknowns, whole->unknowns, unknowns * sizeof *facet->unknowns);
  memcpy(facet->row_unknown, whole->row_unknown, whole->rows.count * sizeof(int));
  memcpy(facet->column_unknown, whole->column_unknown, whole->rows.width * sizeof(int));
  facet->added = whole->added;
  facet->moved = true;
  facet->unknowns[unknown].kind = FME_ZERO;
  for (slong row = 0; row < whole->rows.count; row++)
    FME_TRY(fme_rows_append(&facet->rows, fme_row(&whole->rows, row), ctx));
  return fme_charge(ctx, unknowns + whole->rows.count * whole->rows.width);
}
