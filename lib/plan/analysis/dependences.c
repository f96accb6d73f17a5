/* Dependences as all pairs of instances that touch one cell, at least one of them writing it.
 *
 * That is more pairs than an analysis of the flow of values gives, but it forbids the same
 * schedules, since each extra pair is joined by a chain of those. It needs only emptiness tests. */
#include "motzkin/nest.h"
#include "motzkin/scan.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_PARTS = 1500 };
static const uint64_t max_work = 100000000;

/* The columns are the source's dimensions, the target's, and then as locals the cell, if the
 * accesses are given by their footprints, and the locals of the two parts. */
typedef struct {
  const mz_nest *nest;
  const mz_updates *updates; /* or NULL */
  const mz_body *source, *target;
  int fixed, shared_loops;
  mz_set trial; /* one part */
  mz_set *found;
  int parts;
  uint64_t work;
  mz_status status;
} finder;

static int64_t *new_row(finder *f, mz_matrix *matrix) {
  int64_t *row = f->status == MZ_OK ? mz_matrix_push(matrix) : NULL;
  if (!row && f->status == MZ_OK)
    f->status = MZ_NO_MEMORY;
  return row;
}

static void add_part(finder *f, const mz_set *set, int part, int depth, int first, int locals) {
  int cell = f->fixed + f->trial.dimensions, rank = set->dimensions - depth;
  for (int is_equation = 0; is_equation < 2; is_equation++) {
    const mz_polyhedron *from = &set->parts[part];
    const mz_matrix *rows = is_equation ? &from->equations : &from->inequalities;
    for (int r = 0; r < rows->rows; r++) {
      const int64_t *own = mz_matrix_row(rows, r);
      int64_t *row =
          new_row(f, is_equation ? &f->trial.parts->equations : &f->trial.parts->inequalities);
      if (!row)
        return;
      memcpy(row, own, f->fixed * sizeof *row);
      memcpy(row + first, own + f->fixed, depth * sizeof *row);
      memcpy(row + cell, own + f->fixed + depth, rank * sizeof *row);
      memcpy(row + locals, own + f->fixed + set->dimensions, from->locals * sizeof *row);
    }
  }
}

static void add_equal_subscripts(finder *f, const mz_matrix *a, const mz_matrix *b) {
  for (int r = 0; r < a->rows && r < b->rows; r++) {
    int64_t *row = new_row(f, &f->trial.parts->equations);
    if (!row)
      return;
    memcpy(row, mz_matrix_row(a, r), a->columns * sizeof *row);
    for (int k = 0; k < b->columns; k++) {
      int column = k < f->fixed ? k : k + f->source->domain.dimensions;
      if (__builtin_sub_overflow(row[column], mz_matrix_row(b, r)[k], &row[column]))
        f->status = MZ_OVERFLOW;
    }
  }
}

static bool has_pairs(finder *f) {
  bool empty = true;
  if (f->status == MZ_OK)
    f->status = mz_set_is_empty(&empty, &f->trial, &f->work);
  if (f->status == MZ_OK && (f->work > max_work || f->parts > MAX_PARTS))
    f->status = MZ_LIMIT;
  return f->status == MZ_OK && !empty;
}

static bool are_equal(const mz_matrix *a, const mz_matrix *b) {
  return a->rows == b->rows && a->columns == b->columns &&
         (a->rows == 0 ||
          memcmp(a->entries, b->entries, sizeof(int64_t) * a->rows * a->columns) == 0);
}

static void keep_trial(finder *f) {
  const mz_polyhedron *trial = f->trial.parts;
  for (const mz_polyhedron *old = f->found->parts; old && old < f->found->parts + f->found->count;
       old++)
    if (are_equal(&old->equations, &trial->equations) &&
        are_equal(&old->inequalities, &trial->inequalities))
      return;
  mz_polyhedron *kept = mz_set_push(f->found, trial->locals);
  if (!kept || mz_matrix_init_copy(&kept->equations, &trial->equations) != MZ_OK ||
      mz_matrix_init_copy(&kept->inequalities, &trial->inequalities) != MZ_OK)
    f->status = MZ_NO_MEMORY;
  f->parts++;
}

/* Adds target's index - source's index + constant. */
static void add_distance(finder *f, mz_matrix *matrix, int loop, int constant) {
  int64_t *row = new_row(f, matrix);
  if (row) {
    row[0] = constant;
    row[f->fixed + loop] = -1;
    row[f->fixed + f->source->domain.dimensions + loop] = 1;
  }
}

