#include "lp.h"

typedef struct {
  fme_simplex simplex;
  fme_rows next;
  signed char *keep;
} lp;

static void lp_clear(lp *state, fme_ctx *ctx) {
  fme_simplex_clear(&state->simplex);
  fme_rows_clear(&state->next, ctx);
  fme_free(state->keep, ctx);
}

static fme_status load(fme_simplex *simplex, const fme_rows *rows) {
  FME_TRY(fme_simplex_reset(simplex, rows->width - 1));
  for (slong i = 0; i < rows->count; i++)
    FME_TRY(fme_simplex_add_inequality(simplex, fme_row(rows, i)));
  return FME_OK;
}

/* Removes the redundant ones among rows `first` and later, which the simplex holds too. */
static fme_status prune(lp *state, fme_rows *rows, slong first, fme_ctx *ctx) {
  FME_RESERVE(state->keep, rows->count, ctx);
  memset(state->keep, 1, rows->count);
  for (slong i = first; i < rows->count; i++) {
    bool dropped;
    fme_report(ctx, "redundancy", i - first, rows->count - first, rows->count);
    FME_TRY(fme_simplex_drop_if_redundant(&dropped, &state->simplex, i, false));
    state->keep[i] = !dropped;
  }
  fme_rows_filter(rows, state->keep, ctx);
  return FME_OK;
}

/* Appends the combination of two bounds, unless the rows so far imply it. The simplex is filled
 * only when a first combination needs it. */
static fme_status try_pair(lp *state, const fmpz *lower, const fmpz *upper, slong column,
                           fme_ctx *ctx) {
  fme_rows *next = &state->next;
  FME_TRY(fme_rows_push(next, ctx));
  fmpz *row = fme_last_row(next);
  fme_vec_cancel(row, lower, lower + column, upper, upper + column, next->width, ctx);
  bool implied = fme_vec_lead(row, next->width) == next->width;
  if (!implied && !state->simplex.unknowns) {
    fme_rows facets = {next->count - 1, next->width, next->entries, 0};
    FME_TRY(load(&state->simplex, &facets));
  }
  if (!implied)
    FME_TRY(fme_simplex_implies(&implied, &state->simplex, row, false));
  if (!implied)
    return fme_simplex_add_inequality(&state->simplex, row);
  fme_rows_truncate(next, next->count - 1, ctx);
  return fme_charge(ctx, 0);
}

static fme_status combine_bounds(lp *state, const fme_rows *rows, fme_step step, fme_ctx *ctx) {
  slong done = 0;
  for (slong i = 0; i < rows->count; i++) {
    const fmpz *lower = fme_row(rows, i);
    if (fme_sign(lower + step.column) <= 0)
      continue;
    fme_report(ctx, "combinations", done++, step.lower, state->next.count);
    for (slong j = 0; j < rows->count; j++)
      if (fme_sign(fme_row(rows, j) + step.column) < 0)
        FME_TRY(try_pair(state, lower, fme_row(rows, j), step.column, ctx));
  }
  return FME_OK;
}

/* A facet without the variable stays a facet, so only the combinations need a test. */
static fme_status eliminate(lp *state, fme_elimination *job, fme_group *group, fme_step step) {
  fme_rows *rows = &group->inequalities, *next = &state->next;
  for (slong i = 0; i < rows->count; i++)
    if (fme_row(rows, i)[step.column] == 0)
      FME_TRY(fme_rows_append(next, fme_row(rows, i), job->ctx));
  slong facets = next->count;
  FME_TRY(combine_bounds(state, rows, step, job->ctx));
  if (next->count > facets + 1)
    FME_TRY(prune(state, next, facets, job->ctx));
  fme_rows old = *rows;
  *rows = *next;
  *next = old;
  return fme_record_level(job, group, rows, facets, group->variables[step.column]);
}

fme_status fme_lp_eliminate(fme_elimination *job, fme_group *group, fme_step step) {
  lp state = {.simplex = fme_simplex_unallocated(job->ctx),
              .next.width = group->inequalities.width};
  fme_status status = eliminate(&state, job, group, step);
  lp_clear(&state, job->ctx);
  return status;
}
