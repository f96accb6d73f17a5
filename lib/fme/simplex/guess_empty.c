/* The dual simplex on doubles. Each row is written over the columns, which start as the variables
 * and are exchanged for the values of violated rows. */
#include "fme/simplex/guess_empty.h"

static const double tolerance = 1e-9;

typedef struct {
  slong count, width;
  double *entries; /* the rows, then the costs of the columns */
  slong *basis;    /* the row of each column, or -1 for a variable */
} guess;

static double *row_at(const guess *g, slong i) { return g->entries + i * g->width; }

static double magnitude(double x) { return x < 0 ? -x : x; }

/* Returns false if an entry is beyond a double. */
static bool load(guess *g, const fme_rows *rows) {
  for (slong i = 0; i < g->count; i++) {
    const fmpz *exact = fme_row(rows, i);
    double *row = row_at(g, i), largest = 1;
    for (slong k = 0; k < g->width; k++) {
      if (COEFF_IS_MPZ(exact[k]) && fmpz_bits(exact + k) > 500)
        return false;
      row[k] = COEFF_IS_MPZ(exact[k]) ? fmpz_get_d(exact + k) : (double)exact[k];
      largest = k > 0 && magnitude(row[k]) > largest ? magnitude(row[k]) : largest;
    }
    for (slong k = 0; k < g->width; k++)
      row[k] *= 1 / largest;
  }
  for (slong k = 0; k < g->width; k++) {
    row_at(g, g->count)[k] = 0;
    g->basis[k] = -1;
  }
  return true;
}

static slong most_violated_row(const guess *g) {
  slong worst = 0;
  for (slong i = 1; i < g->count; i++)
    worst = row_at(g, i)[0] < row_at(g, worst)[0] ? i : worst;
  return row_at(g, worst)[0] < -tolerance ? worst : -1;
}

/* A column that can raise the row, or 0: the steepest variable, or else the cheapest row. */
static slong entering_column(const guess *g, const double *row) {
  const double *costs = row_at(g, g->count);
  slong variable = 0, cheapest = 0;
  for (slong k = 1; k < g->width; k++) {
    if (g->basis[k] < 0 && magnitude(row[k]) > (variable ? magnitude(row[variable]) : tolerance))
      variable = k;
    if (g->basis[k] >= 0 && row[k] > tolerance &&
        (!cheapest || costs[k] * row[cheapest] < costs[cheapest] * row[k]))
      cheapest = k;
  }
  return variable ? variable : cheapest;
}

static void pivot(guess *g, slong leaving, slong column) {
  double *source = row_at(g, leaving), inverse = 1 / source[column];
  for (slong i = 0; i <= g->count; i++) {
    double *row = row_at(g, i), factor = row[column] * inverse;
    if (i == leaving || factor == 0)
      continue;
    for (slong k = 0; k < g->width; k++)
      row[k] -= factor * source[k];
    row[column] = factor;
  }
  for (slong k = 0; k < g->width; k++)
    source[k] = k == column;
  if (g->basis[column] < 0)
    row_at(g, g->count)[column] = 1;
  g->basis[column] = leaving;
}

/* Moves the basis to the front, and the row that contradicts it right behind. */
static void move_to_front(fme_rows *rows, slong *conflicting, slong count) {
  for (slong k = 1, place = 0; k <= count; k++) {
    slong row = conflicting[k % count];
    if (row < 0)
      continue;
    fme_vec_swap(fme_row(rows, place), fme_row(rows, row), rows->width);
    for (slong other = 0; other < count; other++)
      conflicting[other] = conflicting[other] == place ? row : conflicting[other];
    place++;
  }
}

static fme_status search(bool *likely, guess *g, fme_rows *rows, fme_ctx *ctx) {
  FME_RESERVE(g->entries, (g->count + 1) * g->width, ctx);
  FME_RESERVE(g->basis, g->width, ctx);
  for (slong pivots = load(g, rows) ? 10 * g->width : 0; pivots > 0 && !*likely; pivots--) {
    slong row = g->basis[0] = most_violated_row(g);
    if (row < 0)
      break;
    slong column = entering_column(g, row_at(g, row));
    *likely = column == 0;
    if (*likely)
      move_to_front(rows, g->basis, g->width);
    else
      pivot(g, row, column);
    FME_TRY(fme_charge(ctx, g->count * (2 + g->width / 4)));
  }
  return FME_OK;
}

fme_status fme_guess_empty(bool *likely, fme_rows *rows, fme_ctx *ctx) {
  guess g = {.count = rows->count, .width = rows->width};
  *likely = false;
  fme_status status = search(likely, &g, rows, ctx);
  fme_free(g.entries, ctx);
  fme_free(g.basis, ctx);
  return status;
}
