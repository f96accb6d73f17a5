#include "fme/simplex/tableau.h"

/* Dantzig's rule can visit exponentially many vertices, so a long walk goes on by pseudo-random
 * edges. Both can cycle on a degenerate vertex, so a long run of degenerate pivots switches to
 * Bland's rule. */
enum { STALLS_BEFORE_BLAND = 24 };
typedef enum { DANTZIG, SCATTERED, BLAND } pivot_rule;

/* Adds factor * (the unknown of `source`) to the row. */
static void add_unknown(fme_simplex *simplex, fmpz *row, const fmpz *factor, fmpz *source) {
  slong width = simplex->rows.width;
  fmpz denominator = source[FME_DENOMINATOR];
  if (denominator == 1 && (FLINT_ABS(*factor) | fme_vec_magnitude(source, width) |
                           fme_vec_magnitude(row, width)) < (1 << 30)) {
    slong scale = *factor;
    for (slong i = FME_CONSTANT; i < width; i++)
      row[i] += scale * source[i];
    simplex->ctx->work += width;
    return;
  }
  source[FME_DENOMINATOR] = 0;
  fme_vec_substitute(row, &denominator, factor, source, width, simplex->ctx);
  source[FME_DENOMINATOR] = denominator;
}

/* Writes the form over the columns: first the variables that are columns, then those in rows. */
static void express(fme_simplex *simplex, fmpz *row, const fmpz *form) {
  row[FME_DENOMINATOR] = 1;
  fmpz_init_set(row + FME_CONSTANT, form);
  for (slong v = 0; v < simplex->variables; v++)
    if (form[v + 1] != 0 && !simplex->unknowns[v].in_row)
      fmpz_init_set(row + simplex->unknowns[v].place, form + v + 1);
  for (slong v = 0; v < simplex->variables; v++) {
    if (form[v + 1] == 0 || !simplex->unknowns[v].in_row)
      continue;
    fmpz *source = fme_row(&simplex->rows, simplex->unknowns[v].place);
    if (row[FME_DENOMINATOR] == 1) {
      add_unknown(simplex, row, form + v + 1, source);
      continue;
    }
    fmpz_t factor = {0};
    fmpz_mul(factor, form + v + 1, row + FME_DENOMINATOR);
    add_unknown(simplex, row, factor, source);
    fmpz_clear(factor);
  }
}

fme_status fme_tableau_push(fme_simplex *simplex, const fmpz *form, fme_unknown_kind kind) {
  fme_ctx *ctx = simplex->ctx;
  slong unknown = simplex->variables + simplex->added, row = simplex->rows.count;
  FME_RESERVE(simplex->unknowns, unknown + 1, ctx);
  FME_RESERVE(simplex->row_unknown, row + 1, ctx);
  FME_TRY(fme_rows_push(&simplex->rows, ctx));
  simplex->unknowns[unknown] = (fme_unknown){row, true, kind};
  simplex->row_unknown[row] = unknown;
  simplex->added++;
  express(simplex, fme_row(&simplex->rows, row), form);
  return fme_charge(ctx, 10 + simplex->rows.width);
}

void fme_tableau_remove_row(fme_simplex *simplex, slong row) {
  slong last = simplex->rows.count - 1;
  simplex->unknowns[simplex->row_unknown[row]].kind = FME_DROPPED;
  if (row == last) {
    fme_rows_truncate(&simplex->rows, last, simplex->ctx);
    return;
  }
  simplex->row_unknown[row] = simplex->row_unknown[last];
  simplex->unknowns[simplex->row_unknown[row]].place = row;
  fme_rows_remove(&simplex->rows, row, simplex->ctx);
}

/* Solves the row for the column's unknown. */
static void invert_row(fme_simplex *simplex, slong row, slong column) {
  fmpz *entries = fme_row(&simplex->rows, row);
  fmpz_swap(entries + FME_DENOMINATOR, entries + column);
  if (fme_sign(entries + FME_DENOMINATOR) > 0)
    fme_vec_negate(entries + FME_CONSTANT, simplex->rows.width - FME_CONSTANT);
  else
    fmpz_neg(entries + FME_DENOMINATOR, entries + FME_DENOMINATOR);
  fmpz_neg(entries + column, entries + column);
  if (entries[FME_DENOMINATOR] != 1)
    fme_vec_make_primitive(entries, simplex->rows.width, simplex->ctx);

  int leaving = simplex->row_unknown[row], entering = simplex->column_unknown[column];
  assert(simplex->unknowns[leaving].place == row && simplex->unknowns[entering].place == column);
  simplex->row_unknown[row] = entering;
  simplex->column_unknown[column] = leaving;
  simplex->unknowns[entering].in_row = true;
  simplex->unknowns[entering].place = row;
  simplex->unknowns[leaving].in_row = false;
  simplex->unknowns[leaving].place = column;
}

