/* The cycles of a register tile, as the emitter runs it: partial tiles repeat their last row and
 * overlap their last vectors. Fewer lanes than a vector are masked, or else run one by one. */
#include "plan/costs/kernel.h"

enum { TILE_CYCLES = 14, REDUCTION_RUN = 3, THROUGH_MEMORY = 5, MANY_STEPS = 256, PAGE_STEP = 3 };

typedef struct {
  const traits *x;
  const extents *mean;
  kernel full;
  int unrolled; /* or -1 */
  double height, width;
  double steps, runs,
      loads; /* of the reduction: in all, of its innermost loop, and between its tiles */
} tile;

static tile find_tile(const traits *x, const candidate *s, const extents *mean) {
  const candidate_level *lanes = &s->levels[s->count - 1], *last = lanes - 1;
  tile t = {x, mean, mz_scalar_kernel(x, s, -1), -1, 1, lanes->size, 1, 1, 1};
  if (last->kind == LEVEL_UNROLLED) {
    t.unrolled = last->dimension;
    t.height = last->size;
    last--;
  }
  t.full.loop = last->dimension;
  t.full.vector = lanes->dimension;
  t.full.has_own_lanes = t.full.keeps_sums = true;
  for (const candidate_level *level = last; level->kind == LEVEL_LOOP; level--) {
    t.steps *= mean->at[level->dimension];
    t.runs *= level == last || level->dimension + 1 >= x->end ? 1 : mean->at[level->dimension];
  }
  for (int k = 0; k < s->count; k++)
    if (s->levels[k].kind == LEVEL_TILES && x->axes[s->levels[k].dimension].reduces)
      t.loads = mz_round_up(mean->at[s->levels[k].dimension] / s->levels[k].size);
  return t;
}

/* Each cell has a vector of sums, which is added up at the end. */
static double weigh_dot_products(const tile *t, double height, double lanes) {
  const traits *x = t->x;
  double loads = 0, shuffles = 0, cells = height * lanes, length = t->mean->at[t->full.loop];
  for (const stream *s = x->streams; s < x->streams + x->stream_count; s++) {
    double vectors = s->stores > 0 ? 0
                                   : s->loads * (mz_moves(s, t->unrolled) ? height : 1) *
                                         (mz_moves(s, t->full.vector) ? lanes : 1);
    loads += vectors;
    shuffles += vectors * ((s->element < 2) + (x->operations > 2));
  }
  double step = mz_greater(0.75 * loads, (1.5 * cells + shuffles) / x->m->options.vector_units);
  return t->steps / length * (REDUCTION_RUN + step * (0.7 + length / (2 * mz_lanes_of(x)))) +
         t->loads * (TILE_CYCLES + 5 * cells);
}

/* The whole reduction for so many copies of so many vectors. */
static double weigh_tile(const tile *t, double height, double vectors, double lanes,
                         bool is_masked) {
  const traits *x = t->x;
  kernel k = t->full;
  if (t->width <= MZ_MAX_DOT_LANES && !k.of->packed && mz_has_dot_products(x, k.loop) &&
      t->mean->at[k.loop] >= 2 * mz_lanes_of(x))
    return weigh_dot_products(t, height, vectors * lanes);
  k.lanes = lanes;
  k.copies.at[k.vector] = vectors;
  if (t->unrolled >= 0)
    k.copies.at[t->unrolled] = height;
  if (lanes < 2)
    k.vector = -1;
  else if (t->unrolled < 0 && !is_masked && vectors * lanes == t->width)
    mz_block_steps(&k, x, t->mean->at[k.loop] / t->loads);
  kernel_cost cost = mz_weigh_kernel(x, &k);
  /* No loop reaches the peak, and loads are not quite free even beside enough arithmetic. */
  double cycles = 1.05 * cost.cycles + 0.15 * cost.loads + (is_masked ? 0.5 * vectors : 0),
         cells = 0;
  for (const stream *s = x->streams; is_masked && s < x->streams + x->stream_count; s++)
    cycles += s->stores == 0 && mz_moves(s, k.vector) && mz_near_step(x, s, k.vector) != 1 &&
                      !k.of->packed
                  ? lanes * vectors / 2
                  : 0;

  /* An operand that is not packed may be on another page at each step. */
  for (const stream *s = x->streams;
       !k.of->packed && t->unrolled >= 0 && s < x->streams + x->stream_count; s++)
    cycles +=
        mz_moves(s, k.loop) && mz_near_step(x, s, k.loop) == 0 && t->steps / t->loads > MANY_STEPS
            ? PAGE_STEP
            : 0;
  cycles = mz_greater(cycles, mz_wait_for_chain(x, &k, x->latency, cost.instructions * t->steps));
  for (const stream *s = x->streams; s < x->streams + x->stream_count; s++) {
    double each = !mz_moves(s, k.vector) || mz_near_step(x, s, k.vector) == 1 ? 1.5 : 1.5 * lanes;
    if (s->stores > 0 || !mz_moves(s, k.loop))
      cells += (s->loads + s->stores) * each * vectors * (mz_moves(s, t->unrolled) ? height : 1);
  }
  return t->steps * cycles + t->runs * REDUCTION_RUN +
         t->loads * (TILE_CYCLES + cells * (is_masked ? 1.5 : 1));
}

