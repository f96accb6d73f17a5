/* Interiors and borders, for filters whose short loops are cut off at the edges of the image.
 *
 * LLVM unrolls a short constant loop and vectorises the loop around it, so a test that is folded
 * into its bounds does harm. Such a loop is scheduled as a window: one tile, which the scanner
 * separates like any other into where it is full and where it is not. */
#include "plan/analysis/accesses.h"
#include "plan/drafts/distance.h"
#include "plan/search/planner.h"

/* Each point is a copy of the statements, in the interior and at each border. */
enum { MAX_WINDOW_POINTS = 100 };

/* LLVM's vectoriser takes a time that is exponential in the depth of the tests at the borders. */
enum { MAX_WINDOW_DEPTH = 3 };

typedef struct {
  form position; /* from 0 */
  int64_t size;  /* 0 if the loop is not short */
} window;

/* Takes `position`, shifted to start from 0, for the window if it is short. */
static void consider(window *w, draft *d, const group *g, int dimension, form position) {
  const mz_body *body = &d->nest->bodies[g->bodies[0]];
  int64_t most_points =
      dimension >= mz_first_unrolled(d->nest, body) ? MAX_WINDOW_POINTS : SHORT_LOOP;
  form falling = {{0}};
  mz_form_add_multiple(d, &falling, &position, -1);
  int64_t first = INT32_MAX, last = -INT32_MAX;
  for (int k = 0; k < g->count; k++) {
    if (mz_draft_depth(d, g->bodies[k]) <= dimension)
      continue;
    int64_t least = mz_least_value(d, g->bodies[k], &position);
    int64_t most = least > -INT32_MAX ? mz_least_value(d, g->bodies[k], &falling) : UNBOUNDED;
    if (most <= -INT32_MAX)
      return;
    first = least < first ? least : first;
    last = -most > last ? -most : last;
  }
  if (first <= last && last - first < most_points) {
    position.at[0] -= first;
    *w = (window){position, last - first + 1};
  }
}

/* A loop from `max(i - 2, 0)` is short too, if it is counted from one of its lower bounds. */
static window find_window(draft *d, const group *loop, int dimension) {
  window best = {.size = 0};
  consider(&best, d, loop, dimension, mz_form_dimension(dimension));
  const mz_set *domain = &d->nest->bodies[loop->bodies[0]].domain;
  int column = 1 + domain->parameters + dimension;
  for (int r = 0; best.size == 0 && domain->count > 0 && r < domain->parts->inequalities.rows;
       r++) {
    const int64_t *row = mz_matrix_row(&domain->parts->inequalities, r);
    form position = mz_form_from_row(row, domain->parameters, dimension + 1);
    position.at[0] = 0;
    if (row[column] == 1 && mz_form_uses(&position, 1, FIRST_DIMENSION + dimension))
      consider(&best, d, loop, dimension, position);
  }
  return best;
}

typedef struct {
  draft *d;
  int first; /* the outermost window */
  /* For each loop around the windows, the size of the largest one that its ends cut, or 0. */
  int reach[MZ_MAX_DEPTH];
  bool cuts_ends; /* of the innermost of those loops, and not only its starts */
  int64_t whole;  /* the size of a window that nothing cuts, such as one over channels, or 0 */
} survey;

/* Whether a bound changes its sign within the first few values of the dimension. */
static bool is_near_start(const form *bound, int dimension) {
  return bound->at[0] >= -SHORT_LOOP && bound->at[0] <= SHORT_LOOP &&
         !mz_form_uses(bound, 1, FIRST_DIMENSION + dimension);
}

static bool note_cuts(survey *s, const mz_set *domain, int dimension, const window *w) {
  bool is_cut = false;
  for (const mz_polyhedron *part = domain->parts; part < domain->parts + domain->count; part++)
    for (int r = 0; r < part->inequalities.rows; r++) {
      const int64_t *row = mz_matrix_row(&part->inequalities, r);
      form rest = mz_form_from_row(row, domain->parameters, domain->dimensions);
      int64_t factor = rest.at[FIRST_DIMENSION + dimension];
      mz_form_add_multiple(s->d, &rest, &w->position, -factor);
      for (int k = 0; factor != 0 && k < s->first; k++)
        if (rest.at[FIRST_DIMENSION + k] != 0) {
          is_cut = true;
          s->reach[k] = w->size > s->reach[k] ? (int)w->size : s->reach[k];
          s->cuts_ends |= k == s->first - 1 && !is_near_start(&rest, k);
        }
    }
  return is_cut;
}

/* Appends the group's own order from loop `depth`. Returns false at a loop that is not short. */
static bool push_windows(survey *s, const group *g, int depth, int64_t taps) {
  draft *d = s->d;
  for (int next = 0, position = 0; next < g->count; position++) {
    group run = mz_group_take_loop(d, g, depth, &next);
    if (run.count < g->count)
      mz_draft_push_constant(d, &run, position);
    if (mz_group_depth(d, &run) == depth) {
      mz_draft_push_own_order(d, &run, depth, NULL, NULL);
      continue;
    }
    window w = find_window(d, &run, depth);
    if (w.size == 0 || depth - s->first >= MAX_WINDOW_DEPTH || taps * w.size > MAX_WINDOW_POINTS)
      return false;
    bool is_cut = false;
    for (int k = 0; k < run.count; k++) {
      is_cut |= note_cuts(s, &d->nest->bodies[run.bodies[k]].domain, depth, &w);
      mz_draft_push(d, run.bodies[k], &w.position,
                    (mz_level){w.size, MZ_MARK_WINDOW | MZ_MARK_UNROLL | MZ_MARK_COMPACT});
    }
    s->whole = !is_cut && w.size > 1 ? w.size : s->whole;
    if (!push_windows(s, &run, depth + 1, taps * w.size))
      return false;
  }
  return true;
}

