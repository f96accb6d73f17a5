/* The size test: the parameters for which a body's loops are long enough to gain. */
#include "plan/search/planner.h"

#include <string.h>

enum { MAX_COLUMNS = 1 + MAX_PARAMETERS + 2 * MZ_MAX_DEPTH + 128 };

/* Adds the part's constraints for a point whose dimensions and locals start at column `start`. */
static void add_point(fme_system *system, draft *d, const mz_polyhedron *part, int start) {
  int fixed = 1 + d->nest->parameters;
  for (int is_equation = 0; is_equation < 2; is_equation++) {
    const mz_matrix *rows = is_equation ? &part->equations : &part->inequalities;
    for (int r = 0; r < rows->rows; r++) {
      int64_t row[MAX_COLUMNS] = {0};
      memcpy(row, mz_matrix_row(rows, r), fixed * sizeof *row);
      memcpy(row + start, mz_matrix_row(rows, r) + fixed, (rows->columns - fixed) * sizeof *row);
      mz_draft_note(
          d, fme_matrix_append_si(is_equation ? &system->equations : &system->inequalities, row));
    }
  }
}

/* The parameters for which two points of the part are `extent` - 1 apart in a dimension. With
 * `is_run`, they agree in all others. */
static void project_span(fme_system *out, draft *d, const mz_set *domain, int part, int dimension,
                         int extent, bool is_run) {
  int fixed = 1 + domain->parameters, width = domain->dimensions + domain->parts[part].locals;
  if (fixed + 2 * width > MAX_COLUMNS) {
    mz_draft_fail(d, MZ_LIMIT);
    return;
  }
  fme_system_reset(out, domain->parameters + 2 * width);
  add_point(out, d, &domain->parts[part], fixed);
  add_point(out, d, &domain->parts[part], fixed + width);
  for (int k = 0; k < domain->dimensions; k++) {
    int64_t apart[MAX_COLUMNS] = {k == dimension ? 1 - extent : 0};
    apart[fixed + k] = -1;
    apart[fixed + width + k] = 1;
    if (k == dimension || is_run)
      mz_draft_note(
          d, fme_matrix_append_si(k == dimension ? &out->inequalities : &out->equations, apart));
  }
  slong points[MAX_COLUMNS];
  for (int k = 0; k < 2 * width; k++)
    points[k] = fixed + k;
  if (d->status == MZ_OK)
    mz_draft_note(d, fme_project(out, out, points, 2 * width, d->ctx));
}

/* Keeps the stronger of two parallel constraints. The test is only a guide, so those that do not
 * fit a word are dropped, and so are upper bounds, which come from a part and not from the domain.
 */
static void add_constraint(mz_matrix *test, draft *d, const fme_matrix *rows, slong number) {
  int64_t row[MAX_COLUMNS];
  bool rises = false;
  if (fme_matrix_get_row_si(row, rows, number) != FME_OK)
    return;
  for (int column = 1; column < test->columns; column++)
    rises |= row[column] > 0;
  if (!rises || row[0] > -2)
    return;
  for (int r = 0; r < test->rows; r++) {
    int64_t *old = mz_matrix_row(test, r);
    if (memcmp(old + 1, row + 1, (test->columns - 1) * sizeof *row) == 0) {
      old[0] = row[0] < old[0] ? row[0] : old[0];
      return;
    }
  }
  int64_t *added = mz_matrix_push(test);
  if (added)
    memcpy(added, row, test->columns * sizeof *row);
  else
    mz_draft_fail(d, MZ_NO_MEMORY);
}

static bool require_span(planner *p, int body, int dimension, int extent, bool is_run,
                         bool commit) {
  draft *d = &p->draft;
  const mz_set *domain = &d->nest->bodies[body].domain;
  int64_t declared = mz_hints_of(&p->machine, body).declared_trips[dimension];
  if (!mz_body_may_reach(&d->nest->bodies[body], dimension, extent) ||
      (declared > 0 && declared < extent))
    return false;
  fme_system sizes;
  fme_system_init(&sizes, 0);
  bool is_possible = extent == 0;
  for (int part = 0; !is_possible && d->status == MZ_OK && part < domain->count; part++) {
    project_span(&sizes, d, domain, part, dimension, extent, is_run);
    is_possible =
        d->status == MZ_OK && !fme_system_is_contradiction(&sizes) && sizes.equations.rows == 0;
    for (slong r = 0; is_possible && commit && r < sizes.inequalities.rows; r++)
      add_constraint(&p->choice->decision.large_enough, d, &sizes.inequalities, r);
  }
  fme_system_clear(&sizes);
  return is_possible;
}

static int count_long_loops(const mz_nest *nest, const mz_body *body) {
  int count = 0;
  for (int k = 0; k < body->domain.dimensions; k++)
    count += mz_body_may_be_long(nest, body, k);
  return count;
}

static void require_work(planner *p, int body, const least_extents *least) {
  mz_choice *choice = p->choice;
  if (!least->counted || choice->extents.rows > 0)
    return;
  const axis *axes = mz_bounded_axes(p, body);
  for (int k = 0; k < mz_draft_depth(&p->draft, body); k++) {
    int64_t *row = least->counted >> k & 1 ? mz_matrix_push(&choice->extents) : NULL;
    form span = mz_axis_span(&p->draft, &axes[k]);
    if (row)
      memcpy(row, span.at, choice->extents.columns * sizeof *row);
  }
  choice->least_work = (int64_t)mz_lesser(least->work, 1e15);
}

static void limit_widths(planner *p, int body, const least_extents *least) {
  mz_matrix *test = &p->choice->decision.large_enough;
  for (int k = 0; k < mz_draft_depth(&p->draft, body); k++) {
    const axis *window = least->most[k] > 0 ? &mz_bounded_axes(p, body)[k] : NULL;
    int64_t *row = window && window->has_span ? mz_matrix_push(test) : NULL;
    if (!row)
      continue;
    form room = mz_form_constant(least->most[k]), span = mz_axis_span(&p->draft, window);
    mz_form_add_multiple(&p->draft, &room, &span, -1);
    memcpy(row, room.at, test->columns * sizeof *row);
  }
}

/* Only the bodies with the most long loops count, since a small part must not keep a large one from
 * running. */
bool mz_require_extents(planner *p, int body, const least_extents *least, bool commit) {
  int depth = count_long_loops(p->draft.nest, &p->draft.nest->bodies[body]);
  if (commit && depth > p->tested_depth) {
    p->tested_depth = depth;
    p->choice->decision.large_enough.rows = p->choice->extents.rows = 0;
  }
  commit &= depth == p->tested_depth;
  for (int k = 0; !p->target->ignores_sizes && k < mz_draft_depth(&p->draft, body); k++)
    if (!require_span(p, body, k, least->extent[k], false, commit) ||
        !require_span(p, body, k, least->run[k], true, commit))
      return false;
  if (commit) {
    require_work(p, body, least);
    limit_widths(p, body, least);
  }
  return true;
}
