/* The dependences give a private scalar one cell for each iteration, and a plan gives it fewer.
 *
 * Take the outer levels on which all the instances of any one iteration agree. Two iterations that
 * differ there run one after the other. Two that agree may interleave, and need different cells. */
#include "plan/check/check.h"

static bool uses(const query *q, int statement, int array) {
  const mz_body *body = &q->nest->bodies[q->plan->bodies[statement]];
  for (int k = 0; k < body->access_count; k++)
    if (body->accesses[k].array == array)
      return true;
  return false;
}

static const mz_cell *find_cell(const mz_plan *plan, int statement, int array) {
  for (int k = 0; k < plan->cell_count; k++)
    if (plan->cells[k].statement == statement && plan->cells[k].array == array)
      return &plan->cells[k];
  return NULL;
}

typedef struct {
  query *q;
  int array, depth;
  int longest; /* schedule. The statement's number and its dimensions order what is still tied. */
  instance pair[2];
  int statements[2];
  mz_matrix scratch; /* a row for each of the pair */
} users;

/* A form of one of the pair: the constant `value` if `dimension` is negative. */
static quantity make_form(users *u, int side, int dimension, int value) {
  int fixed = 1 + u->q->nest->parameters;
  int64_t *row = mz_matrix_row(&u->scratch, side);
  for (int column = 0; column < u->scratch.columns; column++)
    row[column] = 0;
  if (dimension < u->pair[side].depth)
    row[dimension < 0 ? 0 : fixed + dimension] = dimension < 0 ? value : 1;
  return (quantity){&u->pair[side], row, fixed + u->pair[side].depth};
}

static quantity dimension_of(users *u, int side, int dimension) {
  return make_form(u, side, dimension, 0);
}

static quantity order_of(users *u, int side, int level) {
  return level < u->longest ? mz_time_of(&u->pair[side], level)
                            : make_form(u, side, level - u->longest - 1, u->statements[side]);
}

static int count_common_levels(users *u, int most) {
  mz_query_start_instances(u->q, u->pair, u->statements, 2);
  for (int k = 0; k < u->depth; k++)
    mz_query_add_difference(u->q, dimension_of(u, 0, k), dimension_of(u, 1, k), 0, true);
  int level = 0;
  while (level < most && !mz_query_may_differ(u->q, order_of(u, 0, level), order_of(u, 1, level)))
    level++;
  return level;
}

/* The iterations of a parallel loop may overlap, unless their one cell is a register. */
static int count_serial_levels(const users *u, int most) {
  const mz_statement *statement = &u->q->plan->statements[u->statements[0]];
  for (int level = 0; level < most; level++)
    if ((mz_marks_of(statement, level) & (MZ_MARK_INDEPENDENT | MZ_MARK_VECTOR)) &&
        find_cell(u->q->plan, u->statements[0], u->array))
      return level;
  return most;
}

static bool leaves_buffer(users *u, const mz_cell *cell) {
  quantity index = mz_row_of(&u->pair[0], &cell->index, 0), zero = {&u->pair[0], NULL, 0};
  return mz_query_may_exceed(u->q, zero, index, 1) ||
         mz_query_may_exceed(u->q, index, zero, cell->size);
}

static bool may_clash(users *u, int common_levels) {
  const mz_cell *one = find_cell(u->q->plan, u->statements[0], u->array);
  const mz_cell *other = find_cell(u->q->plan, u->statements[1], u->array);
  if (!one != !other || (one && one->size != other->size))
    return true;
  mz_query_start_instances(u->q, u->pair, u->statements, 2);
  if (one == other && one && leaves_buffer(u, one))
    return true;
  if (one)
    mz_query_add_difference(u->q, mz_row_of(&u->pair[0], &one->index, 0),
                            mz_row_of(&u->pair[1], &other->index, 0), 0, true);
  for (int level = 0; level < common_levels; level++)
    mz_query_add_difference(u->q, order_of(u, 0, level), order_of(u, 1, level), 0, true);
  for (int k = 0; k < u->depth; k++) {
    if (mz_query_may_differ(u->q, dimension_of(u, 0, k), dimension_of(u, 1, k)))
      return true;
    mz_query_add_difference(u->q, dimension_of(u, 0, k), dimension_of(u, 1, k), 0, true);
  }
  return false;
}

/* Steps through the pairs of users, from the statements {0, -1}. */
static bool next_pair(users *u) {
  int *at = u->statements;
  do {
    if (++at[1] == u->q->plan->count)
      at[1] = ++at[0];
  } while (at[0] < u->q->plan->count &&
           !(uses(u->q, at[0], u->array) && uses(u->q, at[1], u->array)));
  return at[0] < u->q->plan->count;
}

bool mz_check_buffer(query *q, int array) {
  users u = {.q = q, .array = array, .depth = q->nest->arrays[array].private_depth};
  for (int k = 0; k < q->plan->count; k++)
    if (q->plan->statements[k].schedule.times.rows > u.longest)
      u.longest = q->plan->statements[k].schedule.times.rows;
  mz_matrix_init(&u.scratch, 1 + q->nest->parameters + MZ_MAX_DEPTH);
  for (int side = 0; side < 2; side++)
    if (!mz_matrix_push(&u.scratch))
      q->status = MZ_NO_MEMORY;

  int levels = u.longest + 1 + u.depth;
  for (u.statements[1] = -1; q->status == MZ_OK && next_pair(&u);)
    levels = count_common_levels(&u, count_serial_levels(&u, levels));
  bool is_safe = true;
  for (u.statements[0] = 0, u.statements[1] = -1; is_safe && q->status == MZ_OK && next_pair(&u);)
    is_safe = !may_clash(&u, levels);
  mz_matrix_clear(&u.scratch);
  return is_safe;
}
