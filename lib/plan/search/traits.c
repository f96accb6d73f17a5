#include "plan/search/traits.h"

#include "plan/analysis/accesses.h"
#include "plan/drafts/cells.h"
#include "plan/drafts/distance.h"

#include <assert.h>

/* Whether the body's own dependences let the dimension run in any order once all others are fixed.
 */
static bool is_parallel_inside(traits *x, int dimension) {
  draft *d = &x->p->draft;
  group alone = {1, {(short)x->number}};
  draft_mark start = mz_draft_mark(d, &alone);
  for (int other = x->first; other < x->depth; other++) {
    form index = mz_form_dimension(other);
    if (other != dimension)
      mz_draft_push(d, x->number, &index, (mz_level){0});
  }
  bool is_parallel = mz_dimension_is_parallel(d, &alone, dimension);
  mz_draft_undo(d, &alone, start);
  return is_parallel;
}

static void examine_neighbours(traits *x) {
  x->is_exact = x->has_strides = true;
  for (int number = 0; number < x->g->count; number++) {
    if (!mz_bodies_share_loops(&x->p->draft, x->number, x->g->bodies[number], x->depth))
      continue;
    const mz_body *body = &x->nest->bodies[x->g->bodies[number]];
    x->has_data_branches |= mz_has_data_branches(body);
    for (int k = x->first; k < x->depth; k++)
      x->uninterleaved[k] += mz_count_uninterleaved(x->nest, body, k);
    for (const mz_access *a = body->accesses; a < body->accesses + body->access_count; a++) {
      x->is_exact &= a->is_exact;
      x->has_strides &= a->is_exact || a->subscripts.rows > 0;
    }
  }
}

void mz_examine(traits *x) {
  examine_neighbours(x);
  x->inner = -1;
  for (int k = x->first; k < x->depth; k++) {
    x->is_long[k] = x->p->target->ignores_sizes ||
                    (mz_body_may_be_long(x->nest, x->body, k) &&
                     mz_greatest_extent(&x->p->draft, x->number, k) > SHORT_LOOP);
    x->reduces[k] = mz_body_reduces(x->nest, x->body, k);
    x->is_parallel[k] = !x->reduces[k] && is_parallel_inside(x, k);
    x->is_free_sum[k] = x->reduces[k] && !x->body->keeps_order && is_parallel_inside(x, k);
    x->strided[k] = mz_count_strided(x->nest, x->body, k);
    x->inner = x->is_long[k] ? k : x->inner;
  }
  for (int array = 0; array < x->nest->array_count; array++) {
    const mz_array *scalar = &x->nest->arrays[array];
    if (scalar->private_depth > x->first && scalar->private_depth < x->depth &&
        mz_group_uses(&x->p->draft, x->g, array)) {
      x->private_bytes += scalar->element_size;
      if (scalar->private_depth > x->private_depth)
        x->private_depth = scalar->private_depth;
    }
  }
}

int64_t mz_count_recurrences(const traits *x) {
  int64_t recurrences = 1;
  for (int k = x->inner + 1; k < x->depth; k++)
    if (x->is_parallel[k] && x->body->most_trips[k] > 0 && recurrences < SHORT_LOOP)
      recurrences *= x->body->most_trips[k];
  return recurrences;
}

bool mz_runs_well(const traits *x) {
  int last = x->depth - 1;
  if (mz_hints_of(x->p, x->number).is_hindered)
    return false;
  if (last > x->inner && x->reduces[last] && !x->body->keeps_order && x->uninterleaved[last] == 0 &&
      mz_body_may_reach(x->body, last, SHORT_LOOP))
    return true;
  bool is_free_sum = x->reduces[x->inner] && !x->body->keeps_order;
  return x->uninterleaved[x->inner] == 0 &&
         (x->is_parallel[x->inner] || is_free_sum || mz_count_recurrences(x) >= 4);
}

int mz_power_of_two_below(int64_t limit) {
  int power = 1;
  while (power <= limit / 2)
    power *= 2;
  return power;
}

int mz_private_tile(const traits *x, int count, bool is_longest) {
  int room = x->p->draft.max_buffer_bytes, cache = x->p->target->l1_bytes;
  int64_t cells = mz_power_of_two_below((cache < room ? cache : room) / x->private_bytes);
  int side = 1;
  while (count > 1 && (int64_t)side * side * (count > 2 ? 8 * side : 4) <= cells)
    side *= 2;
  if (count == 2 && is_longest && 2 * (int64_t)side * side <= cells)
    side *= 2;
  return count > 1 ? side : (int)(cells < 1024 ? cells : 1024);
}

candidate *mz_start_candidate(traits *x, unsigned change) {
  assert(x->count < MAX_PROPOSALS);
  candidate *s = &x->candidates[x->count++];
  *s = (candidate){.change = change, .body = x->number, .first = x->first, .end = x->depth};
  return s;
}

void mz_add_level(candidate *s, level_kind kind, int dimension, int size) {
  assert(s->count < MAX_CANDIDATE_LEVELS && dimension >= s->first);
  assert((kind == LEVEL_LOOP) == (size == 0));
  s->levels[s->count++] = (candidate_level){kind, dimension, size};
}

int mz_choose_lanes(const traits *x, const mz_access *write) {
  const int *strided = write ? x->strided : x->uninterleaved;
  int best = -1;
  for (int k = x->first; k < x->depth; k++)
    if ((x->is_parallel[k] || (!write && x->is_free_sum[k])) && x->is_long[k] &&
        (!write || mz_access_stride(x->nest, write, k) == NEAR_STRIDE) &&
        (best < 0 || strided[k] <= strided[best]))
      best = k;
  return best;
}

bool mz_is_slanted(const mz_set *domain, int dimension) {
  for (int r = 0; domain->count == 1 && r < domain->parts[0].inequalities.rows; r++) {
    const int64_t *row = mz_matrix_row(&domain->parts[0].inequalities, r) + 1 + domain->parameters;
    int used = 0;
    for (int k = 0; k < domain->dimensions; k++)
      used += row[k] != 0;
    if (used > 1 && (dimension < 0 || row[dimension] != 0))
      return true;
  }
  return domain->count != 1;
}

bool mz_is_ragged(const traits *x) {
  return mz_is_slanted(&x->body->domain, -1) && !x->body->is_guarded;
}

bool mz_is_gathered(const traits *x, int lanes) {
  for (const mz_access *a = x->body->accesses; a < x->body->accesses + x->body->access_count; a++)
    if (x->nest->arrays[a->array].private_depth == 0 &&
        mz_access_stride(x->nest, a, lanes) == NEAR_STRIDE &&
        mz_matrix_row(&a->subscripts, a->subscripts.rows - 1)[1 + x->nest->parameters + lanes] != 1)
      return true;
  return x->strided[lanes] > 0;
}

bool mz_reads_array(const mz_body *body, int array) {
  for (int k = 0; k < body->access_count; k++)
    if (body->accesses[k].array == array && !body->accesses[k].writes)
      return true;
  return false;
}

bool mz_walks_down_columns(const traits *x) {
  for (int a = 0; a < x->body->access_count; a++)
    if (mz_access_stride(x->nest, &x->body->accesses[a], x->inner) == FAR_STRIDE &&
        mz_access_stride(x->nest, &x->body->accesses[a], x->first) == NEAR_STRIDE)
      return true;
  return false;
}
