/* What a plan's marks say. */
#include "motzkin/plan.h"

/* The first level from `level` on that has one of the marks, or the number of levels. */
static int find_mark(const mz_schedule *schedule, int level, unsigned marks) {
  while (level < schedule->times.rows && !(schedule->levels[level].marks & marks))
    level++;
  return level;
}

bool mz_plan_register_tile(mz_register_tile *tile, const mz_plan *plan, int statement) {
  const mz_schedule *schedule = &plan->statements[statement].schedule;
  const unsigned point = MZ_MARK_UNROLL | MZ_MARK_VECTOR;
  int count = schedule->times.rows;
  int first = find_mark(schedule, 0, MZ_MARK_ACCUMULATE | MZ_MARK_ACCUMULATE_IF_FULL);
  int end = find_mark(schedule, first, point), lanes = find_mark(schedule, end, MZ_MARK_VECTOR);
  if (lanes == count || find_mark(schedule, lanes + 1, point) < count ||
      (end < lanes && find_mark(schedule, end + 1, point) < lanes))
    return false;
  *tile = (mz_register_tile){.first = first,
                             .end = end,
                             .unrolled = end < lanes ? end : -1,
                             .lanes = lanes,
                             .height = end < lanes ? schedule->levels[end].tile : 1,
                             .width = schedule->levels[lanes].tile,
                             .only_if_full = !(schedule->levels[first].marks & MZ_MARK_ACCUMULATE)};
  return true;
}
