/* Time tiling for stencils. A front of array rows sweeps down the grid, each step of time a few
 * rows behind the one before, so the rows come from memory once for several steps. The loop along a
 * row stays whole, for the vectoriser. */
#include "plan/analysis/accesses.h"
#include "plan/drafts/distance.h"
#include "plan/drafts/legality.h"
#include "plan/search/candidate.h"

#include <stdlib.h>
#include <string.h>

enum {
  MAX_SKEW = 4,
  /* With planes in place of rows, the front is also cut into strips. */
  STEPS_2D = 16,
  STEPS_3D = 4,
  STRIP_3D = 32,
  /* The grid must be well beyond the second cache. */
  LEAST_SIDE_2D = 560,
  LEAST_SIDE_3D = 72,
};

/* Whether the body's points of one step of time are independent. */
static bool is_sweep(draft *d, int body, int first) {
  group alone = {1, {(short)body}};
  draft_mark start = mz_draft_mark(d, &alone);
  mz_draft_push_dimension(d, &alone, first);
  bool is_parallel = true;
  for (int k = first + 1; is_parallel && k < mz_draft_depth(d, body); k++)
    is_parallel = mz_dimension_is_parallel(d, &alone, k);
  mz_draft_undo(d, &alone, start);
  return is_parallel;
}

static bool is_stencil(draft *d, const group *g, int first) {
  int depth = mz_group_depth(d, g);
  if (depth < first + 3 || depth > first + 4)
    return false;
  for (int k = 0; k < g->count; k++) {
    const mz_body *body = &d->nest->bodies[g->bodies[k]];
    if (body->domain.dimensions < depth)
      continue;
    if (!mz_body_ignores(d->nest, body, first) || mz_count_strided(d->nest, body, depth - 1) > 0 ||
        (mz_body_reads_other_cells(body) && !is_sweep(d, g->bodies[k], first)))
      return false;
    for (int inner = first + 1; inner < depth; inner++)
      if (mz_body_reduces(d->nest, body, inner))
        return false;
  }
  return true;
}

/* The subscript that a body writes along an axis of the grid, or 0. */
static form find_subscript(const draft *d, int body, int axes_from_last) {
  const mz_body *code = &d->nest->bodies[body];
  const mz_access *write = mz_only_write(code);
  int row = write ? write->subscripts.rows - axes_from_last : -1;
  if (row < 0)
    return mz_form_constant(0);
  return mz_form_from_row(mz_matrix_row(&write->subscripts, row), d->nest->parameters, code->domain.dimensions);
}

/* Where a body stands along an axis. One with fewer loops, as on a border, stands where the deepest one writes the same subscript. */
static form find_position(draft *d, const group *g, int body, int dimension) {
  int depth = mz_group_depth(d, g), deepest = 0;
  if (mz_draft_depth(d, body) == depth)
    return mz_form_dimension(dimension);
  while (mz_draft_depth(d, g->bodies[deepest]) < depth)
    deepest++;
  form own = find_subscript(d, body, depth - dimension), position = {{0}};
  form origin = find_subscript(d, g->bodies[deepest], depth - dimension);
  int64_t sign = origin.at[FIRST_DIMENSION + dimension] < 0 ? -1 : 1;
  memset(origin.at + FIRST_DIMENSION, 0, MZ_MAX_DEPTH * sizeof *origin.at);
  mz_form_add_multiple(d, &position, &own, sign);
  mz_form_add_multiple(d, &position, &origin, -sign);
  return position;
}

/* Delays each body until no dependence runs against `times`: longest paths, by Bellman and Ford. */
static bool find_delays(form *times, draft *d, const group *g) {
  for (int round = 0; round <= g->count; round++) {
    bool changed = false;
    for (int k = 0; k < d->nest->dependence_count; k++) {
      const mz_dependence *dependence = &d->nest->dependences[k];
      if (!mz_dependence_is_within(dependence, g))
        continue;
      form *target = &times[dependence->target];
      int64_t least = mz_least_distance(d, dependence, &times[dependence->source], target);
      if (least < -MAX_SKEW * MAX_SKEW || (least < 0 && dependence->source == dependence->target))
        return false;
      if (least < 0) {
        target->at[0] -= least;
        changed = true;
      }
    }
    if (!changed)
      return true;
  }
  return false;
}

static bool find_front(form *times, draft *d, const group *g, int first, int dimension) {
  for (int skew = 0; skew <= MAX_SKEW; skew++) {
    for (int k = 0; k < g->count; k++) {
      times[g->bodies[k]] = find_position(d, g, g->bodies[k], dimension);
      times[g->bodies[k]].at[FIRST_DIMENSION + first] += skew;
    }
    if (find_delays(times, d, g))
      return true;
  }
  return false;
}

static void push_tiles(draft *d, const group *g, const form *times, int dimension, int size) {
  for (int k = 0; k < g->count; k++) {
    form index = times ? times[g->bodies[k]] : mz_form_dimension(dimension);
    form tiles = mz_draft_floor(d, g->bodies[k], &index, size);
    mz_draft_push(d, g->bodies[k], &tiles, (mz_level){0, MZ_MARK_COMPACT});
  }
}

/* The sizes above suit a second cache of 256 KiB or more. */
static int fit_cache(int size, const mz_target *target) {
  int64_t scaled = (int64_t)size * target->l2_bytes / (256 << 10);
  return scaled > size ? size : scaled < 3 ? 3 : (int)scaled;
}

bool mz_tile_time(planner *p, const group *g, int first) {
  draft *d = &p->draft;
  if (!is_stencil(d, g, first))
    return false;
  int depth = mz_group_depth(d, g), deepest = 0;
  bool has_planes = depth == first + 4;
  while (mz_draft_depth(d, g->bodies[deepest]) < depth)
    deepest++;
  least_extents least = {0};
  for (int k = first; k < depth; k++)
    least.extent[k] = k == first ? 2 : has_planes ? LEAST_SIDE_3D : LEAST_SIDE_2D;

  form *front = calloc(2 * (size_t)d->nest->body_count, sizeof *front);
  form *strips = front ? front + d->nest->body_count : NULL;
  if (!front)
    mz_draft_fail(d, MZ_NO_MEMORY);
  bool found = front && mz_require_extents(p, g->bodies[deepest], &least, false) &&
               find_front(front, d, g, first, first + 1) &&
               (!has_planes || find_front(strips, d, g, first, first + 2));
  draft_mark start = mz_draft_mark(d, g);
  if (found) {
    push_tiles(d, g, NULL, first, fit_cache(has_planes ? STEPS_3D : STEPS_2D, p->target));
    if (has_planes)
      push_tiles(d, g, strips, 0, fit_cache(STRIP_3D, p->target));
    push_tiles(d, g, front, 0, 1);
    push_tiles(d, g, NULL, first, 1);
    mz_arrange_own_order(p, g, first + 1);
    found = mz_draft_is_legal(d, g);
  }
  if (found)
    mz_require_extents(p, g->bodies[deepest], &least, true);
  else
    mz_draft_undo(d, g, start);
  free(front);
  return found;
}
