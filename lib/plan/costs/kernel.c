#include "plan/costs/kernel.h"

enum { LOAD_PORTS = 2, LOOP_INSTRUCTIONS = 2, GUARD_INSTRUCTIONS = 3, SCATTERED_STORE = 2 };

typedef struct {
  double loads, stores, shuffles, array_rows;
  double scattered_stores; /* of single cells, each to another array row than the one before */
} access_counts;

kernel mz_scalar_kernel(const traits *x, const candidate *of, int loop) {
  kernel k = {.loop = loop, .vector = -1, .lanes = 1, .of = of};
  for (int dimension = 0; dimension < x->depth; dimension++)
    k.copies.at[dimension] = 1;
  return k;
}

static double count_registers(const traits *x, const kernel *k, int element) {
  return k->vector < 0 ? 1 : mz_greater(1, k->lanes * element / x->m->target.vector_bytes);
}

static double count_block_steps(const traits *x, const kernel *k) {
  return mz_lesser(MZ_MAX_BLOCK_STEPS, k->lanes < mz_lanes_of(x) ? k->lanes : mz_lanes_of(x));
}

void mz_block_steps(kernel *k, const traits *x, double trips) {
  double steps = count_block_steps(x, k);
  double left =
      x->axes[k->loop].is_constant ? (double)((int64_t)trips % (int64_t)steps) : 0.7 * steps;
  k->in_blocks = steps > 1 && trips >= steps ? 1 - left / trips : 0;
}

/* Each array row of a block takes a load or a store, and a shuffle at each stage of its
 * transposition. Returns the share of the steps that this accounts for. */
static double count_transposed(access_counts *counts, const traits *x, const kernel *k,
                               const stream *s) {
  bool is_shifted = s->stores > 0 && s->array_rows > 1;
  if (k->in_blocks == 0 || !mz_is_transposable(x, s, k->vector, k->loop) ||
      (is_shifted && !k->of->skew))
    return 0;
  double steps = count_block_steps(x, k),
         vectors = k->in_blocks * k->lanes * k->copies.at[k->vector] / steps;
  double loads = s->loads == 0 || (s->stores > 0 && s->loads == 1 && s->halo[0] > 0)
                     ? 0
                     : s->array_rows - is_shifted,
         stores = s->stores > 0;
  counts->loads += vectors * (1.5 * loads + is_shifted);
  counts->stores += vectors * 1.5 * stores;
  counts->shuffles += vectors * ((loads + stores) * (steps > 4   ? 3
                                                     : steps > 2 ? 2.5
                                                                 : 1) +
                                 2 * is_shifted);
  return k->in_blocks;
}

/* A constant loop of a vector or two vanishes, and LLVM lifts loads out of the one around it. */
static bool is_hoisted(const traits *x, const kernel *k, const stream *s) {
  const axis *own = &x->axes[k->loop];
  return !k->of && k->loop > 0 && k->vector == k->loop && own->is_constant &&
         (double)own->most <= 2 * k->lanes && s->stores == 0 && !mz_moves(s, k->loop - 1);
}

static void count_accesses(access_counts *counts, const traits *x, const kernel *k,
                           const stream *s) {
  double cells = 1, array_rows = s->array_rows;
  for (int dimension = 0; dimension < x->depth; dimension++)
    if (mz_moves(s, dimension)) {
      cells *= k->copies.at[dimension];
      array_rows *= mz_near_step(x, s, dimension) != 0
                        ? 1
                        : k->copies.at[dimension] * (dimension == k->vector ? k->lanes : 1);
    }
  bool is_packed = mz_is_packed(k->of, s);
  counts->array_rows += s->is_private || is_packed || mz_near_step(x, s, k->loop) == 0
                            ? 0
                            : array_rows * (1 - k->in_blocks);
  if (!mz_moves(s, k->loop) || (k->keeps_sums && s->stores > 0) || is_hoisted(x, k, s))
    return;

  cells *= 1 - count_transposed(counts, x, k, s);
  double moves = 1, shuffles = 0;
  bool is_skewed = k->has_own_lanes && k->of->skew && !mz_moves(s, k->vector);
  if (mz_moves(s, k->vector) || is_skewed) {
    int64_t step = is_packed   ? 1
                   : is_skewed ? -k->of->skew * mz_near_step(x, s, k->loop)
                               : mz_near_step(x, s, k->vector);
    bool is_shuffled = k->has_own_lanes
                           ? step == -1 && s->stores == 0
                           : s->access->is_exact &&
                                 (mz_access_stride(x->nest, s->access, k->vector) == NEAR_STRIDE ||
                                  mz_count_uninterleaved(x->nest, s->body, k->vector) == 0);
    double registers = count_registers(x, k, s->element);
    /* A vector that is not aligned spans two lines, the more often the wider it is. */
    double split =
        is_packed || s->is_private || !k->of ? 1 : 1 + k->lanes * s->element / registers / 128;
    moves = step == 1 || is_shuffled ? registers * split : k->lanes;
    shuffles = step == 1      ? 0
               : !is_shuffled ? k->lanes * (k->of ? 1.5 : 1)
               : step == -1   ? registers
                              : (k->of ? 4 : 2) * registers;
    shuffles += s->element < x->widest_bytes ? count_registers(x, k, x->widest_bytes) : 0;
  } else if (k->vector >= 0 && (s->element < 4 || x->m->target.vector_bytes < 32)) {
    shuffles = s->element < x->widest_bytes ? 2 : 1;
  }
  counts->loads += cells * s->loads * moves;
  counts->stores += cells * s->stores * moves;
  if (k->of && k->vector < 0 && (k->of->change & MZ_JAMMED) && array_rows > s->array_rows)
    counts->scattered_stores += cells * s->stores;
  counts->shuffles += cells * (s->loads + s->stores) * shuffles;
}

