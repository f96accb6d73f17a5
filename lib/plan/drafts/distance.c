#include "plan/drafts/distance.h"

#include <string.h>

enum { MAX_LOCALS = 64, MAX_COLUMNS = 1 + MAX_PARAMETERS + 2 * (MZ_MAX_DEPTH + MAX_LOCALS) };

/* Adds a part's constraints with its dimensions and locals moved `shift` columns to the right. */
static void add_part(draft *d, const mz_polyhedron *part, int shift) {
  int fixed = 1 + d->nest->parameters;
  for (int is_equation = 1; is_equation >= 0; is_equation--) {
    const mz_matrix *rows = is_equation ? &part->equations : &part->inequalities;
    for (int r = 0; d->status == MZ_OK && r < rows->rows; r++) {
      int64_t row[MAX_COLUMNS] = {0};
      memcpy(row, mz_matrix_row(rows, r), fixed * sizeof *row);
      memcpy(row + fixed + shift, mz_matrix_row(rows, r) + fixed,
             (rows->columns - fixed) * sizeof *row);
      mz_draft_note(d, is_equation ? fme_simplex_add_equation_si(d->simplex, row)
                                   : fme_simplex_add_inequality_si(d->simplex, row));
    }
  }
}

static void load_part(draft *d, const mz_polyhedron *part, int variables) {
  if (part->locals > MAX_LOCALS)
    mz_draft_fail(d, MZ_LIMIT);
  if (d->status == MZ_OK)
    mz_draft_note(d, fme_simplex_reset(d->simplex, variables));
  add_part(d, part, 0);
}

static int64_t minimum(draft *d, const int64_t *row) {
  if (d->status != MZ_OK)
    return UNBOUNDED;
  fme_lp_result result;
  int64_t value = 0;
  fme_status status = fme_simplex_minimum_ceil_si(&result, &value, d->simplex, row);
  if (status != FME_OVERFLOW)
    mz_draft_note(d, status);
  if (status != FME_OK || result == FME_UNBOUNDED)
    return UNBOUNDED;
  return result == FME_INFEASIBLE ? NO_PAIRS : value;
}

/* target - source, on the columns of the dependence's pairs. */
static void write_difference(int64_t *row, const draft *d, const mz_dependence *dependence,
                             const form *source, const form *target) {
  int fixed = 1 + d->nest->parameters, source_depth = mz_draft_depth(d, dependence->source);
  memset(row, 0, MAX_COLUMNS * sizeof *row);
  for (int column = 0; column < fixed; column++)
    row[column] = target->at[column] - source->at[column];
  for (int k = 0; k < source_depth; k++)
    row[fixed + k] = -source->at[FIRST_DIMENSION + k];
  for (int k = 0; k < mz_draft_depth(d, dependence->target); k++)
    row[fixed + source_depth + k] = target->at[FIRST_DIMENSION + k];
}

static void add_equal_levels(draft *d, const mz_dependence *dependence) {
  int64_t row[MAX_COLUMNS];
  for (int level = 0; d->status == MZ_OK && level < mz_draft_levels(d, dependence->source) &&
                      level < mz_draft_levels(d, dependence->target);
       level++) {
    const form *source = mz_draft_time(d, dependence->source, level);
    const form *target = mz_draft_time(d, dependence->target, level);
    if (mz_form_uses(source, FIRST_FLOOR, FORM_COLUMNS) ||
        mz_form_uses(target, FIRST_FLOOR, FORM_COLUMNS))
      continue;
    write_difference(row, d, dependence, source, target);
    mz_draft_note(d, fme_simplex_add_equation_si(d->simplex, row));
  }
}

int64_t mz_least_distance(draft *d, const mz_dependence *dependence, const form *source,
                          const form *target) {
  const mz_set *pairs = &dependence->pairs;
  int64_t least = NO_PAIRS, row[MAX_COLUMNS];
  write_difference(row, d, dependence, source, target);
  for (int k = 0; k < pairs->count && least != UNBOUNDED; k++) {
    load_part(d, &pairs->parts[k], pairs->parameters + pairs->dimensions + pairs->parts[k].locals);
    add_equal_levels(d, dependence);
    int64_t value = minimum(d, row);
    least = value < least ? value : least;
  }
  return least;
}

bool mz_dimension_is_parallel(draft *d, const group *g, int dimension) {
  form index = mz_form_dimension(dimension);
  for (int sign = 1; sign >= -1; sign -= 2) {
    index.at[FIRST_DIMENSION + dimension] = sign;
    for (int k = 0; k < d->nest->dependence_count; k++)
      if (mz_dependence_is_within(&d->nest->dependences[k], g) &&
          mz_least_distance(d, &d->nest->dependences[k], &index, &index) < 0)
        return false;
  }
  return true;
}

int64_t mz_least_value(draft *d, int body, const form *f) {
  const mz_set *domain = &d->nest->bodies[body].domain;
  int64_t least = NO_PAIRS, row[MAX_COLUMNS] = {0};
  memcpy(row, f->at, (1 + domain->parameters) * sizeof *row);
  memcpy(row + 1 + domain->parameters, f->at + FIRST_DIMENSION, domain->dimensions * sizeof *row);
  for (int k = 0; k < domain->count && least != UNBOUNDED; k++) {
    load_part(d, &domain->parts[k],
              domain->parameters + domain->dimensions + domain->parts[k].locals);
    int64_t value = minimum(d, row);
    least = value < least ? value : least;
  }
  return least;
}

/* Measures the distance between two points of one part that agree on the outer dimensions. */
int64_t mz_greatest_extent(draft *d, int body, int dimension) {
  const mz_set *domain = &d->nest->bodies[body].domain;
  int fixed = 1 + domain->parameters;
  int64_t extent = 0;
  for (int k = 0; k < domain->count; k++) {
    const mz_polyhedron *part = &domain->parts[k];
    int width = domain->dimensions + part->locals;
    load_part(d, part, domain->parameters + 2 * width);
    add_part(d, part, width);
    int64_t row[MAX_COLUMNS] = {0};
    for (int outer = 0; d->status == MZ_OK && outer <= dimension; outer++) {
      memset(row, 0, sizeof row);
      row[fixed + outer] = 1;
      row[fixed + width + outer] = -1;
      if (outer < dimension)
        mz_draft_note(d, fme_simplex_add_equation_si(d->simplex, row));
    }
    int64_t least = minimum(d, row);
    if (least < -INT32_MAX)
      return INT64_MAX;
    if (least != NO_PAIRS && 1 - least > extent)
      extent = 1 - least;
  }
  return extent;
}
