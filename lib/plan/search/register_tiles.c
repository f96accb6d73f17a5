/* Candidates that keep a block of results in vector registers while a reduction runs. With an
 * unrolled loop the block has two dimensions, and every vector that is loaded serves several
 * copies. */
#include "plan/search/planner.h"

enum {
  /* Array rows that a kernel without reuse reads side by side; prefetchers follow about this many.
   */
  STREAMS = 16,
  /* The operations of all a tile's vectors, which are slow to compile. */
  MAX_TILE_OPERATIONS = 160,
  MAX_PACKED = 3,
};

typedef struct {
  int unrolled, lanes; /* dimensions; the first may be -1 */
  int height, width;
  uint64_t packed;
} shape;

static int only_reduction(const ranking *r) {
  int found = -1;
  for (int k = r->first; k < r->x.depth; k++)
    if (r->x.axes[k].reduces) {
      if (found >= 0)
        return -1;
      found = k;
    }
  return found;
}

static void add_loops(candidate *s, const ranking *r, const shape *tile, bool are_reductions) {
  for (int k = r->first; k < r->x.depth; k++)
    if (k != tile->unrolled && k != tile->lanes && r->x.axes[k].reduces == are_reductions)
      mz_add_level(s, LEVEL_LOOP, k, 0);
}

static bool exceeds(const traits *x, int dimension, int size) {
  return x->axes[dimension].most == 0 || x->axes[dimension].most > size;
}

static int count_shared_bytes(const traits *x, const shape *tile) {
  int bytes = 0;
  for (const stream *s = x->streams; s < x->streams + x->stream_count; s++)
    bytes +=
        mz_moves(s, tile->lanes) && !mz_moves(s, tile->unrolled) ? s->element * (s->loads > 0) : 0;
  return bytes > 0 ? bytes : x->widest_bytes;
}

/* As in Goto's and van de Geijn's product, a strip of one operand stays in the first cache, and a
 * tile of the other in the second. Sums in scalars cannot be interrupted, so their tile is narrower
 * instead. */
static void add_cache_tiles(candidate *s, const ranking *r, const shape *tile) {
  const traits *x = &r->x;
  const mz_target *target = &x->m->target;
  int reduction = only_reduction(r), bytes = count_shared_bytes(x, tile);
  bool is_cut = reduction >= 0 && x->private_depth <= r->first;
  int depth = mz_power_of_two_below(target->l1_bytes / 2 / (tile->height * bytes));
  if (reduction >= 0 && reduction < x->private_depth && tile->lanes >= x->private_depth) {
    /* The scalars are factors, which get a cell for each copy and step of a tile. */
    int side = mz_private_tile(r, 2);
    mz_add_level(s, LEVEL_TILES, tile->unrolled,
                 side > tile->height ? side / tile->height * tile->height : tile->height);
    mz_add_level(s, LEVEL_TILES, reduction, side);
    s->shared_levels = s->count;
    mz_add_level(s, LEVEL_TILES, tile->lanes,
                 tile->width *
                     mz_power_of_two_below(target->l1_bytes / (side * bytes * tile->width)));
    return;
  }
  if (x->has_work_arrays && tile->unrolled < x->private_depth && tile->lanes >= x->private_depth) {
    /* A few copies are filled, and then their cells are sums like any others. */
    int copies = mz_private_tile(r, 1);
    mz_add_level(s, LEVEL_TILES, tile->unrolled,
                 copies > tile->height ? copies / tile->height * tile->height : tile->height);
    s->shared_levels = s->count;
    is_cut = reduction >= 0;
  }
  int64_t room = tile->packed && x->m->options.max_heap_bytes < target->l2_bytes
                     ? x->m->options.max_heap_bytes
                     : target->l2_bytes;
  int panels =
      (int)(room / 2 /
            ((int64_t)(is_cut || reduction < 0 ? depth : 4 * depth) * bytes * tile->width));
  int breadth = tile->width * mz_power_of_two_below(panels);
  if (tile->packed || exceeds(x, tile->lanes, breadth))
    mz_add_level(s, LEVEL_TILES, tile->lanes, breadth);
  if (is_cut && exceeds(x, reduction, depth))
    mz_add_level(s, LEVEL_TILES, reduction, depth);
}