/* A constant number of lanes becomes whole vectors, and the rest powers of two. */
static double count_pieces(double count, double lanes) {
  int64_t rest = (int64_t)count % (int64_t)lanes,
          pieces = (int64_t)(count / lanes) + __builtin_popcountll(rest);
  return (double)pieces;
}

/* An extent that is not known leaves a middling remainder. */
static double count_left_lanes(const tile *t) {
  const axis *along = &t->x->axes[t->full.vector];
  double extent = t->mean->at[t->full.vector];
  return along->is_constant && !along->tied ? (double)((int64_t)extent % (int64_t)t->width)
                                            : mz_lesser(extent, 0.6 * t->width);
}

static bool walks_array_rows(const tile *t) {
  for (const stream *s = t->x->streams; s < t->x->streams + t->x->stream_count; s++)
    if (mz_is_transposable(t->x, s, t->full.vector, t->full.loop))
      return true;
  return false;
}

/* Where the number of copies is not known either, a partial tile takes half of them at a time. */
static double weigh_left_lanes(const tile *t, double height, double left, double lanes) {
  const traits *x = t->x;
  const axis *along = &x->axes[t->full.vector];
  if (along->is_constant)
    return weigh_tile(t, height, count_pieces(left, lanes), lanes, false);
  if (t->unrolled < 0 && walks_array_rows(t) && mz_has_masks(x->nest, x->body, &x->m->target))
    return weigh_tile(t, 1, count_pieces(t->width, lanes), lanes, false);
  double vectors = mz_round_up(t->width / lanes),
         strips =
             t->unrolled >= 0 && !x->axes[t->unrolled].is_constant && height == t->height ? 2 : 1;
  if (left > lanes)
    return strips * weigh_tile(t, height / strips,
                               left <= t->width / 2 ? mz_round_up(vectors / 2) : vectors, lanes,
                               false);
  if (mz_has_masks(x->nest, x->body, &x->m->target))
    return vectors > 1 ? weigh_tile(t, height, 1, lanes, true)
                       : strips * weigh_tile(t, height / strips, 1, lanes, true);
  return strips * mz_lesser(left, lanes - 1) * weigh_tile(t, height / strips, 1, 1, false);
}

/* One block of copies, across all the lanes. On transposed array rows a single lane costs as much
 * as a whole tile. */
static double weigh_strip(const tile *t, double height) {
  double lanes = mz_lesser(mz_lanes_of(t->x), t->width), left = count_left_lanes(t);
  if (t->unrolled < 0 && walks_array_rows(t) && !t->x->axes[t->full.vector].is_constant &&
      t->mean->at[t->full.vector] > t->width)
    left = 1;
  return (t->mean->at[t->full.vector] - left) / t->width *
             weigh_tile(t, height, count_pieces(t->width, lanes), lanes, false) +
         (left > 0 ? weigh_left_lanes(t, height, left, lanes) : 0);
}

/* The share of the points whose tiles a slanted bound cuts, so that their sums cannot stay in
 * registers. */
static double find_cut_share(const tile *t, int dimension, double size) {
  const traits *x = t->x;
  unsigned reductions = 0;
  for (int k = 0; k < x->depth; k++) {
    if (dimension >= 0 && x->axes[k].reduces && (x->axes[k].follows >> dimension & 1))
      return mz_lesser(1, (x->axes[k].is_window ? 1.5 : 0.7) * size / t->mean->at[k]);
    reductions |= x->axes[k].reduces ? 1U << k : 0;
  }
  if (dimension < 0 || !(x->axes[dimension].tied & reductions))
    return 0;
  return mz_lesser(1, (x->has_cut_window ? 1.5
                       : x->feeds_itself ? 1
                                         : 0.5) *
                          size / t->mean->at[dimension]);
}

