/* A whole double description. Three methods share its state: minors.c takes the inequalities while
 * they are in general position, the steps of Algorithm 1 take the rest, and hull_search.c runs
 * beside those while the intermediate cones are far larger than the last. */
#include "fme/cone/double_description.h"
#include "fme/cone/hull_search.h"
#include "fme/cone/insertion_order.h"
#include "fme/cone/minors.h"

/* Whether the intermediate cone is likely to have far more rays than the last: there are many, and
 * some are highly degenerate. Those tend to survive, and the others to be cut off again. */
static bool is_swollen(const fme_dd *dd, const fme_rows *rows) {
  const fme_incidence *sets = &dd->cone.zero_sets;
  slong rank = dd->cone.rank;
  if (rank < rows->width || rows->count < 8 * rank || sets->count < rows->count / 16)
    return false;
  for (slong ray = 0; ray < sets->count; ray++)
    if (fme_incidence_size(sets, ray) > 2 * rank)
      return true;
  return false;
}

/* Adds the inequalities that are left in dd->order. After each `turn` units of work on a swollen
 * cone, the hull search gets a budget in proportion to the number of inequalities to come, since
 * each of them will take at least as long as those so far. */
static fme_status cut_all(fme_dd *dd, fme_hull_search *inside, const fme_rows *rows, fme_ctx *ctx) {
  uint64_t start = ctx->work, turn = UINT64_C(1) << 17;
  for (slong k = rows->count - 1;
       k >= 0 && dd->cone.rays.count > 0 && inside->state != FME_HULL_FOUND; k--) {
    if (!dd->order[k].row)
      continue;
    fme_report(ctx, "generators", rows->count - 1 - k, rows->count, dd->cone.rays.count);
    FME_TRY(fme_dd_cut(dd, dd->order[k].row, dd->order[k].index, ctx));
    if (inside->state != FME_HULL_OPEN || ctx->work - start < turn)
      continue;
    if (is_swollen(dd, rows)) {
      FME_TRY(fme_hull_search_run(inside, dd, rows, turn / (rows->count - k) * 4 * k, ctx));
      turn *= 2;
    }
    start = ctx->work;
  }
  return FME_OK;
}

static fme_status run(fme_dd *dd, const fme_rows *rows, const fme_rows *equations, fme_ctx *ctx) {
  FME_TRY(fme_dd_begin(dd, rows->width, rows->count, ctx));
  FME_TRY(fme_rows_sort(&dd->order, rows, ctx));
  FME_TRY(equations->count > 0 ? fme_dd_add_equations(dd, equations, ctx)
                               : fme_dd_run_on_minors(dd, rows, ctx));
  if (dd->cutting_count == 0)
    FME_TRY(fme_dd_start(dd, rows, ctx));
  fme_hull_search inside = {0};
  fme_status status = cut_all(dd, &inside, rows, ctx);
  fme_hull_search_clear(&inside, ctx);
  return status;
}

typedef struct {
  fme_key *keys;
  slong *columns;
  fmpz *entries; /* the permuted rows, equations and a spare row; it owns none */
} permutation;

static void restore_columns(fme_rows *vectors, fmpz *spare, const slong *columns) {
  for (slong i = 0; i < vectors->count; i++) {
    memcpy(spare, fme_row(vectors, i), vectors->width * sizeof *spare);
    for (slong j = 0; j < vectors->width; j++)
      fme_row(vectors, i)[columns[j]] = spare[j];
  }
}

/* All three methods see only the permuted matrix, so no shuffle of the input changes their work. */
static fme_status run_permuted(fme_dd *dd, permutation *p, const fme_rows *rows,
                               const fme_rows *equations, fme_ctx *ctx) {
  slong width = rows->width, total = rows->count + equations->count;
  FME_TRY(fme_insertion_order(&p->keys, &p->columns, rows, dd->of_points, ctx));
  FME_RESERVE(p->entries, (total + 1) * width, ctx);
  for (slong i = 0; i < total; i++) {
    const fmpz *row = i < rows->count ? p->keys[i].row : fme_row(equations, i - rows->count);
    for (slong j = 0; j < width; j++)
      p->entries[i * width + j] = row[p->columns[j]];
  }
  FME_TRY(run(dd, &(fme_rows){rows->count, width, p->entries, 0},
              &(fme_rows){equations->count, width, p->entries + rows->count * width, 0}, ctx));
  for (slong bit = 0; bit < dd->cutting_count; bit++)
    dd->cutting[bit] = p->keys[dd->cutting[bit]].index;
  restore_columns(&dd->cone.rays, p->entries + total * width, p->columns);
  restore_columns(&dd->lines, p->entries + total * width, p->columns);
  return FME_OK;
}

fme_status fme_dd_run_cone(fme_dd *dd, const fme_rows *rows, const fme_rows *equations,
                           fme_ctx *ctx) {
  if (!fme_order_matters(rows))
    return run(dd, rows, equations, ctx);
  permutation p = {0};
  fme_status status = run_permuted(dd, &p, rows, equations, ctx);
  fme_free(p.keys, ctx);
  fme_free(p.columns, ctx);
  fme_free(p.entries, ctx);
  return status;
}

/* The row 1 >= 0 comes first, so it is bit 0 unless the equations have no solution. */
static bool has_vertex(const fme_dd *dd, const fme_rows *rows) {
  const fme_incidence *sets = &dd->cone.zero_sets;
  if (sets->count == 0 || fme_vec_lead(fme_row(rows, dd->cutting[0]), rows->width) < rows->width ||
      fme_sign(fme_row(rows, dd->cutting[0])) < 0)
    return false;
  for (slong ray = 0; ray < sets->count; ray++)
    if (!fme_incidence_has(sets, ray, 0))
      return true;
  return false;
}

fme_status fme_dd_run(fme_dd *dd, fme_rows *rows, const fme_rows *equations, fme_ctx *ctx) {
  FME_TRY(fme_rows_push(rows, ctx));
  fme_last_row(rows)[0] = 1;
  FME_TRY(fme_dd_run_cone(dd, rows, equations, ctx));
  dd->has_vertex = has_vertex(dd, rows);
  return FME_OK;
}
