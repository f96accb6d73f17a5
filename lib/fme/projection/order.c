/* The order of elimination. */
#include "fme/projection/elimination.h"

/* Where the order is free, the variable that adds the fewest rows at worst goes first. */
fme_step fme_next_step(const fme_elimination *job, fme_group *group, const fme_rows *rows) {
  fme_step best = {0};
  /* A level without the group's last variable has no row of the group. */
  slong end = rows->width - job->all_levels;
  for (slong column = group->gone + 1; column < end && group->variables[column] <= job->eliminated;
       column++) {
    fme_step step = {.column = column};
    for (slong i = 0; i < rows->count; i++) {
      int sign = fme_sign(fme_row(rows, i) + column);
      step.lower += sign > 0;
      step.upper += sign < 0;
    }
    if (step.lower + step.upper == 0) {
      group->gone += column == group->gone + 1;
      continue;
    }
    if (job->all_levels)
      return step;
    if (best.column == 0 || fme_step_growth(step) < fme_step_growth(best))
      best = step;
  }
  return best;
}