/* With no copies to share its vectors, a tile streams. It takes a few array rows at a time, from
 * end to end. */
static void add_streaming_tiles(candidate *s, const ranking *r, const shape *tile) {
  const traits *x = &r->x;
  int reduction = only_reduction(r);
  bool walks_rows = false;
  for (const stream *own = x->streams; reduction >= 0 && own < x->streams + x->stream_count; own++)
    walks_rows |= mz_moves(own, tile->lanes) && mz_moves(own, reduction) &&
                  mz_near_step(x, own, reduction) == 0;
  if (!walks_rows || !exceeds(x, reduction, STREAMS))
    return;
  if (tile->lanes < x->private_depth) {
    int cells = mz_private_tile(r, 1);
    mz_add_level(s, LEVEL_TILES, tile->lanes,
                 cells > tile->width ? cells / tile->width * tile->width : tile->width);
    s->shared_levels = s->count;
  }
  mz_add_level(s, LEVEL_TILES, reduction, STREAMS);
}

static candidate make_tile(const ranking *r, const shape *tile) {
  const traits *x = &r->x;
  candidate s = mz_start_candidate(r, MZ_REGISTER_TILED | (tile->packed ? MZ_PACKED : 0), x->depth);
  add_loops(&s, r, tile, false);
  (tile->unrolled >= 0 ? add_cache_tiles : add_streaming_tiles)(&s, r, tile);
  s.packed = tile->packed;
  s.packing_level = s.count;
  if (tile->unrolled >= 0)
    mz_add_level(&s, LEVEL_BLOCKS, tile->unrolled, tile->height);
  mz_add_level(&s, LEVEL_BLOCKS, tile->lanes, tile->width);
  if (s.shared_levels == 0 && x->private_depth > r->first)
    s.shared_levels = s.count;
  add_loops(&s, r, tile, true);
  if (tile->unrolled >= 0)
    mz_add_level(&s, LEVEL_UNROLLED, tile->unrolled, tile->height);
  mz_add_level(&s, LEVEL_LANES, tile->lanes, tile->width);
  mz_finish_candidate(&s, r);
  return s;
}

static int count_registers(const traits *x, const shape *tile, int vectors) {
  int registers = 2 + x->operations / 8;
  for (const stream *s = x->streams; s < x->streams + x->stream_count; s++)
    if (s->stores > 0)
      registers += s->stores * tile->height * vectors;
    else if (mz_moves(s, tile->lanes) && tile->unrolled >= 0 && !mz_moves(s, tile->unrolled))
      registers += s->loads * vectors;
  return registers;
}

/* The most array rows that the lanes of one operand read side by side. */
static int count_array_rows(const traits *x, const shape *tile) {
  for (const stream *s = x->streams; tile->unrolled < 0 && s < x->streams + x->stream_count; s++)
    if (!s->is_private && mz_moves(s, tile->lanes) && mz_near_step(x, s, tile->lanes) == 0 &&
        s->stores == 0)
      return tile->width;
  return 1;
}

/* Proposes the best of the shapes that fit the registers. */
static void propose_shapes(ranking *r, int unrolled, int lanes, uint64_t packed) {
  const traits *x = &r->x;
  const axis *along = &x->axes[lanes];
  int vector = mz_lanes_of(x) > 16 ? 16 : mz_lanes_of(x);
  candidate best = {.score = 2};
  for (int vectors = 1; vectors <= 4; vectors *= 2)
    for (int height = unrolled < 0 ? 1 : 2; height <= (unrolled < 0 ? 1 : 8); height += 2) {
      shape tile = {unrolled, lanes, height, vectors * vector, packed};
      if (along->is_constant && !along->tied && !packed && along->most < tile.width)
        tile.width = (int)along->most;
      if (tile.width < 2 || (vectors > 1 && count_array_rows(x, &tile) > STREAMS) ||
          (height * vectors > 1 &&
           (count_registers(x, &tile, vectors) > x->m->target.vector_registers ||
            height * vectors * x->operations > MAX_TILE_OPERATIONS)))
        continue;
      candidate s = make_tile(r, &tile);
      best = s.score < best.score ? s : best;
    }
  mz_propose(r, &best);
}

