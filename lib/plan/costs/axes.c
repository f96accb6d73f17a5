#include "plan/costs/axes.h"
#include "plan/analysis/accesses.h"
#include "plan/analysis/original.h"
#include "plan/drafts/distance.h"

#include <string.h>

enum { MAX_COLUMNS = 1 + MAX_PARAMETERS + MZ_MAX_DEPTH + 64 };

static bool is_parallel_inside(draft *d, int body, int dimension) {
  group alone = {1, {(short)body}};
  draft_mark start = mz_draft_mark(d, &alone);
  for (int other = 0; other < mz_draft_depth(d, body); other++)
    if (other != dimension)
      mz_draft_push_dimension(d, &alone, other);
  bool is_parallel = mz_dimension_is_parallel(d, &alone, dimension);
  mz_draft_undo(d, &alone, start);
  return is_parallel;
}

static unsigned find_tied(const mz_set *domain, int dimension) {
  unsigned tied = 0;
  for (const mz_polyhedron *part = domain->parts; part < domain->parts + domain->count; part++)
    for (int r = 0; r < part->inequalities.rows; r++) {
      const int64_t *row = mz_matrix_row(&part->inequalities, r) + 1 + domain->parameters;
      for (int k = 0; row[dimension] != 0 && k < domain->dimensions; k++)
        tied |= row[k] != 0 && k != dimension ? 1U << k : 0;
    }
  return tied;
}

/* A bound of the dimension that no other one moves, or with `beside` one that only that moves, in
 * step. */
static const int64_t *find_bound(const mz_set *domain, int dimension, int sign, int beside) {
  for (const mz_polyhedron *part = domain->parts; part < domain->parts + domain->count; part++)
    for (int r = 0; r < part->inequalities.rows; r++) {
      const int64_t *row = mz_matrix_row(&part->inequalities, r),
                    *steps = row + 1 + domain->parameters;
      bool matches = true;
      for (int k = 0; k < domain->dimensions + part->locals; k++)
        matches &= steps[k] == (k == dimension ? sign : k == beside ? -sign : 0);
      if (matches)
        return row;
    }
  return NULL;
}

/* The taps of a filter are also cut on both sides, but have bounds of their own. */
static bool follows(const mz_set *domain, int dimension, int outer) {
  if (!find_bound(domain, dimension, 1, outer) || !find_bound(domain, dimension, -1, outer))
    return false;
  const int64_t *own = find_bound(domain, dimension, -1, -1),
                *other = find_bound(domain, outer, -1, -1);
  return !own || !find_bound(domain, dimension, 1, -1) ||
         (other && memcmp(own + 1, other + 1, domain->parameters * sizeof *own) == 0 &&
          2 * own[0] >= other[0] - SHORT_LOOP);
}

/* Whether it runs as far as the array does, as in a correlation. */
static bool runs_to_end(const mz_set *domain, int dimension) {
  const int64_t *own = find_bound(domain, dimension, -1, -1);
  for (const mz_polyhedron *part = domain->parts; own && part < domain->parts + domain->count;
       part++)
    for (int r = 0; r < part->inequalities.rows; r++) {
      const int64_t *row = mz_matrix_row(&part->inequalities, r);
      if (row != own && row[1 + domain->parameters + dimension] < 0 &&
          memcmp(row, own, (1 + domain->parameters) * sizeof *row) == 0)
        return true;
    }
  return !own || !find_bound(domain, dimension, 1, -1);
}

/* Whether each iteration of a loop that the dimension follows has an array row of its own, as a
 * band matrix does. */
static bool walks_band_matrix(const mz_nest *nest, const mz_body *body, const axis *own,
                              int dimension) {
  for (const mz_access *a = body->accesses; a < body->accesses + body->access_count; a++)
    for (int r = 0; r + 1 < a->subscripts.rows; r++) {
      const int64_t *steps = mz_matrix_row(&a->subscripts, r) + 1 + nest->parameters;
      for (int k = 0; k < dimension; k++)
        if ((own->follows >> k & 1) && steps[k] != 0 && steps[dimension] == 0 &&
            mz_access_stride(nest, a, dimension) != ZERO_STRIDE)
          return true;
    }
  return false;
}

/* Whether a subscript adds the dimension to one that picks the result. */
static bool slides(const mz_nest *nest, const mz_body *body, const axes *known, int dimension) {
  for (const mz_access *a = body->accesses; a < body->accesses + body->access_count; a++)
    for (int r = 0; r < a->subscripts.rows; r++) {
      const int64_t *steps = mz_matrix_row(&a->subscripts, r) + 1 + nest->parameters;
      for (int k = 0; steps[dimension] != 0 && k < body->domain.dimensions; k++)
        if (steps[k] != 0 && !known->at[k].reduces)
          return true;
    }
  return false;
}

