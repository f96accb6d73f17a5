/* Names what holds a body back, and the shapes that would cure it. */
#include "accesses.h"
#include "cells.h"
#include "distance.h"
#include "shape.h"

enum {
  /* A sum waits only for one addition, so the processor overlaps longer rows of it by itself. */
  PAYS_FOR_SUMS = 192,
  /* Rows that a kernel without reuse reads side by side; prefetchers follow about this many. */
  STREAMS = 16,
  /* A body with more operations than this fills the processor by itself. */
  MAX_JAMMED_OPERATIONS = 32,
  MAX_KERNEL_OPERATIONS = 16,
  LONG_CHAIN = 8,
  MAX_SKEW = 3,
};

typedef struct {
  planner *p;
  const mz_nest *nest;
  const group *g;
  const mz_body *body;
  int number, first, depth;
  int inner; /* the innermost loop that is not short */
  bool is_long[MZ_MAX_DEPTH], is_parallel[MZ_MAX_DEPTH], reduces[MZ_MAX_DEPTH];
  int jumps[MZ_MAX_DEPTH];
  /* In all the bodies of its innermost loop, and as LLVM's vectoriser sees them. */
  int far_jumps[MZ_MAX_DEPTH];
  bool is_exact, has_strides;
  int private_depth, private_bytes; /* of the group's scalars that outlive an inner loop */
  shape *shapes;
  int count;
} diagnosis;

/* Whether the body's own dependences let the dimension run in any order once all others are fixed.
 */
