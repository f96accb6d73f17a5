/* Time tiling for stencils. The grid is cut into skewed tiles, each of which runs several steps of
 * time while it is in cache. In two or three dimensions a front of array rows or planes sweeps down
 * each tile, each step a little behind the one before. The innermost loop stays long, for the
 * vectoriser. */
#include "plan/drafts/distance.h"
#include "plan/drafts/legality.h"
#include "plan/search/planner.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_SKEW = 8, MAX_AXES = 3, RUN_CYCLES = 24 };

typedef struct {
  planner *p;
  const group *g;
  int time, axes,
      lead;     /* the time loop, how many loops of space follow it, and a body that has all */
  traits all;   /* of the sweeps together */
  traits freed; /* the same, without what kept the original scalar */
  int sweeps;
  double point_bytes,
      moved_bytes; /* of all arrays, and that one step moves, for each point of the grid */
  int skew[MAX_AXES];
  int steps, side[MAX_AXES]; /* of a tile; a side of 1 is a front, and one of 0 is not cut */
} stencil;

static int count_loops(const stencil *s, int body) {
  const mz_nest *nest = s->p->draft.nest;
  return s->p->target->ignores_sizes &&
                 mz_draft_depth(&s->p->draft, body) <= s->time + 1 + MAX_AXES &&
                 !mz_body_reduces(nest, &nest->bodies[body], mz_draft_depth(&s->p->draft, body) - 1)
             ? mz_draft_depth(&s->p->draft, body)
             : mz_first_unrolled(nest, &nest->bodies[body]);
}

static bool is_sweep(stencil *s, int body) {
  draft *d = &s->p->draft;
  const mz_body *code = &d->nest->bodies[body];
  int inner = s->time + s->axes;
  if (!mz_body_repeats(d->nest, code, s->time, inner) ||
      mz_count_uninterleaved(d->nest, code, inner) > 0)
    return false;
  group alone = {1, {(short)body}};
  draft_mark start = mz_draft_mark(d, &alone);
  mz_draft_push_dimension(d, &alone, s->time);
  bool is_parallel = true;
  for (int k = s->time + 1; is_parallel && k <= inner; k++)
    is_parallel = !mz_body_reduces(d->nest, code, k) &&
                  (!mz_body_reads_other_cells(code) || mz_dimension_is_parallel(d, &alone, k));
  mz_draft_undo(d, &alone, start);
  return is_parallel;
}

static void count_bytes(stencil *s, int body, bool *is_counted) {
  const mz_nest *nest = s->p->draft.nest;
  const mz_body *code = &nest->bodies[body];
  for (const mz_access *a = code->accesses; a < code->accesses + code->access_count; a++) {
    bool is_first = nest->arrays[a->array].private_depth == 0 &&
                    mz_access_stride(nest, a, s->time + s->axes) != ZERO_STRIDE &&
                    mz_access_stride(nest, a, s->time + 1) != ZERO_STRIDE;
    for (const mz_access *earlier = code->accesses; earlier < a; earlier++)
      is_first &= earlier->array != a->array || earlier->writes != a->writes;
    int bytes = is_first ? nest->arrays[a->array].element_size : 0;
    s->moved_bytes += bytes * (a->writes ? 1.5 : 1);
    s->point_bytes += is_counted[a->array] ? 0 : bytes;
    is_counted[a->array] |= is_first;
  }
}

static bool find_sweeps(stencil *s) {
  const group *g = s->g;
  for (int k = 0; k < g->count; k++)
    if (count_loops(s, g->bodies[k]) - 1 - s->time > s->axes) {
      s->axes = count_loops(s, g->bodies[k]) - 1 - s->time;
      s->lead = g->bodies[k];
    }
  if (s->axes < 1 || s->axes > MAX_AXES)
    return false;
  for (int k = 0; k < g->count; k++)
    if (count_loops(s, g->bodies[k]) > s->time + s->axes && !is_sweep(s, g->bodies[k]))
      return false;
  bool *is_counted = calloc((size_t)s->p->draft.nest->array_count + 1, sizeof *is_counted);
  for (int k = 0; is_counted && k < g->count; k++)
    if (count_loops(s, g->bodies[k]) > s->time + s->axes) {
      count_bytes(s, g->bodies[k], is_counted);
      s->sweeps++;
    }
  free(is_counted);
  return s->point_bytes > 0 && mz_examine(&s->all, s->p, &(group){1, {(short)s->lead}}, s->lead);
}