/* What the copies of a register tile have in common is computed once, and a scalar is then
 * broadcast. */
static double count_shared_operations(const traits *x, const kernel *k) {
  mz_body_hints hints = mz_hints_of(x->m, x->number);
  double copies = mz_count_points(x, &k->copies), saved = 0;
  for (int dimension = 0; dimension < x->depth; dimension++) {
    int invariant = hints.invariant_operations[dimension];
    if (invariant > 0 && dimension != k->loop &&
        (k->copies.at[dimension] > 1 || dimension == k->vector))
      saved += copies * invariant -
               copies / k->copies.at[dimension] * (invariant + (dimension == k->vector ? 0.5 : 0));
  }
  return mz_lesser(saved, copies * (x->operations - 1));
}

kernel_cost mz_weigh_kernel(const traits *x, const kernel *k) {
  const mz_auto_options *processor = &x->m->options;
  access_counts counts = {0};
  for (const stream *s = x->streams; s < x->streams + x->stream_count; s++)
    count_accesses(&counts, x, k, s);
  double copies = mz_count_points(x, &k->copies);
  double operations =
      copies * mz_greater(1, x->operations) * count_registers(x, k, x->widest_bytes);
  if (k->keeps_sums)
    operations -= count_shared_operations(x, k);
  /* One instruction multiplies pairs of shorts and adds them up. */
  if (k->vector >= 0 && !k->has_own_lanes && x->axes[k->vector].sums_freely &&
      x->narrowest_bytes < 4 && x->widest_bytes == 4 &&
      mz_count_uninterleaved(x->nest, x->body, k->vector) == 0) {
    operations /= 4;
    counts.loads /= 2;
    counts.shuffles /= 2;
  }
  /* Under masks both ways of a branch run. */
  operations *= k->vector >= 0 && k->of && x->has_data_branches ? 2 : 1;
  /* Array rows beyond the ways of the cache may evict each other, and have no registers for their
   * addresses. */
  counts.loads += k->of && counts.array_rows > CACHE_WAYS ? counts.array_rows - CACHE_WAYS : 0;

  double instructions =
      counts.loads + counts.stores + counts.shuffles + operations + LOOP_INSTRUCTIONS;
  instructions += x->is_guarded && !k->of ? GUARD_INSTRUCTIONS * copies : 0;
  double units = k->vector >= 0 ? processor->vector_units : 2 * processor->vector_units;
  double cycles =
      mz_greater(instructions / processor->issue_width, (operations + counts.shuffles) / units);
  cycles = mz_greater(
      cycles,
      mz_greater(counts.loads / (k->vector < 0 && !x->keeps_order ? LOAD_PORTS + 1 : LOAD_PORTS),
                 counts.stores / (k->vector < 0 && !k->of ? 1.5 : 1)));
  cycles = mz_greater(cycles, SCATTERED_STORE * counts.scattered_stores);
  /* Copies of a choice may become branches, of which the original had none. */
  cycles += k->vector < 0 && x->has_branches && k->of ? copies * (copies > 1 ? 2 : 0.5) : 0;
  return (kernel_cost){mz_greater(cycles, 1), instructions, counts.loads};
}

double mz_wait_for_chain(const traits *x, const kernel *k, double chain, double run_instructions) {
  double window = x->m->options.reorder_window * (k->of ? 0.3 : 1);
  return chain * (k->of ? 1.5 : 1) / mz_greater(1, mz_lesser(8, 0.75 + window / run_instructions));
}
