/* Proposes the candidates for a body, best first. Those that only reorder loops are made here. */
#include "plan/analysis/accesses.h"
#include "plan/drafts/cells.h"
#include "plan/search/traits.h"

/* Whether a bound of some body in the same loops ties the dimension to another one. */
static bool is_cut(const traits *x, int dimension) {
  for (int k = 0; k < x->g->count; k++)
    if (mz_bodies_share_loops(&x->p->draft, x->number, x->g->bodies[k], x->depth) &&
        mz_is_slanted(&x->nest->bodies[x->g->bodies[k]].domain, dimension))
      return true;
  return false;
}

/* The loop to move innermost, because it is parallel and has fewer non-unit strides, or -1. */
static int choose_better_inner(const traits *x) {
  int best = mz_choose_lanes(x, NULL);
  if (best < 0 || best == x->inner || mz_runs_well(x))
    return -1;
  /* Scalar code can gain only by its strides. */
  if (x->has_data_branches && x->uninterleaved[x->inner] == 0 && !x->p->target->ignores_sizes)
    return -1;
  /* A sum in any order is vector code already, which only whole vectors can beat. */
  if (x->reduces[x->inner] && !x->body->keeps_order && mz_is_gathered(x, best))
    return -1;
  /* The vectoriser cannot use a subscript that is not exact, so only the cache could gain. */
  if (!x->is_exact &&
      (!x->has_strides || !x->is_parallel[x->inner] || mz_count_taps(x->nest, x->body) > 1))
    return -1;
  return x->uninterleaved[best] == 0 &&
                 (!x->is_parallel[x->inner] || x->uninterleaved[x->inner] > 0)
             ? best
             : -1;
}

/* Whether one of the group's scalars is private to loop `first` but not to all before `end`. */
static bool has_scalar_across(const traits *x, int end) {
  for (int array = 0; array < x->nest->array_count; array++) {
    int depth = x->nest->arrays[array].private_depth;
    if (depth > x->first && depth < end && mz_group_uses(&x->p->draft, x->g, array))
      return true;
  }
  return false;
}

/* Loops that are unrolled stay inside, and with them the scalars that they sum. */
static void propose_interchange(traits *x) {
  candidate *s = mz_start_candidate(x, MZ_INTERCHANGED);
  s->end = mz_first_unrolled(x->nest, x->body);
  s->end = s->end > x->inner ? s->end : x->inner + 1;
  if (has_scalar_across(x, s->end))
    mz_add_level(s, LEVEL_TILES, x->first, mz_private_tile(x, 1, true));
  for (int k = x->first + 1; k < s->end; k++)
    mz_add_level(s, LEVEL_LOOP, k, 0);
  mz_add_level(s, LEVEL_LOOP, x->first, 0);
  s->least.run[x->first] = x->is_parallel[x->inner] ? PAYS_LATER : 2 * PAYS_SOON;
  /* The array rows at a filter's border are no faster than before. */
  int64_t taps = 0;
  for (int k = s->end; k < x->depth; k++)
    taps = x->body->most_trips[k] > taps ? x->body->most_trips[k] : taps;
  for (int k = 0; k < s->end; k++)
    if (k != x->first && mz_body_may_reach(x->body, k, 3 * (int)taps) && is_cut(x, k))
      s->least.extent[k] = 3 * (int)taps;
}

/* Each of the two loops has a non-unit stride in some array. A few array rows are read side by
 * side, and written as whole cache lines; square tiles measure worse. */
static void propose_transposing_strips(traits *x) {
  const mz_access *write = mz_only_write(x->body);
  bool swaps = write && mz_access_stride(x->nest, write, x->inner) == FAR_STRIDE;
  int along = swaps ? x->inner : x->first, across = swaps ? x->first : x->inner;
  candidate *s = mz_start_candidate(x, MZ_TILED);
  mz_add_level(s, LEVEL_BLOCKS, across, STREAMS / 2);
  mz_add_level(s, LEVEL_LOOP, along, 0);
  mz_add_level(s, x->body->fits_lanes ? LEVEL_LANES : LEVEL_UNROLLED, across, STREAMS / 2);
  s->least.extent[along] = s->least.extent[across] = PAYS_OUT_OF_CACHE;
}

/* The outer loop runs along the array rows, but carries a recurrence. A few of those run side by
 * side. */
static void propose_recurrences_along_rows(traits *x) {
  enum { SIDE_BY_SIDE = 4 };
  candidate *s = mz_start_candidate(x, MZ_INTERCHANGED | MZ_JAMMED);
  mz_add_level(s, LEVEL_BLOCKS, x->inner, SIDE_BY_SIDE);
  mz_add_level(s, LEVEL_LOOP, x->first, 0);
  mz_add_level(s, LEVEL_UNROLLED, x->inner, SIDE_BY_SIDE);
  s->least.extent[x->first] = s->least.extent[x->inner] = PAYS_OUT_OF_CACHE;
}

static bool is_transposition(const traits *x) {
  return x->inner == x->first + 1 && x->depth == x->first + 2 && x->is_parallel[x->inner] &&
         x->is_long[x->first] && mz_walks_down_columns(x);
}

static bool has_pinned_loop(const planner *p, const group *g) {
  for (int k = 0; k < g->count; k++)
    if (mz_hints_of(p, g->bodies[k]).is_pinned)
      return true;
  return false;
}

/* The innermost loop stays whole. A few of the array rows that the middle loop walks stay in the
 * cache while the outer loop uses them again. */
static void propose_shared_rows(traits *x) {
  enum { SHARED_ROWS = 8 };
  int middle = x->first + 1;
  bool is_reused = false;
  for (const mz_access *a = x->body->accesses; a < x->body->accesses + x->body->access_count; a++)
    is_reused |= mz_access_stride(x->nest, a, x->first) == ZERO_STRIDE &&
                 mz_access_stride(x->nest, a, middle) == FAR_STRIDE &&
                 mz_access_stride(x->nest, a, x->inner) == NEAR_STRIDE;
  if (x->depth != x->first + 3 || x->inner != x->depth - 1 || !is_reused ||
      x->strided[x->inner] > 0)
    return;
  candidate *s = mz_start_candidate(x, MZ_TILED);
  mz_add_level(s, LEVEL_TILES, middle, SHARED_ROWS);
  for (int k = x->first; k < x->depth; k++)
    mz_add_level(s, LEVEL_LOOP, k, 0);
  s->least.extent[x->first] = PAYS_SOON;
  s->least.extent[middle] = s->least.extent[x->inner] = 2 * PAYS_OUT_OF_CACHE;
}

int mz_propose(candidate *candidates, planner *p, const group *g, int body, int first) {
  traits x = {.p = p,
              .nest = p->draft.nest,
              .g = g,
              .body = &p->draft.nest->bodies[body],
              .number = body,
              .first = first,
              .depth = mz_draft_depth(&p->draft, body),
              .candidates = candidates};
  mz_examine(&x);
  if (x.inner <= first)
    return 0;
  if (has_pinned_loop(p, g)) {
    propose_shared_rows(&x);
    return x.count;
  }
  mz_propose_register_tiles(&x);
  int better_inner = choose_better_inner(&x);
  if (better_inner == first)
    propose_interchange(&x);
  if (better_inner <= first && p->target->may_unroll && is_transposition(&x)) {
    if (x.strided[first] == 0 && !x.is_parallel[first] && !x.reduces[first])
      propose_recurrences_along_rows(&x);
    propose_transposing_strips(&x);
  }
  if (better_inner <= first)
    mz_propose_jam(&x);
  return x.count;
}
