/* Questions to the incremental simplex: implication, redundancy and optima. */
#include "fme/simplex/tableau.h"

static void pop_objective(fme_simplex *simplex) {
  assert(simplex->row_unknown[simplex->rows.count - 1] == simplex->variables + simplex->added - 1 &&
         "the objective is never pivoted");
  fme_tableau_remove_row(simplex, simplex->rows.count - 1);
  simplex->added--;
}

/* Whether the other constraints keep the row's unknown >= 0, or with `integer` > -1. The row itself
 * takes no part in the ratio test. */
static fme_status stays_nonnegative(bool *stays, fme_simplex *simplex, slong row, bool integer) {
  fmpz *entries = fme_row(&simplex->rows, row);
  fme_status status = FME_OK;
  slong column = 0;
  if (integer)
    fmpz_add(entries + FME_CONSTANT, entries + FME_CONSTANT, entries + FME_DENOMINATOR);
  if (fme_sign(entries + FME_CONSTANT) >= (integer ? 1 : 0))
    status = fme_tableau_move(&column, simplex, row, -1, integer ? FME_TO_ZERO : FME_PAST_ZERO);
  if (integer)
    fmpz_sub(entries + FME_CONSTANT, entries + FME_CONSTANT, entries + FME_DENOMINATOR);
  *stays = status == FME_OK && column < 0;
  return status;
}

fme_status fme_simplex_implies(bool *implied, fme_simplex *simplex, const fmpz *row, bool integer) {
  *implied = fme_simplex_is_empty(simplex);
  if (*implied)
    return FME_OK;
  FME_TRY(fme_tableau_push(simplex, row, FME_FREE));
  FME_TRY(stays_nonnegative(implied, simplex, simplex->rows.count - 1, integer));
  pop_objective(simplex);
  return FME_OK;
}

/* Moves a column's unknown in a direction until it is in a row. Sets `escapes` instead if it can
 * leave zero, or with `integer` get as far as 1 away. */
static fme_status swap_out(bool *escapes, fme_simplex *simplex, slong column, int direction,
                           bool integer) {
  slong row = fme_tableau_blocking_row(simplex, column, direction, -1);
  const fmpz *entries = row < 0 ? NULL : fme_row(&simplex->rows, row);
  *escapes = !entries || (integer ? fmpz_cmpabs(entries + FME_CONSTANT, entries + column) >= 0
                                  : entries[FME_CONSTANT] != 0);
  return *escapes ? fme_charge(simplex->ctx, 0) : fme_tableau_pivot(simplex, row, column);
}

/* The integer test may leave the sample point with a needed row between -1 and 0. This pivots back
 * to a feasible point, which exists since the set is not empty. */
static fme_status restore(fme_simplex *simplex, slong row) {
  if (fme_sign(fme_row(&simplex->rows, row) + FME_CONSTANT) >= 0)
    return FME_OK;
  slong column;
  FME_TRY(fme_tableau_move(&column, simplex, row, 1, FME_TO_ZERO));
  return fme_tableau_pivot(simplex, row, column);
}

fme_status fme_simplex_drop_if_redundant(bool *dropped, fme_simplex *simplex, slong index,
                                         bool integer) {
  *dropped = false;
  if (index < 0 || index >= simplex->added)
    return FME_BAD_INPUT;
  if (fme_simplex_is_empty(simplex))
    return FME_OK;
  const fme_unknown *unknown = &simplex->unknowns[simplex->variables + index];
  if (unknown->kind != FME_NONNEGATIVE) {
    *dropped = unknown->kind == FME_DROPPED;
    return *dropped ? FME_OK : FME_BAD_INPUT;
  }
  bool escapes = false;
  if (!unknown->in_row)
    FME_TRY(swap_out(&escapes, simplex, unknown->place, -1, integer));
  if (escapes)
    return FME_OK;
  FME_TRY(stays_nonnegative(dropped, simplex, unknown->place, integer));
  if (!*dropped)
    return restore(simplex, unknown->place);
  fme_tableau_remove_row(simplex, unknown->place);
  return FME_OK;
}

fme_status fme_simplex_is_tight(bool *tight, fme_simplex *simplex, slong index) {
  const fme_unknown *unknown = &simplex->unknowns[simplex->variables + index];
  bool escapes = false;
  *tight = false;
  if (!unknown->in_row)
    FME_TRY(swap_out(&escapes, simplex, unknown->place, 1, false));
  if (escapes || fme_row(&simplex->rows, unknown->place)[FME_CONSTANT] != 0)
    return FME_OK;
  slong column;
  FME_TRY(fme_tableau_move(&column, simplex, unknown->place, 1, FME_PAST_ZERO));
  *tight = column < 0;
  return FME_OK;
}

