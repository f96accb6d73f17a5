/* Shapes in which several rows take turns, because each waits for its own last iteration. */
#include "plan/analysis/accesses.h"
#include "plan/drafts/distance.h"
#include "plan/search/traits.h"

enum {
  /* A sum waits only for one addition, so the processor overlaps longer rows of it by itself. */
  PAYS_FOR_SUMS = 192,
  /* A body with more operations than this fills the processor by itself. */
  MAX_JAMMED_OPERATIONS = 32,
  LONG_CHAIN = 8,
  MAX_SKEW = 3,
};

/* The least skew of the innermost loop after which the rows of a block are independent, or 0. */
static int choose_skew(diagnosis *x) {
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

/* Whether a sum need not wait, or has enough to do meanwhile: much arithmetic, or an update of each
 * row. A filter, which only writes its rows, waits for its whole arithmetic instead. */
static bool is_busy_sum(const diagnosis *x) {
  bool is_busy = !mz_walks_down_columns(x) && x->body->operations > 4;
  for (const mz_access *a = x->body->accesses; a < x->body->accesses + x->body->access_count; a++)
    if (a->writes && mz_access_movement(x->nest, a, x->inner) != STAYS &&
        mz_access_movement(x->nest, a, x->first) != STAYS) {
      if (!mz_reads_array(x->body, a->array))
        return false;
      is_busy = true;
    }
  return x->reduces[x->inner] && (is_busy || !x->body->keeps_order);
}

static int count_innermost_accesses(const diagnosis *x) {
  int count = 0;
  for (int k = 0; k < x->g->count; k++)
    if (mz_draft_depth(&x->p->draft, x->g->bodies[k]) == x->depth)
      count += x->nest->bodies[x->g->bodies[k]].access_count;
  return count;
}

/* Whether the group writes one array and reads another, both row by row, in one of its loops. */
static bool streams_two_arrays(const diagnosis *x) {
  for (int k = 0; k < x->g->count; k++) {
    const mz_body *body = &x->nest->bodies[x->g->bodies[k]];
    const mz_access *write = mz_only_write(body);
    if (body->domain.dimensions < x->depth || !write ||
        mz_access_movement(x->nest, write, x->first) != JUMPS ||
        mz_access_movement(x->nest, write, x->inner) == STAYS)
      continue;
    for (int a = 0; a < body->access_count; a++)
      if (body->accesses[a].array != write->array &&
          mz_access_movement(x->nest, &body->accesses[a], x->first) == JUMPS)
        return true;
  }
  return false;
}

/* A few integer operations are done before the next iteration has loaded its operands. */
static bool is_quick_chain(const diagnosis *x) {
  return !x->body->keeps_order && x->body->operations <= 4 && x->body->access_count > 4 &&
         !x->p->target->ignores_sizes;
}

/* Whether waiting is all that holds the rows back. Long columns of a triangle wait for memory,
 * whatever they compute. */
static bool waits_alone(const diagnosis *x) {
  if (x->reduces[x->inner] && x->body->fits_lanes && mz_walks_down_columns(x) && mz_is_ragged(x))
    return true;
  return !x->body->has_branches && !is_quick_chain(x) && !is_busy_sum(x);
}

/* Rows that are a power of two apart share one set of the cache, which has about eight ways. A
 * long chain hides those misses, and needs more rows to fill its waits. */
static int choose_height(const diagnosis *x) {
  bool is_long_chain = x->body->operations >= LONG_CHAIN && !x->reduces[x->inner];
  bool is_one_stream = x->body->operations <= 4 && !streams_two_arrays(x);
  return x->body->keeps_order && (is_long_chain || is_one_stream) ? 8 : 4;
}

void mz_propose_jam(diagnosis *x) {
  for (int k = x->first + 1; k < x->inner; k++)
    if (!x->reduces[k])
      return;
  if (x->is_parallel[x->inner] || mz_runs_well(x) || mz_count_chains(x) >= 4 ||
      x->inner == x->first || x->reduces[x->first] || !x->is_long[x->first] ||
      !x->p->target->may_unroll || !waits_alone(x) || x->body->operations > MAX_JAMMED_OPERATIONS ||
      count_innermost_accesses(x) > MAX_JAMMED_ACCESSES ||
      mz_find_pivot_read(x->nest, x->body, x->inner))
    return;
  int height = choose_height(x);
  shape *s = mz_start_shape(x, MZ_JAMMED);
  mz_add_row(s, ROW_BLOCKS, x->first, height);
  for (int k = x->first + 1; k < x->depth; k++)
    mz_add_row(s, ROW_LOOP, k, 0);
  mz_add_row(s, ROW_UNROLLED, x->first, height);
  s->skew = x->reduces[x->inner] || x->depth != x->first + 2 ? 0 : choose_skew(x);
  s->least.extent[x->first] = s->skew ? 4 * height : 2 * height;
  /* The processor overlaps short rows by itself, and the edge of a triangle runs row by row. */
  bool is_quick = x->reduces[x->inner] || (s->skew && x->body->operations <= 4);
  int least_row = is_quick && !mz_walks_down_columns(x) ? PAYS_FOR_SUMS : PAYS_LATER;
  s->least.extent[x->inner] = mz_is_ragged(x) ? 0 : least_row;
  s->least.run[x->inner] = mz_is_ragged(x) ? PAYS_OUT_OF_CACHE : 0;
}