/* Keeps the pairs in which the source comes first: one part for each loop that can order them. */
static void keep_ordered_pairs(finder *f) {
  mz_polyhedron *trial = f->trial.parts;
  for (int loop = 0; has_pairs(f); loop++) {
    if (loop == f->shared_loops) {
      if (f->source < f->target)
        keep_trial(f);
      return;
    }
    add_distance(f, &trial->inequalities, loop, -1);
    if (has_pairs(f))
      keep_trial(f);
    if (f->status == MZ_OK)
      trial->inequalities.rows--;
    add_distance(f, &trial->equations, loop, 0);
  }
}

static void compare_accesses(finder *f, const mz_access *a, const mz_access *b) {
  const mz_set *from = a->footprint ? a->footprint : &f->source->domain;
  const mz_set *to = b->footprint ? b->footprint : &f->target->domain;
  int from_depth = f->source->domain.dimensions, to_depth = f->target->domain.dimensions;
  int rank = from->dimensions - from_depth, locals = f->fixed + from_depth + to_depth + rank;
  if (rank != to->dimensions - to_depth)
    f->status = MZ_BAD_INPUT;
  for (int k = 0; f->status == MZ_OK && k < from->count * to->count; k++) {
    int one = k / to->count, other = k % to->count;
    mz_set_clear(&f->trial);
    mz_set_init(&f->trial, f->nest->parameters, from_depth + to_depth);
    if (!mz_set_push(&f->trial, rank + from->parts[one].locals + to->parts[other].locals)) {
      f->status = MZ_NO_MEMORY;
      return;
    }
    add_part(f, from, one, from_depth, f->fixed, locals);
    add_part(f, to, other, to_depth, f->fixed + from_depth, locals + from->parts[one].locals);
    if (!a->footprint && a->is_exact && b->is_exact)
      add_equal_subscripts(f, &a->subscripts, &b->subscripts);
    keep_ordered_pairs(f);
  }
}

static bool is_update(const finder *f, const mz_body *body, const mz_access *a) {
  return f->updates && f->updates->is_update((int)(body - f->nest->bodies),
                                             (int)(a - body->accesses), f->updates->data);
}

static void compare_bodies(finder *f) {
  const mz_body *source = f->source, *target = f->target;
  f->shared_loops = 0;
  while (f->shared_loops < source->domain.dimensions &&
         f->shared_loops < target->domain.dimensions &&
         source->loops[f->shared_loops] == target->loops[f->shared_loops])
    f->shared_loops++;
  for (const mz_access *a = source->accesses; a < source->accesses + source->access_count; a++)
    for (const mz_access *b = target->accesses; b < target->accesses + target->access_count; b++)
      if (a->array == b->array && (a->writes || b->writes) &&
          !(is_update(f, source, a) && is_update(f, target, b)))
        compare_accesses(f, a, b);
}

void mz_nest_clear_dependences(mz_nest *nest) {
  for (int k = 0; k < nest->dependence_count; k++)
    mz_set_clear(&nest->dependences[k].pairs);
  free(nest->dependences);
  nest->dependences = NULL;
  nest->dependence_count = 0;
}

mz_status mz_nest_find_dependences(mz_nest *nest) {
  return mz_nest_find_relaxed_dependences(nest, NULL);
}

mz_status mz_nest_find_relaxed_dependences(mz_nest *nest, const mz_updates *updates) {
  finder f = {.nest = nest, .updates = updates, .fixed = 1 + nest->parameters};
  nest->dependence_count = 0;
  nest->dependences = calloc(MAX_PARTS + 3, sizeof *nest->dependences);
  if (!nest->dependences)
    return MZ_NO_MEMORY;
  for (int k = 0; f.status == MZ_OK && k < nest->body_count * nest->body_count; k++) {
    mz_dependence *next = &nest->dependences[nest->dependence_count];
    *next = (mz_dependence){k / nest->body_count, k % nest->body_count, {0}};
    f.source = &nest->bodies[next->source];
    f.target = &nest->bodies[next->target];
    f.found = &next->pairs;
    mz_set_init(f.found, nest->parameters,
                f.source->domain.dimensions + f.target->domain.dimensions);
    compare_bodies(&f);
    nest->dependence_count += f.found->count > 0;
  }
  mz_set_clear(&f.trial);
  return f.status;
}
