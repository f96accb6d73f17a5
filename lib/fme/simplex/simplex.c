/* Adding and removing the rows of the incremental simplex. */
#include "fme/base/system.h"
#include "fme/simplex/tableau.h"

#include <stdlib.h>

fme_simplex *fme_simplex_new(slong variables, fme_ctx *ctx) {
  fme_simplex *simplex = malloc(sizeof *simplex);
  if (!simplex)
    return NULL;
  *simplex = fme_simplex_unallocated(ctx);
  if (fme_simplex_reset(simplex, variables) == FME_OK)
    return simplex;
  fme_simplex_free(simplex);
  return NULL;
}

void fme_simplex_clear(fme_simplex *simplex) {
  fme_ctx *ctx = simplex->ctx;
  fme_rows_clear(&simplex->rows, ctx);
  fme_rows_clear(&simplex->form, ctx);
  fme_free(simplex->unknowns, ctx);
  fme_free(simplex->row_unknown, ctx);
  fme_free(simplex->column_unknown, ctx);
  fme_free(simplex->support, ctx);
}

void fme_simplex_free(fme_simplex *simplex) {
  if (simplex)
    fme_simplex_clear(simplex);
  free(simplex);
}

fme_status fme_simplex_reset(fme_simplex *simplex, slong variables) {
  fme_ctx *ctx = simplex->ctx;
  if (variables < 0 || variables > INT32_MAX / 2)
    return FME_BAD_INPUT;
  slong width = FME_FIRST_COLUMN + variables;
  fme_rows_truncate(&simplex->rows, 0, ctx);
  fme_rows_truncate(&simplex->form, 0, ctx);
  FME_RESERVE(simplex->unknowns, variables, ctx);
  FME_RESERVE(simplex->column_unknown, width, ctx);
  FME_RESERVE(simplex->support, width, ctx);
  simplex->variables = variables;
  simplex->added = 0;
  simplex->empty_since = -1;
  simplex->rows.width = width;
  simplex->form.width = variables + 1;
  for (int v = 0; v < variables; v++) {
    simplex->unknowns[v] = (fme_unknown){FME_FIRST_COLUMN + v, false, FME_FREE};
    simplex->column_unknown[FME_FIRST_COLUMN + v] = v;
  }
  return FME_OK;
}

slong fme_simplex_snapshot(const fme_simplex *simplex) { return simplex->added; }

bool fme_simplex_is_empty(const fme_simplex *simplex) { return simplex->empty_since >= 0; }

/* A column of the given kind in which the row is not zero, or -1. A unit pivot keeps the other
 * rows' denominators. */
static slong column_of_kind(const fme_simplex *simplex, const fmpz *row, fme_unknown_kind kind) {
  slong found = -1;
  for (slong column = FME_FIRST_COLUMN; column < simplex->rows.width; column++) {
    if (row[column] == 0 || simplex->unknowns[simplex->column_unknown[column]].kind != kind)
      continue;
    if (FLINT_ABS(row[column]) == 1)
      return column;
    found = column;
  }
  return found;
}

fme_status fme_tableau_enforce(fme_simplex *simplex, slong row, fme_unknown_kind kind) {
  const fmpz *entries = fme_row(&simplex->rows, row);
  int sign = fme_sign(entries + FME_CONSTANT);
  slong column = column_of_kind(simplex, entries, FME_FREE);
  if (column >= 0)
    return fme_tableau_pivot(simplex, row, column);
  if (kind == FME_NONNEGATIVE && sign >= 0)
    return FME_OK;
  if (sign == 0) {
    /* Without such a column the equation follows from earlier ones, and its row stays zero. */
    column = column_of_kind(simplex, entries, FME_NONNEGATIVE);
    return column < 0 ? FME_OK : fme_tableau_pivot(simplex, row, column);
  }
  FME_TRY(fme_tableau_move(&column, simplex, row, -sign, FME_TO_ZERO));
  if (column >= 0)
    return fme_tableau_pivot(simplex, row, column);
  simplex->empty_since = simplex->added - 1;
  return FME_OK;
}

static fme_status add(fme_simplex *simplex, const fmpz *form, fme_unknown_kind kind) {
  if (fme_simplex_is_empty(simplex)) {
    simplex->added++;
    return FME_OK;
  }
  FME_TRY(fme_tableau_push(simplex, form, kind));
  return fme_tableau_enforce(simplex, simplex->rows.count - 1, kind);
}

fme_status fme_simplex_add_inequality(fme_simplex *simplex, const fmpz *row) {
  return add(simplex, row, FME_NONNEGATIVE);
}

fme_status fme_simplex_add_equation(fme_simplex *simplex, const fmpz *row) {
  return add(simplex, row, FME_ZERO);
}

fme_status fme_simplex_add_system(fme_simplex *simplex, const fme_system *system) {
  if (!fme_system_is_valid(system) || system->variables != simplex->variables)
    return FME_BAD_INPUT;
  for (slong i = 0; i < system->equations.rows; i++)
    FME_TRY(add(simplex, fme_matrix_row(&system->equations, i), FME_ZERO));
  for (slong i = 0; i < system->inequalities.rows; i++)
    FME_TRY(add(simplex, fme_matrix_row(&system->inequalities, i), FME_NONNEGATIVE));
  return FME_OK;
}

/* A row that can swap with the column and keep the sample point feasible. If no constrained row
 * uses the column, then a variable's row does, since the variables determine every form. */
static slong row_to_swap(const fme_simplex *simplex, slong column) {
  slong row = fme_tableau_blocking_row(simplex, column, -1, -1);
  if (row < 0)
    row = fme_tableau_blocking_row(simplex, column, 1, -1);
  for (slong v = 0; row < 0; v++) {
    assert(v < simplex->variables);
    fme_unknown variable = simplex->unknowns[v];
    if (variable.in_row && fme_row(&simplex->rows, variable.place)[column] != 0)
      row = variable.place;
  }
  return row;
}

static fme_status remove_last(fme_simplex *simplex) {
  const fme_unknown *unknown = &simplex->unknowns[simplex->variables + simplex->added - 1];
  if (unknown->kind != FME_DROPPED) {
    if (!unknown->in_row)
      FME_TRY(fme_tableau_pivot(simplex, row_to_swap(simplex, unknown->place), unknown->place));
    fme_tableau_remove_row(simplex, unknown->place);
  }
  simplex->added--;
  return FME_OK;
}

fme_status fme_simplex_rollback(fme_simplex *simplex, slong snapshot) {
  if (snapshot < 0 || snapshot > simplex->added)
    return FME_BAD_INPUT;
  if (fme_simplex_is_empty(simplex)) {
    simplex->added = FLINT_MAX(snapshot, simplex->empty_since + 1);
    if (snapshot <= simplex->empty_since)
      simplex->empty_since = -1;
  }
  while (simplex->added > snapshot)
    FME_TRY(remove_last(simplex));
  return FME_OK;
}

fme_status fme_is_empty(bool *empty, const fme_system *system, fme_ctx *ctx) {
  fme_simplex simplex = fme_simplex_unallocated(ctx);
  fme_status status = fme_simplex_reset(&simplex, system->variables);
  if (status == FME_OK)
    status = fme_simplex_add_system(&simplex, system);
  *empty = status == FME_OK && fme_simplex_is_empty(&simplex);
  fme_simplex_clear(&simplex);
  return status;
}
