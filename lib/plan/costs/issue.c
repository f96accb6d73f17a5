/* The cycles that loops take whose innermost one is left to LLVM: it unrolls short constant loops,
 * and vectorises the one around them if it can. */
#include "plan/costs/kernel.h"

enum { SCALAR_RUN = 2, VECTOR_RUN = 8, MISPREDICTION = 12, FORWARDING = 4, LANE_SHIFT = 4 };

typedef struct {
  kernel scalar;
  double trips, runs;
  double reduced; /* the runs of outer loops that go on with the same sum */
} innermost;

static innermost find_innermost(const traits *x, const candidate *s, const extents *mean) {
  int last = s ? s->count - 1 : -1;
  while (last > 0 && mz_is_point_level(&s->levels[last]))
    last--;
  int end = s ? s->end : x->end > 0 ? x->end : 1;
  innermost own = {mz_scalar_kernel(x, s, s ? s->levels[last].dimension : end - 1), 0, 0, 1};
  own.trips = mean->at[own.scalar.loop];
  for (int k = end; k < x->depth; k++)
    own.scalar.copies.at[k] = mean->at[k];
  for (int k = 0; s && k < s->count; k++)
    if (mz_is_point_level(&s->levels[k]))
      own.scalar.copies.at[s->levels[k].dimension] =
          mz_lesser(s->levels[k].size, mean->at[s->levels[k].dimension]);
    else if (k < last && s->levels[k].dimension == own.scalar.loop)
      own.trips = mz_lesser(own.trips, s->levels[k].size);
  own.runs = mz_count_points(x, mean) / mz_count_points(x, &own.scalar.copies) / own.trips;
  for (int k = own.scalar.loop - 1;
       k >= 0 && x->axes[k].reduces && x->axes[own.scalar.loop].reduces; k--)
    own.reduced *= mean->at[k];
  return own;
}

static bool is_free(const axis *a) { return a->is_parallel || a->sums_freely; }

static double weigh_iteration(const traits *x, const innermost *own, const kernel *k) {
  kernel_cost cost = mz_weigh_kernel(x, k);
  const axis *along = &x->axes[k->loop];
  /* Among the stores of several array rows, LLVM loses track of the value that each hands on. */
  double chain = x->latency;
  if (!is_free(along) && !along->reduces && k->of && (k->of->change & MZ_JAMMED))
    chain += (k->of->skew || !x->keeps_order ? FORWARDING : 2 * FORWARDING) * (1 - k->in_blocks);
  /* A wavefront hands each result to the next lane. */
  chain += k->has_own_lanes && k->of->skew ? LANE_SHIFT : 0;
  /* LLVM keeps no sum in a register across a call. */
  chain += x->has_calls && along->reduces && x->private_depth == 0 ? 2 * FORWARDING : 0;
  for (int dimension = 0; dimension < x->depth; dimension++)
    if (!is_free(&x->axes[dimension]) && !(k->of && k->of->skew && dimension == k->of->first))
      chain *= k->copies.at[dimension];
  if (along->sums_freely)
    return mz_greater(cost.cycles, chain / (k->vector < 0 ? 1 : 4));
  double run =
      along->is_parallel ? cost.instructions : cost.instructions * own->trips * own->reduced;
  return mz_greater(cost.cycles, mz_wait_for_chain(x, k, chain, run));
}

static bool may_vectorise(const traits *x, const candidate *s) {
  if (mz_lanes_of(x) < 2 || x->has_calls || !x->is_exact || (x->is_periodic && s))
    return false;
  return s ? !x->has_data_branches || mz_has_masks(x->nest, x->body, &x->m->target)
           : !x->is_scalar_as_written;
}

/* What is left of a vector loop runs in narrower vectors, and then as scalars. */
static double weigh_vector_run(const traits *x, const innermost *own, double scalar) {
  kernel k = own->scalar;
  k.vector = k.loop;
  k.lanes = mz_lanes_of(x);
  double vector = weigh_iteration(x, own, &k),
         sum = x->axes[k.loop].sums_freely ? 2 * VECTOR_RUN : 0;
  /* A loop whose bounds move is neither aligned nor a whole number of vectors. */
  if (!k.of && x->axes[k.loop].tied && !x->has_cut_window && own->trips > 4 * k.lanes)
    return own->trips / k.lanes * 1.5 * vector + k.lanes / 2 * scalar + VECTOR_RUN + sum / 2;
  if (!k.of)
    return own->trips < mz_lesser(k.lanes, 4) ? own->trips * scalar + SCALAR_RUN
                                              : mz_round_up(own->trips / k.lanes) * vector +
                                                    (VECTOR_RUN + sum) / (sum > 0 ? 6 : 2);
  for (const stream *s = x->streams; s < x->streams + x->stream_count; s++)
    if (mz_moves(s, k.loop) && mz_near_step(x, s, k.loop) == 0 &&
        mz_count_uninterleaved(x->nest, s->body, k.loop) > 0)
      return own->trips * scalar + VECTOR_RUN;
  double left = x->axes[k.loop].is_constant ? (double)((int64_t)own->trips % (int64_t)k.lanes)
                                            : mz_lesser(own->trips, k.lanes * 0.75 + 1);
  return mz_round_up((own->trips - left) / k.lanes) * vector + left * scalar + VECTOR_RUN + sum;
}

