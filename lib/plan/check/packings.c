/* A packed tile is addressed by the two dimensions' places in it. That finds the right cell if
 * nothing writes the operand, the tile's points agree on all else that its subscripts use, and the
 * copy has run before them. */
#include "plan/check/check.h"

typedef struct {
  query q;
  const mz_packing *packing;
  const mz_access *access;
  instance pair[2];
  mz_matrix scratch; /* a row for each dimension */
} packed_tile;

static quantity dimension_of(packed_tile *t, int side, int dimension) {
  return mz_row_of(&t->pair[side], &t->scratch, dimension);
}

static quantity bound_of(packed_tile *t, int row) {
  return mz_row_of(&t->pair[0], &t->packing->bounds, row);
}

static void tie(packed_tile *t, quantity one, quantity other) {
  mz_query_add_difference(&t->q, one, other, 0, true);
}

static bool is_written(const mz_nest *nest, int array) {
  for (const mz_body *body = nest->bodies; body < nest->bodies + nest->body_count; body++)
    for (const mz_access *a = body->accesses; a < body->accesses + body->access_count; a++)
      if (a->writes && a->array == array)
        return true;
  return false;
}

/* Whether a level before `end` is the number of the dimension's tile, counted from a bound. */
static bool has_tiles(packed_tile *t, int dimension, int bound, int64_t size, int end) {
  const mz_schedule *schedule = &t->q.plan->statements[0].schedule;
  const int64_t *origin = mz_matrix_row(&t->packing->bounds, bound);
  int fixed = t->packing->bounds.columns;
  for (int level = 0; level < end && level < schedule->times.rows; level++) {
    mz_query_start_instances(&t->q, t->pair, (int[]){0}, 1);
    const int64_t *time = mz_matrix_row(&schedule->times, level);
    int64_t *rest = mz_matrix_row(&t->scratch, t->scratch.rows - 1);
    bool fits = schedule->times.columns <= t->scratch.columns;
    /* The index, less the bound and the tiles before, must be a place in the tile. */
    for (int column = 0; fits && column < t->scratch.columns; column++)
      fits =
          !__builtin_mul_overflow(column < schedule->times.columns ? time[column] : 0, size,
                                  &rest[column]) &&
          !__builtin_add_overflow(rest[column], column < fixed ? origin[column] : 0, &rest[column]);
    quantity start = {&t->pair[0], rest, schedule->times.columns},
             index = dimension_of(t, 0, dimension);
    index.columns = schedule->times.columns;
    if (fits && !mz_query_may_exceed(&t->q, start, index, 1) &&
        !mz_query_may_exceed(&t->q, index, start, size))
      return true;
  }
  return false;
}

static quantity index_of(packed_tile *t, int side, int dimension) {
  quantity index = dimension_of(t, side, dimension);
  index.columns = t->packing->bounds.columns + t->pair[side].depth;
  return index;
}

static bool stays_in_bounds(packed_tile *t, int dimension, int first) {
  mz_query_start_instances(&t->q, t->pair, (int[]){0}, 1);
  return !mz_query_may_exceed(&t->q, bound_of(t, first), index_of(t, 0, dimension), 1) &&
         !mz_query_may_exceed(&t->q, index_of(t, 0, dimension), bound_of(t, first + 1), 1);
}

/* A point and a copy that share a tile and a place in it must have the same cell, and the copy must
 * come first. */
static bool copy_finds_the_cell(packed_tile *t) {
  mz_query_start_instances(&t->q, t->pair, (int[]){0, 1}, 2);
  tie(t, index_of(t, 0, t->packing->lanes), index_of(t, 1, t->packing->lanes));
  tie(t, index_of(t, 0, t->packing->reduction), index_of(t, 1, t->packing->reduction));
  for (int level = 0; level < t->packing->level; level++)
    tie(t, mz_time_of(&t->pair[0], level), mz_time_of(&t->pair[1], level));
  if (mz_query_is_empty(&t->q, false) ||
      mz_query_may_exceed(&t->q, mz_time_of(&t->pair[1], t->packing->level),
                          mz_time_of(&t->pair[0], t->packing->level), 0))
    return false;
  for (int row = 0; row < t->access->subscripts.rows; row++)
    if (mz_query_may_differ(&t->q, mz_row_of(&t->pair[0], &t->access->subscripts, row),
                            mz_row_of(&t->pair[1], &t->access->subscripts, row)))
      return false;
  return true;
}

static bool is_sound_tile(packed_tile *t) {
  const mz_packing *p = t->packing;
  mz_register_tile registers;
  return mz_plan_register_tile(&registers, t->q.plan, 0) && registers.width == p->width &&
         registers.first > p->level && p->width > 0 && p->breadth % p->width == 0 &&
         !is_written(t->q.nest, t->access->array) &&
         stays_in_bounds(t, p->lanes, MZ_PACK_FIRST_LANE) &&
         stays_in_bounds(t, p->reduction, MZ_PACK_FIRST_STEP) &&
         has_tiles(t, p->lanes, MZ_PACK_FIRST_LANE, p->breadth, p->level) &&
         has_tiles(t, p->lanes, MZ_PACK_FIRST_LANE, p->width, registers.first) &&
         (p->depth == 0 || has_tiles(t, p->reduction, MZ_PACK_FIRST_STEP, p->depth, p->level)) &&
         copy_finds_the_cell(t);
}

mz_status mz_packing_check(bool *is_sound, const mz_packing *packing, const mz_choice *choice,
                           const mz_nest *nest) {
  int body = choice->plan.bodies[packing->statement], depth = nest->bodies[body].domain.dimensions;
  mz_statement statements[2] = {choice->plan.statements[packing->statement],
                                choice->copies.statements[packing->copy]};
  mz_plan both = {2, statements, (int[]){body, body}, 0, NULL};
  packed_tile t = {.q = {.nest = nest, .plan = &both},
                   .packing = packing,
                   .access = &nest->bodies[body].accesses[packing->access]};
  mz_matrix_init(&t.scratch, 1 + nest->parameters + depth + MZ_MAX_FLOORS);
  for (int k = 0; k <= depth && t.q.status == MZ_OK; k++) {
    int64_t *row = mz_matrix_push(&t.scratch);
    if (row)
      row[1 + nest->parameters + k] = 1;
    else
      t.q.status = MZ_NO_MEMORY;
  }
  *is_sound = t.q.status == MZ_OK && is_sound_tile(&t) && t.q.status == MZ_OK;
  mz_matrix_clear(&t.scratch);
  mz_set_clear(&t.q.system);
  return t.q.status;
}