/* The subscript that a body writes along an axis of the grid, or 0. */
static form find_subscript(const draft *d, int body, int axes_from_last) {
  const mz_body *code = &d->nest->bodies[body];
  const mz_access *write = mz_only_write(code);
  int row = write ? write->subscripts.rows - axes_from_last : -1;
  if (row < 0)
    return mz_form_constant(0);
  return mz_form_from_row(mz_matrix_row(&write->subscripts, row), d->nest->parameters,
                          code->domain.dimensions);
}

/* Where a body stands along an axis. One with fewer loops, as on a border, stands where the leading
 * one writes the same subscript. */
static form find_position(stencil *s, int body, int axis) {
  draft *d = &s->p->draft;
  int dimension = s->time + 1 + axis;
  if (count_loops(s, body) > s->time + s->axes)
    return mz_form_dimension(dimension);
  form own = find_subscript(d, body, s->axes - axis),
       origin = find_subscript(d, s->lead, s->axes - axis), position = {{0}};
  int64_t sign = origin.at[FIRST_DIMENSION + dimension] < 0 ? -1 : 1;
  memset(origin.at + FIRST_DIMENSION, 0, MZ_MAX_DEPTH * sizeof *origin.at);
  mz_form_add_multiple(d, &position, &own, sign);
  mz_form_add_multiple(d, &position, &origin, -sign);
  return position;
}

static bool find_skew(form *times, stencil *s, int axis) {
  for (s->skew[axis] = 0; s->skew[axis] <= MAX_SKEW; s->skew[axis]++) {
    for (int k = 0; k < s->g->count; k++) {
      times[s->g->bodies[k]] = find_position(s, s->g->bodies[k], axis);
      times[s->g->bodies[k]].at[FIRST_DIMENSION + s->time] += s->skew[axis];
    }
    if (mz_find_delays(times, &s->p->draft, s->g))
      return true;
  }
  return false;
}

/* The bytes that a tile keeps in use. */
static double find_working_set(const stencil *s, const extents *sizes) {
  double points = 1, steps = mz_lesser(s->steps, sizes->at[s->time]);
  for (int axis = 0; axis < s->axes; axis++) {
    double extent = sizes->at[s->time + 1 + axis],
           side = s->side[axis] == 1 ? s->skew[axis] * steps + 2
                                     : s->side[axis] + s->skew[axis] * steps / 2;
    points *= s->side[axis] == 0 ? extent : mz_lesser(side, extent);
  }
  return points * s->point_bytes;
}

static double weigh_point(const stencil *s, const traits *x, const extents *sizes) {
  double issue = s->sweeps * mz_estimate_issue(x, NULL, sizes) / mz_count_points(x, sizes);
  for (int k = s->time + s->axes + 1; k < x->depth; k++)
    issue *= sizes->at[k];
  return issue * (x->is_periodic ? mz_lanes_of(x) / 2.0 : 1);
}

static double find_ratio(const void *data, const extents *sizes) {
  const stencil *s = data;
  const machine *m = s->all.m;
  double points = 1, steps = mz_lesser(s->steps, sizes->at[s->time]),
         row = sizes->at[s->time + s->axes], again = 1;
  for (int axis = 0; axis < s->axes; axis++) {
    points *= sizes->at[s->time + 1 + axis];
    again += s->side[axis] > 1 ? s->skew[axis] * steps / s->side[axis] : 0;
  }

  double original = mz_overlap(weigh_point(s, &s->all, sizes),
                               s->moved_bytes * mz_stream_cost(m, points * s->point_bytes, true));
  double first_use =
      1.5 * s->point_bytes * again / steps * mz_stream_cost(m, points * s->point_bytes, false);
  double runs =
      s->sweeps * RUN_CYCLES / (s->side[s->axes - 1] ? mz_lesser(row, s->side[s->axes - 1]) : row);
  double ours = mz_overlap(1.05 * weigh_point(s, &s->freed, sizes) + runs,
                           s->moved_bytes * mz_stream_cost(m, find_working_set(s, sizes), false)) +
                first_use;
  return (ours + mz_entry_cost(&s->all) / (points * sizes->at[s->time])) / original;
}

