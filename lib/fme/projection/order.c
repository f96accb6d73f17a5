/* The order of elimination. */
#include "fme/projection/elimination.h"

/* Where the order is free, the variable that adds the fewest inequalities at worst goes first. */
fme_step fme_next_step(const fme_elimination *job, fme_group *group, const fme_rows *rows) {
  fme_step best = {0};
  /* Eliminating the group's last variable leaves no inequality, so levels do not need that step. */
  slong end = rows->width - job->all_levels;
  for (slong column = group->unused_columns + 1;
       column < end && group->variables[column] <= job->eliminated; column++) {
    fme_step step = {.column = column};
    for (slong i = 0; i < rows->count; i++) {
      int sign = fme_sign(fme_row(rows, i) + column);
      step.lower += sign > 0;
      step.upper += sign < 0;
    }
    if (step.lower + step.upper == 0) {
      group->unused_columns += column == group->unused_columns + 1;
      continue;
    }
    if (job->all_levels)
      return step;
    if (best.column == 0 || fme_step_growth(step) < fme_step_growth(best))
      best = step;
  }
  return best;
}
