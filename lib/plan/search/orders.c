/* Candidates that reorder loops, and leave the innermost one to LLVM. */
#include "plan/search/planner.h"

/* How far out in memory the dimension steps, over all streams. */
static int count_distance(const traits *x, int dimension) {
  int distance = 0;
  for (const stream *s = x->streams; s < x->streams + x->stream_count; s++) {
    const mz_matrix *subscripts = &s->access->subscripts;
    int r = 0;
    while (r < subscripts->rows &&
           mz_matrix_row(subscripts, r)[1 + x->nest->parameters + dimension] == 0)
      r++;
    distance += s->is_private ? 0 : r < subscripts->rows ? 2 * (subscripts->rows - 1 - r) : 1;
  }
  return distance;
}

static bool may_pass(const traits *x, int outer, int inner) {
  const axis *a = &x->axes[outer], *b = &x->axes[inner];
  return (a->is_parallel || b->is_parallel || (a->is_free_sum && b->is_free_sum)) &&
         (outer < x->private_depth) == (inner < x->private_depth);
}

/* The loops but `inner`, in their own order or by falling strides. Returns how many there are. */
static int list_outer_loops(int *loops, const ranking *r, int inner, bool is_sorted) {
  const traits *x = &r->x;
  int count = 0;
  for (int k = r->first; k < x->end; k++) {
    if (k == inner)
      continue;
    int place = count++;
    for (; is_sorted && place > 0 && may_pass(x, loops[place - 1], k) &&
           count_distance(x, loops[place - 1]) < count_distance(x, k);
         place--)
      loops[place] = loops[place - 1];
    loops[place] = k;
  }
  return count;
}

/* A scalar that is private to `inner` needs a cell for each point of a tile. */
static void propose_order(ranking *r, int inner, bool is_sorted) {
  const traits *x = &r->x;
  int loops[MZ_MAX_DEPTH], count = list_outer_loops(loops, r, inner, is_sorted);
  bool needs_tile = inner < x->private_depth, is_same = inner == x->end - 1;
  candidate s = mz_start_candidate(r, MZ_INTERCHANGED, x->end);
  for (int k = 0; k < count; k++) {
    if (needs_tile && loops[k] >= x->private_depth) {
      mz_add_level(&s, LEVEL_TILES, inner, mz_private_tile(r, 1));
      needs_tile = false;
    }
    is_same &= loops[k] == r->first + k;
    mz_add_level(&s, LEVEL_LOOP, loops[k], 0);
  }
  mz_add_level(&s, LEVEL_LOOP, inner, 0);
  /* In a loop of its own, it is rid of a neighbour that keeps it scalar. */
  if (is_same && (!x->is_scalar_as_written || mz_is_hindered(mz_hints_of(x->m, x->number)) ||
                  r->first != x->end - 1))
    return;
  s.change = is_same ? MZ_DISTRIBUTED : MZ_INTERCHANGED;
  mz_finish_candidate(&s, r);
  /* The order of memory is the safer one where the estimates are close. */
  s.score *= is_sorted && s.score < 1 ? 0.9 : 1;
  mz_propose(r, &s);
}

/* The innermost loop stays whole. A few of the array rows that a middle loop walks stay in the
 * cache while the outer loops use them again. */
static void propose_shared_rows(ranking *r, int middle) {
  enum { SHARED_ROWS = 8 };
  candidate s = mz_start_candidate(r, MZ_TILED, r->x.end);
  mz_add_level(&s, LEVEL_TILES, middle, SHARED_ROWS);
  for (int k = r->first; k < r->x.end; k++)
    mz_add_level(&s, LEVEL_LOOP, k, 0);
  mz_finish_candidate(&s, r);
  mz_propose(r, &s);
}

/* Inside a band that runs beside it, it would only have the band's width. */
static bool is_followed(const traits *x, int dimension) {
  for (int k = dimension + 1; k < x->end; k++)
    if (x->axes[k].follows >> dimension & 1)
      return true;
  return false;
}

static bool passes_ordered_sum(const traits *x, int dimension) {
  for (int k = dimension + 1; k < x->end; k++)
    if (x->axes[k].reduces && x->axes[dimension].reduces && !x->axes[k].is_free_sum)
      return true;
  return false;
}

void mz_propose_orders(ranking *r) {
  const traits *x = &r->x;
  for (int inner = x->end - 1; inner >= r->first && !x->is_pinned; inner--)
    for (int is_sorted = 1; is_sorted >= 0 && x->axes[inner].is_long &&
                            !passes_ordered_sum(x, inner) && !is_followed(x, inner);
         is_sorted--)
      propose_order(r, inner, is_sorted);
  if (x->end - 2 > r->first && x->axes[x->end - 2].is_long && x->private_depth <= r->first)
    propose_shared_rows(r, x->end - 2);
}