fme_status fme_tableau_pivot(fme_simplex *simplex, slong row, slong column) {
  fme_ctx *ctx = simplex->ctx;
  slong width = simplex->rows.width;
  assert(row >= 0 && row < simplex->rows.count && column >= FME_FIRST_COLUMN && column < width);
  assert(fme_row(&simplex->rows, row)[column] != 0);
  simplex->moved = true;
  invert_row(simplex, row, column);
  fmpz *pivot = fme_row(&simplex->rows, row);
  fmpz denominator = pivot[FME_DENOMINATOR];
  pivot[FME_DENOMINATOR] = 0;
  slong nonzeros = fme_vec_support(simplex->support, pivot, width);
  for (slong i = 0; i < simplex->rows.count; i++) {
    fmpz *other = fme_row(&simplex->rows, i);
    fmpz factor = other[column];
    if (factor == 0 || i == row)
      continue;
    other[column] = 0;
    if (denominator == 1)
      fme_vec_add_sparse(other, &factor, pivot, simplex->support, nonzeros, ctx);
    else
      fme_vec_substitute(other, &denominator, &factor, pivot, width, ctx);
    fmpz_clear(&factor);
  }
  pivot[FME_DENOMINATOR] = denominator;
  return fme_charge(ctx, 10 + width + simplex->rows.count);
}

/* The sign of (distance of row a to zero) - (that of row b), measured along a column. */
static int compare_distances(const fme_simplex *simplex, slong a, slong b, slong column) {
  const fmpz *first = fme_row(&simplex->rows, a), *second = fme_row(&simplex->rows, b);
  return fme_compare_products(first + FME_CONSTANT, second + column, second + FME_CONSTANT,
                              first + column);
}

slong fme_tableau_blocking_row(const fme_simplex *simplex, slong column, int direction,
                               slong except) {
  slong best = -1;
  for (slong i = 0; i < simplex->rows.count; i++) {
    const fmpz *entry = fme_row(&simplex->rows, i) + column;
    if (*entry == 0 || fme_sign(entry) == direction || i == except ||
        simplex->unknowns[simplex->row_unknown[i]].kind != FME_NONNEGATIVE)
      continue;
    int order = best < 0 ? -1 : compare_distances(simplex, i, best, column);
    if (order < 0 || (order == 0 && simplex->row_unknown[i] < simplex->row_unknown[best]))
      best = i;
  }
  simplex->ctx->work += simplex->rows.count;
  return best;
}

static bool is_steeper(const fmpz *a, const fmpz *b) {
  return COEFF_IS_MPZ(*a) || COEFF_IS_MPZ(*b) ? fmpz_cmpabs(a, b) > 0
                                              : FLINT_ABS(*a) > FLINT_ABS(*b);
}

static uint32_t scatter(slong column, slong step) {
  uint64_t mixed = (uint64_t)(column + 1) * (uint64_t)(2 * step + 1) * UINT64_C(0x9e3779b97f4a7c15);
  return (uint32_t)((mixed ^ mixed >> 29) * UINT64_C(0xbf58476d1ce4e5b9) >> 32);
}

/* A column that moves the row in the direction, or -1. */
static slong entering_column(const fme_simplex *simplex, const fmpz *row, int direction,
                             pivot_rule rule, slong step) {
  slong best = -1;
  for (slong column = FME_FIRST_COLUMN; column < simplex->rows.width; column++) {
    if (row[column] == 0)
      continue;
    int unknown = simplex->column_unknown[column];
    if (simplex->unknowns[unknown].kind == FME_FREE)
      return column;
    if (simplex->unknowns[unknown].kind == FME_ZERO || fme_sign(row + column) != direction)
      continue;
    if (best < 0 || (rule == DANTZIG ? is_steeper(row + column, row + best)
                     : rule == BLAND ? unknown < simplex->column_unknown[best]
                                     : scatter(column, step) < scatter(best, step)))
      best = column;
  }
  return best;
}

fme_status fme_tableau_move(slong *column, fme_simplex *simplex, slong row, int direction,
                            fme_goal goal) {
  for (slong step = 0, stalls = 0;; step++) {
    pivot_rule rule = stalls > STALLS_BEFORE_BLAND ? BLAND
                      : step > simplex->rows.width ? SCATTERED
                                                   : DANTZIG;
    *column = entering_column(simplex, fme_row(&simplex->rows, row), direction, rule, step);
    if (*column < 0 || simplex->unknowns[simplex->column_unknown[*column]].kind == FME_FREE)
      return FME_OK;
    slong blocking = fme_tableau_blocking_row(simplex, *column, 1, row);
    if (blocking < 0)
      return FME_OK;
    assert(fme_sign(fme_row(&simplex->rows, blocking) + FME_CONSTANT) >= 0 &&
           "the sample point is feasible");
    if (goal != FME_TO_OPTIMUM &&
        compare_distances(simplex, row, blocking, *column) < (goal == FME_TO_ZERO ? 1 : 0))
      return FME_OK;
    stalls = fme_row(&simplex->rows, blocking)[FME_CONSTANT] == 0 ? stalls + 1 : 0;
    FME_TRY(fme_tableau_pivot(simplex, blocking, *column));
  }
}
