/* A register tile is a statement's run of levels from the first with an accumulation mark. Its
 * points are the values of the unrolled and vector levels; the other levels are the reduction.
 *
 * The emitter loads registers for each point before the reduction and stores them afterwards. In a
 * partial tile it repeats a point, or runs some points after others, each with its own reduction.
 * All that is right if each point writes the same cells of its own throughout, which no other
 * access of the tile touches. */
#include "plan/check/check.h"

enum {
  POINT = MZ_MARK_UNROLL | MZ_MARK_VECTOR,
  ACCUMULATES = MZ_MARK_ACCUMULATE | MZ_MARK_ACCUMULATE_IF_FULL,
  MAX_POINT_LEVELS = 2,
  MAX_INSTANCES = 2 + (1 << MAX_POINT_LEVELS),
};

typedef struct {
  query *q;
  int statement;
  const mz_schedule *schedule;
  const mz_access *write;
  int first;                           /* level of the reduction */
  int points[MAX_POINT_LEVELS], count; /* the levels of its unrolled loop and its lanes */
  instance instances[MAX_INSTANCES];
} register_tile;

static void tie(register_tile *t, int one, int other, int level) {
  mz_query_add_difference(t->q, mz_time_of(&t->instances[one], level),
                          mz_time_of(&t->instances[other], level), 0, true);
}

/* Starts a system on some instances, of which the first two agree on the levels before `end`. */
static void start(register_tile *t, int count, int end) {
  int statements[MAX_INSTANCES];
  for (int k = 0; k < count; k++)
    statements[k] = t->statement;
  mz_query_start_instances(t->q, t->instances, statements, count);
  for (int level = 0; level < end; level++)
    tie(t, 0, 1, level);
}

static bool may_span(register_tile *t, int level, int64_t extent) {
  return mz_query_may_exceed(t->q, mz_time_of(&t->instances[0], level),
                             mz_time_of(&t->instances[1], level), extent);
}

static quantity subscript(const register_tile *t, int number, int row) {
  return mz_row_of(&t->instances[number], &t->write->subscripts, row);
}

static bool points_keep_their_cells(register_tile *t) {
  start(t, 2, t->first);
  for (int k = 0; k < t->count; k++)
    tie(t, 0, 1, t->points[k]);
  for (int row = 0; row < t->write->subscripts.rows; row++)
    if (mz_query_may_exceed(t->q, subscript(t, 0, row), subscript(t, 1, row), 1))
      return false;
  return true;
}

static bool points_share_no_cell(register_tile *t) {
  start(t, 2, t->first);
  for (int row = 0; row < t->write->subscripts.rows; row++)
    mz_query_add_difference(t->q, subscript(t, 0, row), subscript(t, 1, row), 0, true);
  for (int k = 0; k < t->count; k++)
    if (may_span(t, t->points[k], 1))
      return false;
  return true;
}

/* In a full tile, each step of the reduction also runs at the corners: at points that are a whole
 * tile apart. Those are the instances from the third on, and the first one's step is theirs. */
static void add_corners(register_tile *t) {
  for (int corner = 0; corner < 1 << t->count; corner++) {
    for (int level = 0; level < t->schedule->times.rows; level++)
      if (level < t->first || !(t->schedule->levels[level].marks & POINT))
        tie(t, 0, 2 + corner, level);
    for (int k = 0; corner > 0 && k < t->count; k++) {
      int level = t->points[k];
      mz_query_add_difference(t->q, mz_time_of(&t->instances[2], level),
                              mz_time_of(&t->instances[2 + corner], level),
                              corner >> k & 1 ? t->schedule->levels[level].tile - 1 : 0, true);
    }
  }
}

/* The emitter takes the accesses with a write's own subscripts from the registers. */
static bool others_miss_the_tile(register_tile *t, bool only_if_full) {
  const mz_body *body = &t->q->nest->bodies[t->q->plan->bodies[t->statement]];
  start(t, only_if_full ? 2 + (1 << t->count) : 2, t->first);
  if (only_if_full)
    add_corners(t);
  for (const mz_access *a = body->accesses; a < body->accesses + body->access_count; a++)
    if (!mz_accesses_are_same(a, t->write) && a->array == t->write->array &&
        mz_query_may_meet(t->q, &t->instances[0], a, &t->instances[1], t->write))
      return false;
  return true;
}

static bool may_accumulate(register_tile *t, unsigned marks) {
  const mz_body *body = &t->q->nest->bodies[t->q->plan->bodies[t->statement]];

  for (int level = t->first; level < t->schedule->times.rows; level++)
    if (t->schedule->levels[level].marks & POINT) {
      if (t->count == MAX_POINT_LEVELS)
        return false;
      t->points[t->count++] = level;
    }
  bool writes = false;
  for (t->write = body->accesses; t->write < body->accesses + body->access_count; t->write++) {
    writes |= t->write->writes;
    if (t->write->writes &&
        !(t->write->is_exact && points_keep_their_cells(t) && points_share_no_cell(t) &&
          others_miss_the_tile(t, !(marks & MZ_MARK_ACCUMULATE))))
      return false;
  }
  return writes;
}

bool mz_check_register_tile(query *q, int statement) {
  register_tile t = {.q = q, .statement = statement, .first = -1};
  t.schedule = &q->plan->statements[statement].schedule;
  unsigned marks = 0;
  for (int level = 0; level < t.schedule->times.rows; level++) {
    const mz_level *own = &t.schedule->levels[level];
    marks |= own->marks;
    if (t.first < 0 && (own->marks & ACCUMULATES))
      t.first = level;
    /* A partial tile is one vector of that many lanes. */
    if ((own->marks & MZ_MARK_VECTOR) && own->tile > 0) {
      start(&t, 2, level);
      if (may_span(&t, level, own->tile))
        return false;
    }
  }
  return t.first < 0 || !(marks & MZ_MARK_VECTOR) || may_accumulate(&t, marks);
}