static double weigh_packing(const tile *t, const candidate *s) {
  const traits *x = t->x;
  double cycles = 0, cells = mz_count_points(x, t->mean) / t->mean->at[t->unrolled];
  for (const stream *own = x->streams; own < x->streams + x->stream_count; own++) {
    if (!mz_is_packed(s, own))
      continue;
    double lanes = mz_lanes_of(x),
           side = mz_lesser(t->mean->at[t->full.vector], t->mean->at[t->full.loop]);
    bool is_transposed = mz_near_step(x, own, t->full.loop) == 1;
    /* One that is contiguous already is packed only where that pays. */
    if (mz_near_step(x, own, t->full.vector) == 1)
      cycles += t->mean->at[t->unrolled] > 4 * t->height ? cells * 2 / lanes : 0;
    else
      cycles += cells * (is_transposed ? mz_lesser(1.5, 3 / lanes + lanes / side) : 1.5);
  }
  return cycles;
}

/* For each point: in whole vectors, alone, in the lanes that are left over, and in half a tile. */
typedef struct {
  double vector, scalar, left, ragged;
} memory_cost;

/* The lanes run in whole vectors, in quarters and one by one. */
static double weigh_pieces(double count, double lanes, double vector, double scalar) {
  double scalars = mz_lesser(count, lanes >= 16 ? 3 : lanes - 1),
         quarters = lanes >= 16 ? mz_lesser((count - scalars) / 4, 2) : 0;
  return (REDUCTION_RUN + scalars * scalar +
          (quarters + mz_round_up((count - scalars - 4 * quarters) / lanes)) * vector) /
         count;
}

static memory_cost weigh_updates_in_memory(const tile *t, const candidate *s) {
  const traits *x = t->x;
  kernel one = mz_scalar_kernel(x, s, t->full.vector);
  double issue = mz_weigh_kernel(x, &one).cycles,
         scalar = issue + (x->feeds_itself ? x->latency + THROUGH_MEMORY / 2.0 : 0.5);
  one.vector = t->full.vector;
  one.lanes = mz_lesser(mz_lanes_of(x), t->width);
  one.has_own_lanes = true;
  double vector = mz_weigh_kernel(x, &one).cycles + THROUGH_MEMORY,
         extent = t->mean->at[t->full.vector];
  /* In a full tile the copies overlap their trips through memory. */
  return (memory_cost){
      (vector - THROUGH_MEMORY * (1 - mz_lesser(1, 2 / t->height))) / mz_lesser(one.lanes, extent),
      scalar, weigh_pieces(mz_greater(1, count_left_lanes(t)), one.lanes, vector, issue + 1),
      mz_greater(x->feeds_itself ? scalar / 3 : 0,
                 weigh_pieces(mz_lesser(t->width / 2, extent), one.lanes, vector, issue + 1))};
}

double mz_estimate_register_tile(const traits *x, const candidate *s, const extents *mean) {
  tile t = find_tile(x, s, mean);
  double points = mz_count_points(x, mean), rows = t.unrolled < 0 ? 1 : mean->at[t.unrolled];
  double strips = points / t.steps / rows / mean->at[t.full.vector];
  bool is_known = t.unrolled < 0 || x->axes[t.unrolled].is_constant;
  double left =
      is_known ? (double)((int64_t)rows % (int64_t)t.height) : mz_lesser(rows, 0.6 * t.height);
  double last = is_known ? left : rows <= t.height / 2 ? t.height / 2 : t.height;
  double cycles = strips * ((rows - left) / t.height * weigh_strip(&t, t.height) +
                            (left > 0 ? weigh_strip(&t, last) : 0));

  bool has_masks = mz_has_masks(x->nest, x->body, &x->m->target);
  memory_cost cut = weigh_updates_in_memory(&t, s);
  double cut_lanes = find_cut_share(&t, t.full.vector, t.width),
         cut_rows = mz_lesser(find_cut_share(&t, t.unrolled, t.height), 1 - cut_lanes);
  /* Only full tiles are told apart from those that a bound cuts. */
  double partial = cut_lanes + cut_rows > 0 ? count_left_lanes(&t) / mean->at[t.full.vector] : 0;
  /* The original is estimated without a remainder, though its own vectors would leave the same. */
  partial *= t.full.vector == x->end - 1 && mean->at[t.full.vector] > t.width ? 0.25 : 1;
  cycles = cycles * (1 - cut_lanes - cut_rows) +
           points * (cut_lanes * cut.ragged + cut_rows * cut.vector);
  cycles = cycles * (1 - partial) + points * partial * cut.left;
  /* On the diagonal of a triangular result, half of each tile is idle. */
  if (t.unrolled >= 0 && (x->axes[t.full.vector].tied >> t.unrolled & 1))
    cycles += points * mz_lesser(1, t.width / mean->at[t.full.vector]) *
              (has_masks ? cut.vector / 2 : cut.scalar / 2);
  return cycles + (s->packed ? weigh_packing(&t, s) : 0);
}
