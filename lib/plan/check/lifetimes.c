/* Array rows can share storage if every use of one comes before every use of the next that would
 * take its place. */
#include "plan/check/check.h"

enum { MAX_ROWS_IN_USE = 16, MAX_USES = 24 };

typedef struct {
  int statement;
  const mz_access *access;
} use;

static bool has_no_negative_subscript(query *q, use own) {
  instance x;
  mz_query_start_instances(q, &x, &own.statement, 1);
  for (int r = 0; r < own.access->subscripts.rows; r++)
    if (mz_query_may_exceed(q, (quantity){&x, NULL, 0}, mz_row_of(&x, &own.access->subscripts, r),
                            1))
      return false;
  return true;
}

/* Whether `higher` runs after `lower` wherever its array row is that much further on. A loop with
 * marks cannot be what orders them. */
static bool comes_later(query *q, use higher, use lower, int rows) {
  instance pair[2];
  mz_query_start_instances(q, pair, (int[]){higher.statement, lower.statement}, 2);
  if (!mz_query_find_gap(q, mz_row_of(&pair[0], &higher.access->subscripts, 0),
                         mz_row_of(&pair[1], &lower.access->subscripts, 0), rows))
    return true;
  for (int level = 0; level < pair[0].statement->schedule.times.rows; level++) {
    quantity late = mz_time_of(&pair[0], level), early = mz_time_of(&pair[1], level);
    if (((mz_marks_of(pair[0].statement, level) | mz_marks_of(pair[1].statement, level)) &
         ~MZ_MARK_COMPACT) ||
        mz_query_may_exceed(q, early, late, 1))
      return false;
    mz_query_add_difference(q, late, early, 0, true);
    if (mz_query_is_empty(q, false))
      return true;
  }
  return false;
}

static int count_rows(query *q, int array) {
  use uses[MAX_USES];
  int count = 0, rows = 1;
  for (int k = 0; k < q->plan->count; k++) {
    const mz_body *body = &q->nest->bodies[q->plan->bodies[k]];
    for (const mz_access *a = body->accesses; a < body->accesses + body->access_count; a++) {
      if (a->array != array)
        continue;
      if (count == MAX_USES || !a->is_exact || a->subscripts.rows < 2 ||
          !has_no_negative_subscript(q, (use){k, a}))
        return 0;
      uses[count++] = (use){k, a};
    }
  }
  for (int pair = 0; pair < count * count; pair++)
    while (rows <= MAX_ROWS_IN_USE && !comes_later(q, uses[pair / count], uses[pair % count], rows))
      rows *= 2;
  return rows <= MAX_ROWS_IN_USE ? rows : 0;
}

mz_status mz_plan_rows_in_use(int *rows, const mz_plan *plan, const mz_nest *nest, int array) {
  query q = {.nest = nest, .plan = plan};
  *rows = count_rows(&q, array);
  *rows = q.status == MZ_OK ? *rows : 0;
  mz_set_clear(&q.system);
  return q.status;
}
