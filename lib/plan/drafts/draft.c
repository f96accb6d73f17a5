#include "plan/drafts/draft.h"

#include <assert.h>
#include <stdlib.h>

/* Planning a nest of a few dozen statements takes some millions of units. */
static const uint64_t max_work = 200000000;

void mz_draft_init(draft *d, const mz_nest *nest) {
  *d = (draft){.nest = nest, .max_buffer_bytes = MAX_RECIPE_BUFFER_BYTES};
  if (nest->body_count > MAX_BODIES || nest->parameters > MAX_PARAMETERS) {
    d->status = MZ_LIMIT;
    return;
  }
  for (int body = 0; body < nest->body_count; body++)
    if (mz_draft_depth(d, body) > MZ_MAX_DEPTH) {
      d->status = MZ_LIMIT;
      return;
    }
  d->bodies = calloc((size_t)nest->body_count + 1, sizeof *d->bodies);
  d->ctx = fme_ctx_new();
  d->simplex = d->ctx ? fme_simplex_new(0, d->ctx) : NULL;
  if (!d->bodies || !d->simplex) {
    d->status = MZ_NO_MEMORY;
    return;
  }
  fme_ctx_set_work_limit(d->ctx, max_work);
  for (int body = 0; body < nest->body_count; body++) {
    mz_matrix_init(&d->bodies[body].schedule.times, FORM_COLUMNS);
    mz_matrix_init(&d->bodies[body].schedule.floors, FORM_COLUMNS);
  }
}

void mz_draft_clear(draft *d) {
  for (int body = 0; d->bodies && body < d->nest->body_count; body++)
    mz_schedule_clear(&d->bodies[body].schedule);
  free(d->bodies);
  if (d->simplex)
    fme_simplex_free(d->simplex);
  if (d->ctx)
    fme_ctx_free(d->ctx);
}

void mz_draft_fail(draft *d, mz_status status) {
  if (d->status == MZ_OK)
    d->status = status;
}

void mz_draft_note(draft *d, fme_status status) {
  if (status != FME_OK)
    mz_draft_fail(d, status == FME_NO_MEMORY ? MZ_NO_MEMORY : MZ_LIMIT);
}

form mz_form_constant(int64_t value) { return (form){{value}}; }

form mz_form_dimension(int dimension) {
  assert(dimension >= 0 && dimension < MZ_MAX_DEPTH);
  form f = {{0}};
  f.at[FIRST_DIMENSION + dimension] = 1;
  return f;
}

form mz_form_from_row(const int64_t *row, int parameters, int dimensions) {
  form f = {{0}};
  for (int column = 0; column <= parameters; column++)
    f.at[column] = row[column];
  for (int dimension = 0; dimension < dimensions; dimension++)
    f.at[FIRST_DIMENSION + dimension] = row[1 + parameters + dimension];
  return f;
}

void mz_form_add_multiple(draft *d, form *sum, const form *term, int64_t factor) {
  for (int column = 0; column < FORM_COLUMNS; column++) {
    int64_t product;
    /* The margin lets later code negate and subtract entries without a test. */
    if (__builtin_mul_overflow(term->at[column], factor, &product) ||
        __builtin_add_overflow(sum->at[column], product, &sum->at[column]) ||
        sum->at[column] > INT64_MAX / 4 || sum->at[column] < -(INT64_MAX / 4)) {
      sum->at[column] = 0;
      mz_draft_fail(d, MZ_OVERFLOW);
    }
  }
}

bool mz_form_uses(const form *f, int first_column, int end_column) {
  for (int column = first_column; column < end_column; column++)
    if (f->at[column] != 0)
      return true;
  return false;
}

static bool append(draft *d, mz_matrix *matrix, const form *row, int max_rows) {
  int64_t *entries = matrix->rows < max_rows ? mz_matrix_push(matrix) : NULL;
  if (entries)
    *(form *)entries = *row;
  else
    mz_draft_fail(d, matrix->rows < max_rows ? MZ_NO_MEMORY : MZ_LIMIT);
  return entries != NULL;
}

form mz_draft_floor(draft *d, int body, const form *numerator, int64_t divisor) {
  assert(divisor >= 1);
  if (divisor == 1)
    return *numerator;
  mz_schedule *schedule = &d->bodies[body].schedule;
  form result = {{0}};
  if (append(d, &schedule->floors, numerator, MZ_MAX_FLOORS)) {
    schedule->divisors[schedule->floors.rows - 1] = divisor;
    result.at[FIRST_FLOOR + schedule->floors.rows - 1] = 1;
  }
  return result;
}

void mz_draft_push(draft *d, int body, const form *time, mz_level level) {
  mz_schedule *schedule = &d->bodies[body].schedule;
  if (append(d, &schedule->times, time, MZ_MAX_LEVELS))
    schedule->levels[schedule->times.rows - 1] = level;
}

void mz_draft_push_dimension(draft *d, const group *g, int dimension) {
  form index = mz_form_dimension(dimension);
  for (int k = 0; k < g->count; k++)
    mz_draft_push(d, g->bodies[k], &index, (mz_level){0});
}

void mz_draft_push_constant(draft *d, const group *g, int64_t value) {
  form time = mz_form_constant(value);
  for (int k = 0; k < g->count; k++)
    mz_draft_push(d, g->bodies[k], &time, (mz_level){0});
}

draft_mark mz_draft_mark(const draft *d, const group *g) {
  const mz_schedule *schedule = &d->bodies[g->bodies[0]].schedule;
  return (draft_mark){schedule->times.rows, schedule->floors.rows};
}

void mz_draft_undo(draft *d, const group *g, draft_mark mark) {
  for (int k = 0; d->status == MZ_OK && k < g->count; k++) {
    draft_body *body = &d->bodies[g->bodies[k]];
    assert(body->schedule.times.rows >= mark.levels && body->schedule.floors.rows >= mark.floors);
    body->schedule.times.rows = mark.levels;
    body->schedule.floors.rows = mark.floors;
    body->split.is_used = false;
    if (body->packing.start.levels >= mark.levels)
      body->packing.accesses = 0;
  }
}