/* A line's tile fits the first cache, and any other the second. Cutting the innermost loop costs
 * vector code, so it is cut last. */
static void choose_tile(stencil *s, const extents *large) {
  const mz_target *target = s->p->target;
  int last = s->axes - 1;
  s->steps = s->axes == 1 ? 32 : s->axes == 2 ? 16 : 4;
  s->side[0] = 1;
  if (s->axes == 3)
    s->side[1] = 32;
  double room = s->axes == 1 ? target->l1_bytes / 2.0 : target->l2_bytes;
  if (s->axes == 3 ||
      (s->axes == 2 && s->all.axes[s->time + 2].most > 0 && find_working_set(s, large) <= room)) {
    while (s->axes == 3 && s->side[1] > 8 && find_working_set(s, large) > room)
      s->side[1] /= 2;
  } else {
    double rows = s->axes == 1 ? 1 : s->skew[0] * s->steps + 2;
    s->side[last] = mz_power_of_two_below((int64_t)mz_greater(room / (rows * s->point_bytes), 4));
  }
  /* Tiles for tiny caches, as in tests, are tiny in time too. */
  if (target->l2_bytes < 16 << 10)
    s->steps = 3;
}

static void push_tiles(draft *d, const group *g, const form *times, int dimension, int size) {
  for (int k = 0; k < g->count; k++) {
    form index = times ? times[g->bodies[k]] : mz_form_dimension(dimension);
    form tiles = mz_draft_floor(d, g->bodies[k], &index, size);
    mz_draft_push(d, g->bodies[k], &tiles, (mz_level){0, MZ_MARK_COMPACT});
  }
}

static bool arrange(stencil *s, const form *times) {
  draft *d = &s->p->draft;
  push_tiles(d, s->g, NULL, s->time, s->steps);
  for (int axis = 1; axis <= s->axes; axis++)
    if (s->side[axis % s->axes] > 0)
      push_tiles(d, s->g, times + (size_t)(axis % s->axes) * d->nest->body_count, 0,
                 s->side[axis % s->axes]);
  push_tiles(d, s->g, NULL, s->time, 1);
  mz_arrange_own_order(s->p, s->g, s->time + 1);
  return mz_draft_is_legal(d, s->g);
}

static bool tile(stencil *s, form *times) {
  planner *p = s->p;
  size_t bodies = p->draft.nest->body_count;
  extents samples[SAMPLES];
  mz_find_samples(samples, &s->all);
  if (!find_skew(times, s, 0) || (s->axes == 3 && !find_skew(times + bodies, s, 1)))
    return false;
  choose_tile(s, &samples[SAMPLES - 1]);
  if (s->axes == 2 && s->side[1] > 0 && !find_skew(times + bodies, s, 1))
    s->side[1] = 0;

  s->freed = s->all;
  s->freed.is_scalar_as_written = false;
  s->freed.is_exact |= mz_hints_of(&p->machine, s->lead).is_interior;
  comparison c = {find_ratio, s, 1U << (s->time + s->axes)};
  bool pays = p->target->ignores_sizes || mz_score(c, samples) < 1;
  least_extents least = pays ? mz_find_least_extents(p, &s->all, c, samples) : (least_extents){0};
  draft_mark start = mz_draft_mark(&p->draft, s->g);
  bool is_chosen = pays && mz_require_extents(p, s->lead, &least, false) && arrange(s, times);
  mz_report(p, &s->all, mz_group_candidate(MZ_TIME_TILED, pays, is_chosen), c,
            &samples[SAMPLES - 1]);
  if (!is_chosen) {
    mz_draft_undo(&p->draft, s->g, start);
    return false;
  }
  mz_require_extents(p, s->lead, &least, true);
  mz_record(p, MZ_TIME_TILED, NULL);
  return true;
}

bool mz_tile_time(planner *p, const group *g, int first) {
  stencil s = {.p = p, .g = g, .time = first};
  if (!find_sweeps(&s))
    return false;
  form *times = calloc((size_t)MAX_AXES * p->draft.nest->body_count, sizeof *times);
  if (!times)
    mz_draft_fail(&p->draft, MZ_NO_MEMORY);
  bool is_tiled = times && tile(&s, times);
  free(times);
  return is_tiled;
}
