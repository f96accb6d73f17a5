/* Unroll-and-jam, which hides the latency of a recurrence by running several side by side. */
#include "plan/analysis/accesses.h"
#include "plan/drafts/distance.h"
#include "plan/search/traits.h"

enum {
  /* A sum's latency is one addition, so the processor overlaps longer runs of it by itself. */
  PAYS_FOR_SUMS = 192,
  /* A body with more operations than this fills the processor by itself. */
  MAX_JAMMED_OPERATIONS = 32,
  /* Copies of more accesses than this run out of registers, and are slow to compile. */
  MAX_JAMMED_ACCESSES = 24,
  LONG_RECURRENCE = 8,
  MAX_SKEW = 3,
};

/* The least skew of the innermost loop after which the unrolled copies are independent, or 0. */
static int choose_skew(traits *x) {
  draft *d = &x->p->draft;
  for (int skew = 0; skew <= MAX_SKEW; skew++) {
    form front = mz_form_dimension(x->depth - 1);
    front.at[FIRST_DIMENSION + x->first] = skew;
    bool is_legal = true;
    group alone = {1, {(short)x->number}};
    for (int k = 0; is_legal && k < x->nest->dependence_count; k++)
      if (mz_dependence_is_within(&x->nest->dependences[k], &alone))
        is_legal = mz_least_distance(d, &x->nest->dependences[k], &front, &front) > 0;
    if (is_legal)
      return skew;
  }
  return 0;
}

/* Whether a sum may be reordered, or has other work that hides its latency: much arithmetic, or an
 * update of an array row. In a recursive filter, which only writes its array rows, all the
 * arithmetic is part of the recurrence. */
static bool is_busy_sum(const traits *x) {
  bool is_busy = !mz_walks_down_columns(x) && x->body->operations > 4;
  for (const mz_access *a = x->body->accesses; a < x->body->accesses + x->body->access_count; a++)
    if (a->writes && mz_access_stride(x->nest, a, x->inner) != ZERO_STRIDE &&
        mz_access_stride(x->nest, a, x->first) != ZERO_STRIDE) {
      if (!mz_reads_array(x->body, a->array))
        return false;
      is_busy = true;
    }
  return x->reduces[x->inner] && (is_busy || !x->body->keeps_order);
}

static int count_innermost_accesses(const traits *x) {
  int count = 0;
  for (int k = 0; k < x->g->count; k++)
    if (mz_draft_depth(&x->p->draft, x->g->bodies[k]) == x->depth)
      count += x->nest->bodies[x->g->bodies[k]].access_count;
  return count;
}

/* Whether the group writes one array and reads another, both along array rows, in one of its loops.
 */
static bool streams_two_arrays(const traits *x) {
  for (int k = 0; k < x->g->count; k++) {
    const mz_body *body = &x->nest->bodies[x->g->bodies[k]];
    const mz_access *write = mz_only_write(body);
    if (body->domain.dimensions < x->depth || !write ||
        mz_access_stride(x->nest, write, x->first) != FAR_STRIDE ||
        mz_access_stride(x->nest, write, x->inner) == ZERO_STRIDE)
      continue;
    for (int a = 0; a < body->access_count; a++)
      if (body->accesses[a].array != write->array &&
          mz_access_stride(x->nest, &body->accesses[a], x->first) == FAR_STRIDE)
        return true;
  }
  return false;
}

/* A few integer operations are done before the next iteration has loaded its operands. */
static bool is_quick_recurrence(const traits *x) {
  return !x->body->keeps_order && x->body->operations <= 4 && x->body->access_count > 4 &&
         !x->p->target->ignores_sizes;
}

/* Whether latency is the only bottleneck. In the long columns of a triangle it is that of memory,
 * whatever they compute. */
static bool is_only_latency_bound(const traits *x) {
  if (x->reduces[x->inner] && x->body->fits_lanes && mz_walks_down_columns(x) && mz_is_ragged(x))
    return true;
  return !x->body->has_branches && !is_quick_recurrence(x) && !is_busy_sum(x);
}

/* Array rows that are a power of two apart share one set of the cache, which has about eight ways.
 * A long recurrence hides those misses, and needs more copies to hide its own latency. */
static int choose_height(const traits *x) {
  bool is_long_recurrence = x->body->operations >= LONG_RECURRENCE && !x->reduces[x->inner];
  bool is_one_stream = x->body->operations <= 4 && !streams_two_arrays(x);
  return x->body->keeps_order && (is_long_recurrence || is_one_stream) ? 8 : 4;
}

bool mz_body_fits_jam(const mz_body *body, int inner) {
  return body->access_count <= MAX_JAMMED_ACCESSES && mz_body_may_reach(body, inner, PAYS_LATER);
}

void mz_propose_jam(traits *x) {
  for (int k = x->first + 1; k < x->inner; k++)
    if (!x->reduces[k])
      return;
  if (x->is_parallel[x->inner] || mz_runs_well(x) || mz_count_recurrences(x) >= 4 ||
      x->inner == x->first || x->reduces[x->first] || !x->is_long[x->first] ||
      !x->p->target->may_unroll || !is_only_latency_bound(x) ||
      x->body->operations > MAX_JAMMED_OPERATIONS ||
      count_innermost_accesses(x) > MAX_JAMMED_ACCESSES ||
      mz_find_pivot_read(x->nest, x->body, x->inner))
    return;
  int height = choose_height(x);
  candidate *s = mz_start_candidate(x, MZ_JAMMED);
  mz_add_level(s, LEVEL_BLOCKS, x->first, height);
  for (int k = x->first + 1; k < x->depth; k++)
    mz_add_level(s, LEVEL_LOOP, k, 0);
  mz_add_level(s, LEVEL_UNROLLED, x->first, height);
  s->skew = x->reduces[x->inner] || x->depth != x->first + 2 ? 0 : choose_skew(x);
  s->least.extent[x->first] = s->skew ? 4 * height : 2 * height;
  /* The processor overlaps short runs by itself, and the edge of a triangle is not unrolled. */
  bool is_quick = x->reduces[x->inner] || (s->skew && x->body->operations <= 4);
  int least_row = is_quick && !mz_walks_down_columns(x) ? PAYS_FOR_SUMS : PAYS_LATER;
  s->least.extent[x->inner] = mz_is_ragged(x) ? 0 : least_row;
  s->least.run[x->inner] = mz_is_ragged(x) ? PAYS_OUT_OF_CACHE : 0;
}
