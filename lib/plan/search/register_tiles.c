/* Candidates that keep a block of results in vector registers while a reduction runs. */
#include "plan/analysis/accesses.h"
#include "plan/search/traits.h"

enum { MAX_KERNEL_OPERATIONS = 16 };

/* Whether a loop that LLVM leaves a loop is a reduction. */
static bool has_long_reduction(const traits *x) {
  for (int k = x->first; k < x->depth; k++)
    if (x->reduces[k] && k < mz_first_unrolled(x->nest, x->body))
      return true;
  return false;
}

/* The parallel loop whose iterations share the most of the vectors that they read, or -1. */
static int choose_unrolled(const traits *x, int lanes) {
  int best = -1, most = 0;
  for (int k = x->first; k < x->depth; k++) {
    int shared = 0;
    for (int a = 0; a < x->body->access_count; a++)
      shared += mz_access_stride(x->nest, &x->body->accesses[a], lanes) != ZERO_STRIDE &&
                mz_access_stride(x->nest, &x->body->accesses[a], k) == ZERO_STRIDE;
    if (k != lanes && x->is_parallel[k] && x->is_long[k] && shared > 0 && shared >= most) {
      best = k;
      most = shared;
    }
  }
  return best;
}

static int only_reduction(const traits *x) {
  int found = -1;
  for (int k = x->first; k < x->depth; k++)
    if (x->reduces[k]) {
      if (found >= 0)
        return -1;
      found = k;
    }
  return found;
}

static void add_other_loops(candidate *s, const traits *x, int unrolled, int lanes) {
  for (int k = x->first; k < x->depth; k++)
    if (k != unrolled && k != lanes && !x->reduces[k])
      mz_add_level(s, LEVEL_LOOP, k, 0);
}

/* Tiles whose cells need a buffer come first and stay small. `sizes` has 0 for an untiled loop. */
static void add_cache_tiles(candidate *s, const traits *x, const int *loops, const int *sizes,
                            const int *least_tiles) {
  int private_count = 0;
  for (int k = 0; k < 3; k++)
    private_count += loops[k] >= 0 && loops[k] < x->private_depth;
  for (int k = 0; k < 3; k++)
    if (loops[k] >= 0 && loops[k] < x->private_depth) {
      int side = mz_private_tile(x, private_count, k == 0);
      mz_add_level(s, LEVEL_TILES, loops[k], side > least_tiles[k] ? side : least_tiles[k]);
    }
  for (int k = 0; k < 3; k++)
    if (loops[k] >= x->private_depth && loops[k] >= 0 && sizes[k] > 0)
      mz_add_level(s, LEVEL_TILES, loops[k], sizes[k]);
}

/* Whether the body reads earlier results, its own or those that the group makes of its sums. */
static bool feeds_itself(const traits *x) {
  const mz_access *own = mz_only_write(x->body);
  for (int k = 0; k < x->g->count; k++) {
    const mz_access *write = mz_only_write(&x->nest->bodies[x->g->bodies[k]]);
    if (write && write->array != own->array && mz_reads_array(x->body, write->array))
      return true;
  }
  return mz_body_reads_other_cells(x->body);
}

/* Partial tiles are slow, a small triangle is little else, and they are slowest if lanes are
 * strided. */
static int least_lanes(const traits *x, int lanes) {
  if (mz_is_ragged(x) && x->depth == 2)
    return PAYS_OUT_OF_CACHE;
  /* In a factorisation, the tiles on the diagonal cannot even stay in registers. */
  if (mz_is_ragged(x) && mz_is_slanted(&x->body->domain, lanes) && feeds_itself(x))
    return 2 * PAYS_LATER;
  if (mz_runs_well(x) && !mz_is_slanted(&x->body->domain, lanes) && mz_has_masks(x->nest, x->body, x->p->target))
return 2 * PAYS_TO_FOLD;
if (mz_runs_well(x) || mz_is_gathered(x, lanes) || mz_is_ragged(x))
    return PAYS_LATER;
  /* The tiles at a filter's borders are partial too. */
  if (x->body->is_guarded && mz_is_slanted(&x->body->domain, lanes))
    return 4 * SHORT_LOOP;
  /* So many loops are much work even if each is short. */
  return x->depth >= 5 && x->body->keeps_order ? SHORT_LOOP + 1 : PAYS_SOON;
}

/* A block of the result stays in vector registers while the reduction runs. With `unrolled` it has
 * two dimensions, and every vector that is loaded serves several copies. */