static void propose_dot_products(ranking *r, int unrolled, int lanes) {
  int height = unrolled < 0 ? 1 : r->p->target->vector_registers >= 32 ? 4 : 2;
  candidate s = make_tile(r, &(shape){unrolled, lanes, height, MZ_MAX_DOT_LANES, 0});
  mz_propose(r, &s);
}

static bool is_written(const mz_nest *nest, int array) {
  for (const mz_body *body = nest->bodies; body < nest->bodies + nest->body_count; body++)
    for (const mz_access *a = body->accesses; a < body->accesses + body->access_count; a++)
      if (a->writes && a->array == array)
        return true;
  return false;
}

/* The operands that all copies share, and that nothing writes. */
static uint64_t find_packable(const ranking *r, int unrolled, int lanes) {
  const traits *x = &r->x;
  int reduction = only_reduction(r), count = 0;
  if (unrolled < 0 || reduction < x->private_depth || x->body_count > 1 || x->has_work_arrays ||
      x->body->domain.count != 1 || !mz_hints_of(x->m, x->number).allows_packing ||
      x->m->options.max_heap_bytes < x->m->target.l1_bytes)
    return 0;
  uint64_t packed = 0;
  for (const mz_access *a = x->body->accesses;
       a < x->body->accesses + x->body->access_count && a < x->body->accesses + 64; a++)
    for (const stream *s = x->streams; s < x->streams + x->stream_count; s++)
      if (s->access == a && s->loads == 1 && mz_moves(s, lanes) && mz_moves(s, reduction) &&
          !mz_moves(s, unrolled) && !x->axes[reduction].is_window &&
          !is_written(x->nest, a->array) && count++ < MAX_PACKED)
        packed |= UINT64_C(1) << (a - x->body->accesses);
  const axis *bounded = packed ? mz_bounded_axes(r->p, x->number) : NULL;
  return packed && bounded[lanes].is_bounded && bounded[reduction].is_bounded ? packed : 0;
}

/* Whether each point of the dimension has cells of its own, which stay put during the reductions.
 */
static bool has_own_cells(const ranking *r, int dimension) {
  const traits *x = &r->x;
  for (const stream *s = x->streams; s < x->streams + x->stream_count; s++) {
    for (int k = r->first; s->stores > 0 && k < x->depth; k++)
      if (x->axes[k].reduces && mz_moves(s, k))
        return false;
    if (s->stores > 0 && !mz_moves(s, dimension))
      return false;
  }
  return x->axes[dimension].is_parallel;
}

static bool shares_vectors(const traits *x, int unrolled, int lanes) {
  for (const stream *s = x->streams; s < x->streams + x->stream_count; s++)
    if (mz_moves(s, lanes) && !mz_moves(s, unrolled))
      return true;
  return false;
}

void mz_propose_register_tiles(ranking *r) {
  const traits *x = &r->x;
  int reduction = x->depth - 1;
  while (reduction >= r->first && !x->axes[reduction].reduces)
    reduction--;
  if (reduction < r->first || !x->fits_lanes || mz_lanes_of(x) < 2)
    return;
  bool has_dot_products = mz_has_dot_products(x, reduction);
  for (int lanes = x->depth - 1; lanes >= r->first; lanes--)
    for (int unrolled = -1; unrolled < x->depth && has_own_cells(r, lanes);
         unrolled = unrolled < 0 ? r->first : unrolled + 1) {
      if (unrolled >= 0 &&
          (unrolled == lanes || !has_own_cells(r, unrolled) || !shares_vectors(x, unrolled, lanes)))
        continue;
      if (has_dot_products)
        propose_dot_products(r, unrolled, lanes);
      if (!has_dot_products || mz_lanes_of(x) > MZ_MAX_DOT_LANES)
        propose_shapes(r, unrolled, lanes, 0);
      uint64_t packed = find_packable(r, unrolled, lanes);
      if (packed)
        propose_shapes(r, unrolled, lanes, packed);
    }
}