/* Under FME_OPTIMAL, leaves the form in the last row for the caller to read and pop. */
static fme_status minimise(fme_lp_result *result, fme_simplex *simplex, const fmpz *form) {
  *result = FME_INFEASIBLE;
  if (fme_simplex_is_empty(simplex))
    return FME_OK;
  slong column;
  FME_TRY(fme_tableau_push(simplex, form, FME_FREE));
  FME_TRY(fme_tableau_move(&column, simplex, simplex->rows.count - 1, -1, FME_TO_OPTIMUM));
  *result = column < 0 ? FME_OPTIMAL : FME_UNBOUNDED;
  if (*result == FME_UNBOUNDED)
    pop_objective(simplex);
  return FME_OK;
}

fme_status fme_simplex_minimum(fme_lp_result *result, fmpq_t value, fme_simplex *simplex,
                               const fmpz *form) {
  FME_TRY(minimise(result, simplex, form));
  if (*result == FME_OPTIMAL) {
    const fmpz *row = fme_last_row(&simplex->rows);
    fmpq_set_fmpz_frac(value, row + FME_CONSTANT, row + FME_DENOMINATOR);
    pop_objective(simplex);
  }
  return FME_OK;
}

fme_status fme_simplex_sample(fmpz *point, const fme_simplex *simplex) {
  if (fme_simplex_is_empty(simplex))
    return FME_BAD_INPUT;
  fmpz_one(point);
  for (slong v = 0; v < simplex->variables; v++)
    if (simplex->unknowns[v].in_row) {
      const fmpz *row = fme_row(&simplex->rows, simplex->unknowns[v].place);
      if (row[FME_DENOMINATOR] != 1 && row[FME_CONSTANT] != 0)
        fmpz_lcm(point, point, row + FME_DENOMINATOR);
    }
  for (slong v = 0; v < simplex->variables; v++) {
    fmpz_zero(point + 1 + v);
    if (simplex->unknowns[v].in_row) {
      const fmpz *row = fme_row(&simplex->rows, simplex->unknowns[v].place);
      fmpz_mul(point + 1 + v, row + FME_CONSTANT, point);
      fmpz_divexact(point + 1 + v, point + 1 + v, row + FME_DENOMINATOR);
    }
  }
  fme_vec_make_primitive(point, simplex->variables + 1, simplex->ctx);
  return FME_OK;
}

/* Views an int64_t row as fmpz: in place if every entry is small, else as a copy. */
static fme_status view_row(const fmpz **view, fme_simplex *simplex, const int64_t *row) {
  bool small = true;
  for (slong i = 0; i <= simplex->variables; i++)
    small &= row[i] >= COEFF_MIN && row[i] <= COEFF_MAX;
  *view = (const fmpz *)row;
  if (small)
    return FME_OK;
  if (simplex->form.count == 0)
    FME_TRY(fme_rows_push(&simplex->form, simplex->ctx));
  for (slong i = 0; i <= simplex->variables; i++)
    fmpz_set_si(simplex->form.entries + i, row[i]);
  *view = simplex->form.entries;
  return FME_OK;
}

fme_status fme_simplex_add_inequality_si(fme_simplex *simplex, const int64_t *row) {
  const fmpz *view;
  FME_TRY(view_row(&view, simplex, row));
  return fme_simplex_add_inequality(simplex, view);
}

fme_status fme_simplex_add_equation_si(fme_simplex *simplex, const int64_t *row) {
  const fmpz *view;
  FME_TRY(view_row(&view, simplex, row));
  return fme_simplex_add_equation(simplex, view);
}

fme_status fme_simplex_implies_si(bool *implied, fme_simplex *simplex, const int64_t *row,
                                  bool integer) {
  const fmpz *view;
  FME_TRY(view_row(&view, simplex, row));
  return fme_simplex_implies(implied, simplex, view, integer);
}

fme_status fme_simplex_minimum_ceil_si(fme_lp_result *result, int64_t *value, fme_simplex *simplex,
                                       const int64_t *form) {
  const fmpz *view;
  FME_TRY(view_row(&view, simplex, form));
  FME_TRY(minimise(result, simplex, view));
  if (*result != FME_OPTIMAL)
    return FME_OK;
  fmpz *row = fme_last_row(&simplex->rows);
  fmpz_cdiv_q(row + FME_CONSTANT, row + FME_CONSTANT, row + FME_DENOMINATOR);
  bool fits = fmpz_fits_si(row + FME_CONSTANT);
  if (fits)
    *value = fmpz_get_si(row + FME_CONSTANT);
  pop_objective(simplex);
  return fits ? FME_OK : FME_OVERFLOW;
}