/* The copies of a short loop may become the lanes of a vector. */
static double weigh_unrolled_lanes(const traits *x, const innermost *own, double scalar) {
  double best = scalar;
  for (int dimension = 0; dimension < x->depth; dimension++) {
    kernel k = own->scalar;
    k.has_own_lanes = k.of && k.of->levels[k.of->count - 1].kind == LEVEL_LANES &&
                      k.of->levels[k.of->count - 1].dimension == dimension;
    if (k.copies.at[dimension] < 2 || (!is_free(&x->axes[dimension]) && !k.has_own_lanes) ||
        (k.of && !k.has_own_lanes && dimension < k.of->end))
      continue;
    k.vector = dimension;
    k.lanes = mz_lesser(mz_lanes_of(x), k.copies.at[dimension]);
    k.copies.at[dimension] = mz_round_up(k.copies.at[dimension] / k.lanes);
    if (k.has_own_lanes)
      mz_block_steps(&k, x, own->trips);
    double cycles = weigh_iteration(x, own, &k);
    best = k.has_own_lanes ? cycles : mz_lesser(best, cycles);
  }
  return best;
}

double mz_estimate_issue(const traits *x, const candidate *s, const extents *mean) {
  if (s && (s->change & MZ_REGISTER_TILED))
    return mz_estimate_register_tile(x, s, mean);
  innermost own = find_innermost(x, s, mean);
  const axis *along = &x->axes[own.scalar.loop];
  double scalar = weigh_iteration(x, &own, &own.scalar);
  bool has_vectors = may_vectorise(x, s),
       is_jammed = s && mz_is_point_level(&s->levels[s->count - 1]);
  double run = own.trips * (has_vectors ? weigh_unrolled_lanes(x, &own, scalar) : scalar) +
               (s ? 2 : 1) * SCALAR_RUN;
  if (has_vectors && is_free(along) &&
      !(is_jammed && s->levels[s->count - 1].kind == LEVEL_LANES)) {
    double vector = weigh_vector_run(x, &own, scalar);
    /* Each run of the sums waits for the stores of the one before. */
    if (!s && own.scalar.loop > 0 && along->is_parallel && !along->is_constant &&
        x->axes[own.scalar.loop - 1].reduces)
      vector += x->latency + 2 * FORWARDING;
    run = s && !is_jammed ? vector : mz_lesser(run, vector);
  }
  /* Where a window is cut, each of its taps is tested. */
  for (int k = s ? s->end : x->depth; k < x->depth; k++)
    for (int outer = 0; outer < s->end; outer++)
      if (x->axes[k].tied >> outer & 1)
        run += own.trips * mz_lesser(1, (mean->at[k] - 1) / mean->at[outer]) *
               mz_greater(2 * scalar, 3 * mean->at[k]);
  run += along->tied && !x->has_cut_window && along->is_long && (s || own.trips > 32)
             ? MISPREDICTION
             : 0;
  if (!is_jammed)
    return own.runs * run;

  /* The last block, the ends of a skewed one and the edge of a triangle run one copy at a time. */
  const candidate_level *copies = &s->levels[s->count - 1];
  const axis *across = &x->axes[copies->dimension];
  double height = copies->size, extent = mean->at[copies->dimension];
  double partial =
      (across->is_constant ? (double)((int64_t)extent % copies->size) : height - 1) / extent;
  partial += (s->skew + (across->tied && along->tied ? 2 : 0)) * height / own.trips;
  partial = mz_lesser(partial, 1);
  kernel single = mz_scalar_kernel(x, s, own.scalar.loop);
  /* The points of a wavefront overlap even then. */
  double alone =
      mz_greater(mz_weigh_kernel(x, &single).cycles + 2,
                 along->is_parallel ? 0 : (x->latency + FORWARDING) / (s->skew ? 2.0 : 1));
  return (1 - partial) * own.runs * (run + 2 * height) + partial * mz_count_points(x, mean) * alone;
}