static bool is_parallel_inside(diagnosis *x, int dimension) {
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

static void examine_neighbours(diagnosis *x) {
  x->is_exact = x->has_strides = true;
  for (int number = 0; number < x->g->count; number++) {
    if (!mz_bodies_share_loops(&x->p->draft, x->number, x->g->bodies[number], x->depth))
      continue;
    const mz_body *body = &x->nest->bodies[x->g->bodies[number]];
    for (int k = x->first; k < x->depth; k++)
      x->far_jumps[k] += mz_count_far_jumps(x->nest, body, k);
    for (const mz_access *a = body->accesses; a < body->accesses + body->access_count; a++) {
      x->is_exact &= a->is_exact;
      x->has_strides &= a->is_exact || a->subscripts.rows > 0;
    }
  }
}

static void examine(diagnosis *x) {
  examine_neighbours(x);
  x->inner = -1;
  for (int k = x->first; k < x->depth; k++) {
    x->is_long[k] = x->p->target->ignores_sizes ||
                    (mz_body_may_be_long(x->nest, x->body, k) &&
                     mz_greatest_extent(&x->p->draft, x->number, k) > SHORT_LOOP);
    x->reduces[k] = mz_body_reduces(x->nest, x->body, k);
    x->is_parallel[k] = !x->reduces[k] && is_parallel_inside(x, k);
    x->jumps[k] = mz_count_jumps(x->nest, x->body, k);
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

/* How many chains the unrolled loops overlap already. */
static int64_t count_chains(const diagnosis *x) {
  int64_t chains = 1;
  for (int k = x->inner + 1; k < x->depth; k++)
    if (x->is_parallel[k] && x->body->most_trips[k] > 0 && chains < SHORT_LOOP)
      chains *= x->body->most_trips[k];
  return chains;
}

/* Whether LLVM vectorises the innermost loop as it stands, on neighbouring elements. */
static bool runs_well(const diagnosis *x) {
  int last = x->depth - 1;
  if (last > x->inner && x->reduces[last] && !x->body->keeps_order && x->far_jumps[last] == 0 &&
      mz_body_may_reach(x->body, last, SHORT_LOOP))
    return true;
  bool is_free_sum = x->reduces[x->inner] && !x->body->keeps_order;
  return x->far_jumps[x->inner] == 0 &&
         (x->is_parallel[x->inner] || is_free_sum || count_chains(x) >= 4);
}

/* Whether a loop that LLVM leaves a loop is a reduction. */
static bool has_long_reduction(const diagnosis *x) {
  for (int k = x->first; k < x->depth; k++)
    if (x->reduces[k] && k < mz_first_unrolled(x->nest, x->body))
      return true;
  return false;
}

static int power_of_two_below(int64_t limit) {
  int power = 1;
  while (power <= limit / 2)
    power *= 2;
  return power;
}

/* The side of a tile of `count` dimensions whose private scalars fit the first cache, and the
 * frame. One side may be longer than the others. */
static int private_tile(const diagnosis *x, int count, bool is_longest) {
  int room = x->p->draft.max_buffer_bytes, cache = x->p->target->l1_bytes;
  int64_t cells = power_of_two_below((cache < room ? cache : room) / x->private_bytes);
  int side = 1;
  while (count > 1 && (int64_t)side * side * (count > 2 ? 8 * side : 4) <= cells)
    side *= 2;
  if (count == 2 && is_longest && 2 * (int64_t)side * side <= cells)
    side *= 2;
  return count > 1 ? side : (int)(cells < 1024 ? cells : 1024);
}

static shape *start_shape(diagnosis *x, unsigned change) {
  shape *s = &x->shapes[x->count++];
  *s = (shape){.change = change, .body = x->number, .first = x->first, .end = x->depth};
  return s;
}

static void add_row(shape *s, row_kind kind, int dimension, int size) {
  s->rows[s->count++] = (shape_row){kind, dimension, size};
}

/* The parallel loop that is cheapest to run in lanes, or -1. */
static int choose_lanes(const diagnosis *x, const mz_access *write) {
  const int *jumps = write ? x->jumps : x->far_jumps;
  int best = -1;
  for (int k = x->first; k < x->depth; k++)
    if (x->is_parallel[k] && x->is_long[k] &&
        (!write || mz_access_movement(x->nest, write, k) == ADJACENT) &&
        (best < 0 || jumps[k] <= jumps[best]))
      best = k;
  return best;
}

/* The parallel loop whose iterations share the most of the vectors that they read, or -1. */
static int choose_rows(const diagnosis *x, int lanes) {
  int best = -1, most = 0;
  for (int k = x->first; k < x->depth; k++) {
    int shared = 0;
    for (int a = 0; a < x->body->access_count; a++)
      shared += mz_access_movement(x->nest, &x->body->accesses[a], lanes) != STAYS &&
                mz_access_movement(x->nest, &x->body->accesses[a], k) == STAYS;
    if (k != lanes && x->is_parallel[k] && x->is_long[k] && shared > 0 && shared >= most) {
      best = k;
      most = shared;
    }
  }
  return best;
}

static int only_reduction(const diagnosis *x) {
  int found = -1;
  for (int k = x->first; k < x->depth; k++)
    if (x->reduces[k]) {
      if (found >= 0)
        return -1;
      found = k;
    }
  return found;
}

static void add_other_loops(shape *s, const diagnosis *x, int rows, int lanes) {
  for (int k = x->first; k < x->depth; k++)
    if (k != rows && k != lanes && !x->reduces[k])
      add_row(s, ROW_LOOP, k, 0);
}

/* Tiles whose cells need a buffer come first and stay small. `sizes` has 0 for an untiled loop. */
static void add_cache_tiles(shape *s, const diagnosis *x, const int *loops, const int *sizes,
                            const int *least_tiles) {
  int private_count = 0;
  for (int k = 0; k < 3; k++)
    private_count += loops[k] >= 0 && loops[k] < x->private_depth;
  for (int k = 0; k < 3; k++)
    if (loops[k] >= 0 && loops[k] < x->private_depth) {
      int side = private_tile(x, private_count, k == 0);
      add_row(s, ROW_TILES, loops[k], side > least_tiles[k] ? side : least_tiles[k]);
    }
  for (int k = 0; k < 3; k++)
    if (loops[k] >= x->private_depth && loops[k] >= 0 && sizes[k] > 0)
      add_row(s, ROW_TILES, loops[k], sizes[k]);
}

/* Whether a bound ties the dimension to another one, or any two if it is -1. */
static bool is_slanted(const mz_set *domain, int dimension) {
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

/* Whether that holds for a body in the same loops. */
static bool is_cut(const diagnosis *x, int dimension) {
  for (int k = 0; k < x->g->count; k++)
    if (mz_bodies_share_loops(&x->p->draft, x->number, x->g->bodies[k], x->depth) &&
        is_slanted(&x->nest->bodies[x->g->bodies[k]].domain, dimension))
      return true;
  return false;
}

/* A body that guards cut out gains by their folding, whatever its outline. */
static bool is_ragged(const diagnosis *x) {
  return is_slanted(&x->body->domain, -1) && !x->body->is_guarded;
}

/* Whether the lanes of some access have to be loaded one by one. */
static bool is_gathered(const diagnosis *x, int lanes) {
  for (const mz_access *a = x->body->accesses; a < x->body->accesses + x->body->access_count; a++)
    if (x->nest->arrays[a->array].private_depth == 0 &&
        mz_access_movement(x->nest, a, lanes) == ADJACENT &&
        mz_matrix_row(&a->subscripts, a->subscripts.rows - 1)[1 + x->nest->parameters + lanes] != 1)
      return true;
  return x->jumps[lanes] > 0;
}

static bool reads_array(const mz_body *body, int array) {
  for (int k = 0; k < body->access_count; k++)
    if (body->accesses[k].array == array && !body->accesses[k].writes)
      return true;
  return false;
}

/* Whether the body reads earlier results, its own or those that the group makes of its sums. */
static bool feeds_itself(const diagnosis *x) {
  const mz_access *own = mz_only_write(x->body);
  for (int k = 0; k < x->g->count; k++) {
    const mz_access *write = mz_only_write(&x->nest->bodies[x->g->bodies[k]]);
    if (write && write->array != own->array && reads_array(x->body, write->array))
      return true;
  }
  return mz_body_reads_other_cells(x->body);
}

/* Partial tiles are slow, a small triangle is little else, and they are slowest if lanes jump. */
static int least_lanes(const diagnosis *x, int lanes) {
  if (is_ragged(x) && x->depth == 2)
    return PAYS_OUT_OF_CACHE;
  /* In a factorisation, the tiles on the diagonal cannot even stay in registers. */
  if (is_ragged(x) && is_slanted(&x->body->domain, lanes) && feeds_itself(x))
    return 2 * PAYS_LATER;
  if (runs_well(x) || is_gathered(x, lanes) || is_ragged(x))
    return PAYS_LATER;
  /* The tiles at a filter's borders are partial too. */
  if (x->body->is_guarded && is_slanted(&x->body->domain, lanes))
    return 4 * SHORT_LOOP;
  /* So many loops are much work even if each is short. */
  return x->depth >= 5 && x->body->keeps_order ? SHORT_LOOP + 1 : PAYS_SOON;
}

/* A block of the result stays in vector registers while the reduction runs. With `rows` it has
 * two dimensions, and every vector that is loaded serves several rows. */
static void propose_register_tile(diagnosis *x, int rows, int lanes, int element_size) {
  if (rows != x->first && lanes != x->first && !x->reduces[x->first])
    return;
  const mz_target *target = x->p->target;
  int height = target->vector_registers >= 32 ? 8 : 4;
  int vectors = is_gathered(x, lanes) ? 1 : rows < 0 ? 4 : 2;
  int width = vectors * target->vector_bytes / element_size;
  int reduction = only_reduction(x);

  /* A strip of one operand stays in the first cache, and a block of the other in the second. */
  int depth = power_of_two_below(target->l1_bytes / 4 / (height * element_size));
  int breadth = power_of_two_below(target->l2_bytes / (depth * element_size));
  if (rows < 0) {
    depth = reduction >= 0 && x->jumps[reduction] > 0 ? STREAMS : 0;
    breadth = lanes == x->first && x->depth - x->first > 2 ? 2 * width : 0;
  }

  shape *s = start_shape(x, MZ_REGISTER_TILED);
  if (rows >= 0)
    add_other_loops(s, x, rows, lanes);
  add_cache_tiles(s, x, (int[]){rows, lanes, reduction},
                  (int[]){0, breadth && breadth < width ? width : breadth,
                          rows < 0 && x->depth - x->first > 2 ? 0 : depth},
                  (int[]){height, width, 1});
  if (rows >= 0)
    add_row(s, ROW_BLOCKS, rows, height);
  else
    add_other_loops(s, x, rows, lanes);
  add_row(s, ROW_BLOCKS, lanes, width);
  for (int k = x->first; k < x->depth; k++)
    if (x->reduces[k])
      add_row(s, ROW_LOOP, k, 0);
  if (rows >= 0)
    add_row(s, ROW_UNROLLED, rows, height);
  add_row(s, ROW_LANES, lanes, width);

  s->least.extent[lanes] = least_lanes(x, lanes);
  /* Without masks, what is left of a row is scalar. */
  if (!mz_has_masks(x->nest, x->body, target) && s->least.extent[lanes] < 3 * width)
    s->least.extent[lanes] = 3 * width;
  s->least.run[lanes] = is_ragged(x) ? s->least.extent[lanes] / 4 : 0;
  if (rows >= 0)
    s->least.extent[rows] = runs_well(x) ? PAYS_SOON : is_gathered(x, lanes) ? 4 * height : height;
  /* In a substitution, each row of a tile waits for those above it. */
  if (rows >= 0 && is_slanted(&x->body->domain, rows) && feeds_itself(x))
    s->least.extent[rows] = 2 * PAYS_SOON;
  if (reduction >= 0 && (runs_well(x) || is_ragged(x)) && !x->body->is_guarded)
    s->least.extent[reduction] = runs_well(x) ? SHORT_LOOP : 2 * SHORT_LOOP;
  if (reduction >= 0 && rows < 0 && target->vector_bytes < 4 * element_size && !x->body->is_guarded)
    s->least.extent[reduction] = 2 * SHORT_LOOP;
  if (reduction >= 0 && is_ragged(x) && !mz_has_masks(x->nest, x->body, target))
    s->least.run[reduction] = SHORT_LOOP;
}

static void propose_register_tiles(diagnosis *x) {
  const mz_access *write = mz_only_write(x->body);
  bool has_reduction = false;
  for (int k = x->first; k < x->depth; k++)
    has_reduction |= x->reduces[k];
  if (!write || !has_reduction || !x->body->fits_lanes || !x->p->target->may_unroll ||
      x->body->operations > MAX_KERNEL_OPERATIONS)
    return;
  int element_size = x->nest->arrays[write->array].element_size, lanes = choose_lanes(x, write);
  if (lanes < 0 || x->p->target->vector_bytes < 2 * element_size ||
      (runs_well(x) && x->jumps[lanes] > 0))
    return;
  /* Integer products in narrow vectors are bound by their arithmetic, not by their loads. */
  if (runs_well(x) && !x->body->keeps_order && element_size <= 4 &&
      x->p->target->vector_bytes <= 16 && !x->p->target->ignores_sizes)
    return;
  /* Narrow elements are widened for arithmetic. */
  element_size = element_size < 4 ? 4 : element_size;
  int rows = choose_rows(x, lanes);
  /* An unrolled sum is in a register already. Rows can only share what is slow to gather. */
  if (!has_long_reduction(x) &&
      (x->jumps[lanes] == 0 || mz_count_taps(x->nest, x->body) <= SHORT_LOOP ||
       x->p->target->vector_bytes < 4 * element_size))
    return;
  if (rows >= 0)
    propose_register_tile(x, rows, lanes, element_size);
  if (!is_gathered(x, lanes) && !runs_well(x))
    propose_register_tile(x, -1, lanes, element_size);
}

/* The loop to move innermost, because it is parallel and jumps less, or -1. */
static int choose_better_inner(const diagnosis *x) {
  int best = choose_lanes(x, NULL);
  if (best < 0 || best == x->inner || runs_well(x))
    return -1;
  /* A sum in any order is vector code already, which only whole vectors can beat. */
  if (x->reduces[x->inner] && !x->body->keeps_order && is_gathered(x, best))
    return -1;
  /* The vectoriser cannot use a subscript that is not exact, so only the cache could gain. */
  if (!x->is_exact &&
      (!x->has_strides || !x->is_parallel[x->inner] || mz_count_taps(x->nest, x->body) > 1))
    return -1;
  return x->far_jumps[best] == 0 && (!x->is_parallel[x->inner] || x->far_jumps[x->inner] > 0) ? best
                                                                                              : -1;
}

/* Whether one of the group's scalars is private to loop `first` but not to all before `end`. */
static bool has_scalar_across(const diagnosis *x, int end) {
  for (int array = 0; array < x->nest->array_count; array++) {
    int depth = x->nest->arrays[array].private_depth;
    if (depth > x->first && depth < end && mz_group_uses(&x->p->draft, x->g, array))
      return true;
  }
  return false;
}

/* Loops that are unrolled stay inside, and with them the scalars that they sum. */
static void propose_interchange(diagnosis *x) {
  shape *s = start_shape(x, MZ_INTERCHANGED);
  s->end = mz_first_unrolled(x->nest, x->body);
  s->end = s->end > x->inner ? s->end : x->inner + 1;
  if (has_scalar_across(x, s->end))
    add_row(s, ROW_TILES, x->first, private_tile(x, 1, true));
  for (int k = x->first + 1; k < s->end; k++)
    add_row(s, ROW_LOOP, k, 0);
  add_row(s, ROW_LOOP, x->first, 0);
  s->least.run[x->first] = x->is_parallel[x->inner] ? PAYS_LATER : 2 * PAYS_SOON;
  /* The rows at a filter's border are no faster than before. */
  int64_t taps = 0;
  for (int k = s->end; k < x->depth; k++)
    taps = x->body->most_trips[k] > taps ? x->body->most_trips[k] : taps;
  for (int k = 0; k < s->end; k++)
    if (k != x->first && mz_body_may_reach(x->body, k, 3 * (int)taps) && is_cut(x, k))
      s->least.extent[k] = 3 * (int)taps;
}

/* Each of the two loops jumps through some array. A few rows are read side by side, and written
 * as whole cache lines; square tiles measure worse. */
static void propose_transposing_strips(diagnosis *x) {
  const mz_access *write = mz_only_write(x->body);
  bool swaps = write && mz_access_movement(x->nest, write, x->inner) == JUMPS;
  int along = swaps ? x->inner : x->first, across = swaps ? x->first : x->inner;
  shape *s = start_shape(x, MZ_TILED);
  add_row(s, ROW_BLOCKS, across, STREAMS / 2);
  add_row(s, ROW_LOOP, along, 0);
  add_row(s, x->body->fits_lanes ? ROW_LANES : ROW_UNROLLED, across, STREAMS / 2);
  s->least.extent[along] = s->least.extent[across] = PAYS_OUT_OF_CACHE;
}

static bool walks_down_columns(const diagnosis *x) {
  for (int a = 0; a < x->body->access_count; a++)
    if (mz_access_movement(x->nest, &x->body->accesses[a], x->inner) == JUMPS &&
        mz_access_movement(x->nest, &x->body->accesses[a], x->first) == ADJACENT)
      return true;
  return false;
}

static bool is_transposition(const diagnosis *x) {
  return x->inner == x->first + 1 && x->depth == x->first + 2 && x->is_parallel[x->inner] &&
         x->is_long[x->first] && walks_down_columns(x);
}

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
  bool is_busy = !walks_down_columns(x) && x->body->operations > 4;
  for (const mz_access *a = x->body->accesses; a < x->body->accesses + x->body->access_count; a++)
    if (a->writes && mz_access_movement(x->nest, a, x->inner) != STAYS &&
        mz_access_movement(x->nest, a, x->first) != STAYS) {
      if (!reads_array(x->body, a->array))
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

/* Rows that are a power of two apart share one set of the cache, which has about eight ways. A
 * long chain hides those misses, and needs more rows to fill its waits. */
static int choose_height(const diagnosis *x) {
  bool is_long_chain = x->body->operations >= LONG_CHAIN && !x->reduces[x->inner];
  bool is_one_stream = x->body->operations <= 4 && !streams_two_arrays(x);
  return x->body->keeps_order && (is_long_chain || is_one_stream) ? 8 : 4;
}

/* Each iteration of the innermost loop waits for the last, so several rows take turns. */
static void propose_jam(diagnosis *x) {
  for (int k = x->first + 1; k < x->inner; k++)
    if (!x->reduces[k])
      return;
  if (x->is_parallel[x->inner] || runs_well(x) || count_chains(x) >= 4 || x->inner == x->first ||
      x->reduces[x->first] || !x->is_long[x->first] || !x->p->target->may_unroll ||
      x->body->has_branches || is_quick_chain(x) || is_busy_sum(x) ||
      x->body->operations > MAX_JAMMED_OPERATIONS ||
      count_innermost_accesses(x) > MAX_JAMMED_ACCESSES ||
      mz_find_pivot_read(x->nest, x->body, x->inner))
    return;
  int height = choose_height(x);
  shape *s = start_shape(x, MZ_JAMMED);
  add_row(s, ROW_BLOCKS, x->first, height);
  for (int k = x->first + 1; k < x->depth; k++)
    add_row(s, ROW_LOOP, k, 0);
  add_row(s, ROW_UNROLLED, x->first, height);
  s->skew = x->reduces[x->inner] || x->depth != x->first + 2 ? 0 : choose_skew(x);
  s->least.extent[x->first] = s->skew ? 4 * height : 2 * height;
  /* The processor overlaps short rows by itself, and the edge of a triangle runs row by row. */
  bool is_quick = x->reduces[x->inner] || (s->skew && x->body->operations <= 4);
  int least_row = is_quick && !walks_down_columns(x) ? PAYS_FOR_SUMS : PAYS_LATER;
  s->least.extent[x->inner] = is_ragged(x) ? 0 : least_row;
  s->least.run[x->inner] = is_ragged(x) ? PAYS_OUT_OF_CACHE : 0;
}

int mz_propose_shapes(shape *shapes, planner *p, const group *g, int body, int first) {
  diagnosis x = {.p = p,
                 .nest = p->draft.nest,
                 .g = g,
                 .body = &p->draft.nest->bodies[body],
                 .number = body,
                 .first = first,
                 .depth = mz_draft_depth(&p->draft, body),
                 .shapes = shapes};
  examine(&x);
  if (x.inner <= first)
    return 0;
  propose_register_tiles(&x);
  int better_inner = choose_better_inner(&x);
  if (better_inner == first)
    propose_interchange(&x);
  if (better_inner <= first && p->target->may_unroll && is_transposition(&x))
    propose_transposing_strips(&x);
  if (better_inner <= first)
    propose_jam(&x);
  return x.count;
}
