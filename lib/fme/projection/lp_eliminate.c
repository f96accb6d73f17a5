/* One step with the simplex as the test. A lower and an upper bound combine to a facet of the
 * projection exactly if they meet in a ridge, that is, if one is needed within the other's facet.
 * So the tableau never holds a combination, and only facets are ever computed. */
#include "fme/projection/lp.h"

typedef struct {
  fme_simplex whole, facet;
  fme_pairs pairs;
  signed char *signs;
} search;

static fme_status load(fme_simplex *simplex, const fme_rows *rows) {
  FME_TRY(fme_simplex_reset(simplex, rows->width - 1));
  for (slong i = 0; i < rows->count; i++)
    FME_TRY(fme_simplex_add_inequality(simplex, fme_row(rows, i)));
  fme_simplex_forget_variables(simplex);
  return FME_OK;
}

static fme_status add_neighbours(search *s, slong bound, slong count, fme_ctx *ctx) {
  FME_TRY(fme_simplex_copy_facet(&s->facet, &s->whole, bound));
  FME_RESERVE(s->pairs.items, s->pairs.count + count, ctx);
  for (slong other = 0; other < count; other++) {
    bool dropped = s->signs[other] != -s->signs[bound];
    if (!dropped)
      FME_TRY(fme_simplex_prune(&dropped, &s->facet, other));
    if (!dropped)
      s->pairs.items[s->pairs.count++] = (fme_pair){bound, other};
  }
  return FME_OK;
}

static fme_status find_pairs(search *s, const fme_rows *rows, fme_step step, fme_ctx *ctx) {
  int side = step.lower <= step.upper ? 1 : -1;
  FME_TRY(load(&s->whole, rows));
  for (slong i = 0, done = 0; i < rows->count; i++) {
    if (s->signs[i] != side)
      continue;
    fme_report(ctx, "ridges", done++, FLINT_MIN(step.lower, step.upper), s->pairs.count);
    FME_TRY(add_neighbours(s, i, rows->count, ctx));
  }
  return FME_OK;
}

static fme_status eliminate(search *s, fme_elimination *job, fme_group *group, fme_step step) {
  fme_rows *rows = &group->inequalities;
  fme_ctx *ctx = job->ctx;
  slong old = rows->count, column = step.column;
  FME_RESERVE(s->signs, old, ctx);
  for (slong i = 0; i < old; i++)
    s->signs[i] = fme_sign(fme_row(rows, i) + column);
  if (step.lower > 0 && step.upper > 0)
    FME_TRY(find_pairs(s, rows, step, ctx));
  for (slong k = 0; k < s->pairs.count; k++) {
    FME_TRY(fme_rows_push(rows, ctx));
    const fmpz *x = fme_row(rows, s->pairs.items[k].first);
    const fmpz *y = fme_row(rows, s->pairs.items[k].second);
    fme_vec_cancel(fme_last_row(rows), x, x + column, y, y + column, rows->width, ctx);
  }
  FME_TRY(fme_record_level(job, group, rows, old, group->variables[column]));
  for (slong i = old - 1; i >= 0; i--)
    if (s->signs[i] != 0)
      fme_rows_remove(rows, i, ctx);
  return fme_charge(ctx, old);
}

fme_status fme_lp_eliminate(fme_elimination *job, fme_group *group, fme_step step) {
  assert(group->minimal && group->equations.count == 0 && "the ridge test needs facets");
  search s = {.whole = fme_simplex_unallocated(job->ctx),
              .facet = fme_simplex_unallocated(job->ctx)};
  fme_status status = eliminate(&s, job, group, step);
  fme_simplex_clear(&s.whole);
  fme_simplex_clear(&s.facet);
  fme_free(s.pairs.items, job->ctx);
  fme_free(s.signs, job->ctx);
  return status;
}