static bool push_cut_windows(survey *s, const group *g) {
  if (!push_windows(s, g, s->first, 1))
    return false;
  for (int k = 0; k < s->first; k++)
    if (s->reach[k] > 1)
      return true;
  return false;
}

bool mz_arrange_windows(draft *d, const group *g, int depth) {
  draft_mark start = mz_draft_mark(d, g);
  if (push_cut_windows(&(survey){.d = d, .first = depth}, g))
    return true;
  mz_draft_undo(d, g, start);
  mz_draft_push_own_order(d, g, depth, NULL, NULL);
  return false;
}

bool mz_may_keep_guards(const draft *d, const group *g) {
  for (int k = 0; k < g->count; k++) {
    const mz_body *body = &d->nest->bodies[g->bodies[k]];
    if (body->domain.dimensions == mz_group_depth(d, g) && mz_has_data_branches(body) &&
        !body->is_guarded)
      return true;
  }
  return false;
}

/* Whether a tap reads a cell that is the same all along the array row. Under a guard, such a weight
 * cannot be loaded once for it. */
static bool reads_weights(const draft *d, const group *g, int along) {
  for (int k = 0; k < g->count; k++) {
    const mz_body *body = &d->nest->bodies[g->bodies[k]];
    for (const mz_access *a = body->accesses; a < body->accesses + body->access_count; a++)
      if (body->is_guarded && d->nest->arrays[a->array].private_depth == 0 &&
          mz_access_stride(d->nest, a, along) == ZERO_STRIDE)
        return true;
  }
  return false;
}

/* Whether the interior can be expected to beat an original that runs under masks. */
static bool beats_masks(const planner *p, const survey *s, const group *g, const mz_body *body) {
  const mz_nest *nest = p->draft.nest;
  int along = s->first - 1, taps = mz_count_taps(nest, body);
  if (mz_has_data_branches(body) ||
      (s->reach[along] == 0 && mz_count_uninterleaved(nest, body, along) > 0))
    return false;
  bool is_plain = s->whole == 0 && !reads_weights(&p->draft, g, along);
  for (int k = 0; k < g->count; k++)
    is_plain &= nest->bodies[g->bodies[k]].fits_lanes;
  if (!is_plain)
    return true;
  /* Masks that are the same in all lanes cost little. And a few wide elements cost less to compute
   * than to fetch, so that such a loop is as likely to be slower without its masks. */
  bool is_wide = 4 * mz_count_lanes(nest, body, p->target) <= p->target->vector_bytes;
  return s->reach[along] > 0 ? !is_wide || taps > s->reach[along] : is_wide && taps <= 3;
}

/* The interior has to make up for the borders, which are somewhat slower than the original. That
 * takes little if the original is scalar. Returns false if no size is enough. */
static bool weigh_borders(least_extents *least, const planner *p, const survey *s, const group *g,
                          const mz_body *body, bool is_parallel) {
  const mz_nest *nest = p->draft.nest;
  int along = s->first - 1, lanes = mz_count_lanes(nest, body, p->target);
  bool is_unrolled = mz_first_unrolled(nest, body) <= s->first;
  bool is_masked = is_parallel && is_unrolled && mz_has_masks(nest, body, p->target) &&
                   mz_count_taps(nest, body) <= MAX_MASKED_TAPS;
  /* LLVM peels a loop's first iterations by itself. */
  bool is_peeled = is_unrolled && !s->cuts_ends;
  for (int k = 0; k < along; k++) {
    least->extent[k] = (is_masked ? 8 : 3) * s->reach[k];
    is_peeled &= s->reach[k] == 0;
  }
  /* SSE cannot part three channels, and a scalar interior may get branches for its choices. */
  bool is_branchy = s->whole % 2 == 1 && body->has_branches && p->target->vector_bytes <= 16 &&
                    p->target->vector_registers < 32;
  /* The ends of each array row are scalar, and they leave a remainder that is scalar too. */
  least->extent[along] = is_masked ? 4 * lanes + 16 * s->reach[along] : 16 + 2 * s->reach[along];
  return p->target->ignores_sizes ||
         (!is_peeled && !is_branchy && !mz_may_keep_guards(&p->draft, g) &&
          (!is_masked || beats_masks(p, s, g, body)));
}

bool mz_split_borders(planner *p, const group *g, int first) {
  draft *d = &p->draft;
  int body = mz_deepest_body(d, g);
  if (!p->target->may_unroll)
    return false;

  draft_mark start = mz_draft_mark(d, g);
  bool is_parallel = mz_dimension_is_parallel(d, g, first);
  form index = mz_form_dimension(first);
  for (int k = 0; k < g->count; k++)
    mz_draft_push(d, g->bodies[k], &index, (mz_level){0, is_parallel ? MZ_MARK_INDEPENDENT : 0});
  survey s = {.d = d, .first = first + 1};
  least_extents least = {0};
  if (!push_cut_windows(&s, g) ||
      !weigh_borders(&least, p, &s, g, &d->nest->bodies[body], is_parallel) ||
      !mz_require_extents(p, body, &least, false)) {
    mz_draft_undo(d, g, start);
    return false;
  }
  return mz_require_extents(p, body, &least, true);
}