static void propose_register_tile(traits *x, int unrolled, int lanes, int element_size) {
  if (unrolled != x->first && lanes != x->first && !x->reduces[x->first])
    return;
  const mz_target *target = x->p->target;
  int height = target->vector_registers >= 32 ? 8 : 4;
  int vectors = mz_is_gathered(x, lanes) ? 1 : unrolled < 0 ? 4 : 2;
  int width = vectors * target->vector_bytes / element_size;
  int reduction = only_reduction(x);

  /* A strip of one operand stays in the first cache, and a block of the other in the second. */
  int depth = mz_power_of_two_below(target->l1_bytes / 4 / (height * element_size));
  int breadth = mz_power_of_two_below(target->l2_bytes / (depth * element_size));
  if (unrolled < 0) {
    depth = reduction >= 0 && x->strided[reduction] > 0 ? STREAMS : 0;
    breadth = lanes == x->first && x->depth - x->first > 2 ? 2 * width : 0;
  }

  candidate *s = mz_start_candidate(x, MZ_REGISTER_TILED);
  if (unrolled >= 0)
    add_other_loops(s, x, unrolled, lanes);
  add_cache_tiles(s, x, (int[]){unrolled, lanes, reduction},
                  (int[]){0, breadth && breadth < width ? width : breadth,
                          unrolled < 0 && x->depth - x->first > 2 ? 0 : depth},
                  (int[]){height, width, 1});
  if (unrolled >= 0)
    mz_add_level(s, LEVEL_BLOCKS, unrolled, height);
  else
    add_other_loops(s, x, unrolled, lanes);
  mz_add_level(s, LEVEL_BLOCKS, lanes, width);
  for (int k = x->first; k < x->depth; k++)
    if (x->reduces[k])
      mz_add_level(s, LEVEL_LOOP, k, 0);
  if (unrolled >= 0)
    mz_add_level(s, LEVEL_UNROLLED, unrolled, height);
  mz_add_level(s, LEVEL_LANES, lanes, width);

  s->least.extent[lanes] = least_lanes(x, lanes);
  /* Without masks, what is left of an array row is scalar. */
  if (!mz_has_masks(x->nest, x->body, target) && s->least.extent[lanes] < 3 * width)
    s->least.extent[lanes] = 3 * width;
  s->least.run[lanes] = mz_is_ragged(x) ? s->least.extent[lanes] / 4 : 0;
  if (unrolled >= 0)
    s->least.extent[unrolled] = mz_runs_well(x)            ? PAYS_SOON
                                : mz_is_gathered(x, lanes) ? 4 * height
                                                           : height;
  /* In a substitution, each unrolled copy depends on those before it. */
  if (unrolled >= 0 && mz_is_slanted(&x->body->domain, unrolled) && feeds_itself(x))
    s->least.extent[unrolled] = 2 * PAYS_SOON;
  if (reduction >= 0 && (mz_runs_well(x) || mz_is_ragged(x)) && !x->body->is_guarded)
    s->least.extent[reduction] = mz_runs_well(x) ? SHORT_LOOP : 2 * SHORT_LOOP;
  if (reduction >= 0 && unrolled < 0 && target->vector_bytes < 4 * element_size &&
      !x->body->is_guarded)
    s->least.extent[reduction] = 2 * SHORT_LOOP;
  if (reduction >= 0 && mz_is_ragged(x) && !mz_has_masks(x->nest, x->body, target))
    s->least.run[reduction] = SHORT_LOOP;
}

void mz_propose_register_tiles(traits *x) {
  const mz_access *write = mz_only_write(x->body);
  bool has_reduction = false;
  for (int k = x->first; k < x->depth; k++)
    has_reduction |= x->reduces[k];
  if (!write || !has_reduction || !x->body->fits_lanes || !x->p->target->may_unroll ||
      x->body->operations > MAX_KERNEL_OPERATIONS)
    return;
  int element_size = x->nest->arrays[write->array].element_size, lanes = mz_choose_lanes(x, write);
  if (lanes < 0 || x->p->target->vector_bytes < 2 * element_size ||
      (mz_runs_well(x) && x->strided[lanes] > 0))
    return;
  /* Integer products in narrow vectors are bound by their arithmetic, not by their loads. */
  if (mz_runs_well(x) && !x->body->keeps_order && element_size <= 4 &&
      x->p->target->vector_bytes <= 16 && !x->p->target->ignores_sizes)
    return;
  /* Narrow elements are widened for arithmetic. */
  element_size = element_size < 4 ? 4 : element_size;
  int unrolled = choose_unrolled(x, lanes);
  /* An unrolled sum is in a register already. Copies can only share what is slow to gather. */
  if (!has_long_reduction(x) &&
      (x->strided[lanes] == 0 || mz_count_taps(x->nest, x->body) <= SHORT_LOOP ||
       x->p->target->vector_bytes < 4 * element_size))
    return;
  if (unrolled >= 0)
    propose_register_tile(x, unrolled, lanes, element_size);
  if (!mz_is_gathered(x, lanes) && !mz_runs_well(x))
    propose_register_tile(x, -1, lanes, element_size);
}
