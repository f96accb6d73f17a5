/* Shifts that make a dimension legal for several bodies at once: longest paths, by Bellman and
 * Ford. */
#include "plan/drafts/distance.h"
#include "plan/search/planner.h"

enum { MAX_DELAY = 16 };

bool mz_find_delays(form *times, draft *d, const group *g) {
  for (int round = 0; round <= g->count; round++) {
    bool changed = false;
    for (int k = 0; k < d->nest->dependence_count; k++) {
      const mz_dependence *dependence = &d->nest->dependences[k];
      if (!mz_dependence_is_within(dependence, g))
        continue;
      form *target = &times[dependence->target];
      int64_t least = mz_least_distance(d, dependence, &times[dependence->source], target);
      if (least < -MAX_DELAY || (least < 0 && dependence->source == dependence->target))
        return false;
      if (least < 0) {
        target->at[0] -= least;
        changed = true;
      }
    }
    if (!changed)
      return true;
  }
  return false;
}