void mz_examine_axes(axes *result, draft *d, int body, bool is_recurrence, bool ignores_sizes) {
  const mz_body *code = &d->nest->bodies[body];
  for (int k = 0; k < code->domain.dimensions; k++) {
    axis *a = &result->at[k];
    a->reduces = mz_body_reduces(d->nest, code, k);
    bool is_free = (!a->reduces || !code->keeps_order) && is_parallel_inside(d, body, k);
    a->is_parallel = is_free && !a->reduces;
    a->is_free_sum = is_free && a->reduces;
    a->sums_freely = a->is_free_sum || (a->reduces && !code->keeps_order && !is_recurrence &&
                                        !mz_body_reads_other_cells(code));
    a->is_used = !mz_body_ignores(d->nest, code, k);
    a->tied = find_tied(&code->domain, k);
    for (int outer = 0; outer < k; outer++)
      a->follows |= (a->tied >> outer & 1) && follows(&code->domain, k, outer) ? 1U << outer : 0;
    int64_t extent = ignores_sizes ? INT64_MAX : mz_greatest_extent(d, body, k);
    a->is_constant = extent < INT32_MAX;
    a->most = a->is_constant ? extent : ignores_sizes ? 0 : code->most_trips[k];
    a->is_long = ignores_sizes || (mz_body_may_be_long(d->nest, code, k) && extent > SHORT_LOOP);
  }
  for (int k = 0; k < code->domain.dimensions; k++) {
    axis *a = &result->at[k];
    if (a->follows)
      a->is_window = a->reduces && !walks_band_matrix(d->nest, code, a, k);
    else
      a->is_window = a->reduces && slides(d->nest, code, result, k) &&
                     (a->is_constant || !runs_to_end(&code->domain, k));
  }
}

static void project_onto(fme_system *out, draft *d, const mz_set *domain, int dimension) {
  const mz_polyhedron *part = domain->parts;
  int width = domain->dimensions + part->locals, count = 0;
  slong others[MAX_COLUMNS];
  if (1 + domain->parameters + width > MAX_COLUMNS) {
    mz_draft_fail(d, MZ_LIMIT);
    return;
  }
  fme_system_reset(out, domain->parameters + width);
  for (int r = 0; r < part->equations.rows; r++)
    mz_draft_note(d, fme_matrix_append_si(&out->equations, mz_matrix_row(&part->equations, r)));
  for (int r = 0; r < part->inequalities.rows; r++)
    mz_draft_note(d,
                  fme_matrix_append_si(&out->inequalities, mz_matrix_row(&part->inequalities, r)));
  for (int k = 0; k < width; k++)
    if (k != dimension)
      others[count++] = 1 + domain->parameters + k;
  if (d->status == MZ_OK)
    mz_draft_note(d, fme_project(out, out, others, count, d->ctx));
}

/* The bound with the fewest parameters, among those of one sign. Returns false if there is none. */
static bool choose_bound(form *bound, draft *d, const fme_matrix *rows, int column, int sign) {
  int fewest = MAX_COLUMNS;
  for (slong r = 0; r < rows->rows; r++) {
    int64_t row[MAX_COLUMNS] = {0};
    if (fme_matrix_get_row_si(row, rows, r) != FME_OK || row[column] != sign)
      continue;
    int used = 0;
    for (int k = 1; k <= d->nest->parameters; k++)
      used += row[k] != 0;
    if (used < fewest) {
      form rest = mz_form_from_row(row, d->nest->parameters, 0);
      *bound = mz_form_constant(0);
      mz_form_add_multiple(d, bound, &rest, -sign);
      fewest = used;
    }
  }
  return fewest < MAX_COLUMNS;
}

void mz_bound_axes(axes *result, draft *d, int body) {
  const mz_set *domain = &d->nest->bodies[body].domain;
  if (result->has_bounds || domain->count == 0)
    return;
  result->has_bounds = true;
  fme_system line;
  fme_system_init(&line, 0);
  for (int k = 0; k < domain->dimensions && d->status == MZ_OK; k++) {
    axis *a = &result->at[k];
    project_onto(&line, d, domain, k);
    int column = 1 + domain->parameters;
    a->has_span = d->status == MZ_OK && choose_bound(&a->first, d, &line.inequalities, column, 1) &&
                  choose_bound(&a->last, d, &line.inequalities, column, -1);
    a->is_bounded = a->has_span && domain->count == 1;
    /* The image bounds a window too, but says less. */
    const int64_t *own =
        a->is_window && a->is_bounded && !a->follows ? find_bound(domain, k, -1, -1) : NULL;
    if (own)
      a->last = mz_form_from_row(own, domain->parameters, 0);
  }
  fme_system_clear(&line);
}

form mz_axis_span(draft *d, const axis *a) {
  form span = mz_form_constant(1);
  mz_form_add_multiple(d, &span, &a->last, 1);
  mz_form_add_multiple(d, &span, &a->first, -1);
  return span;
}

/* The tiles of a triangle count from zero in each dimension, so that they meet its diagonal alike.
 */
form mz_tile_origin(const axis *a) {
  bool is_near_zero = !mz_form_uses(&a->first, 1, FIRST_DIMENSION) && a->first.at[0] >= 0 &&
                      a->first.at[0] <= SHORT_LOOP;
  return !a->is_bounded || (a->tied && is_near_zero) ? mz_form_constant(0) : a->first;
}
