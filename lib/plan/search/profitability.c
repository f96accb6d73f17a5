/* Which transformations address which bottlenecks. The search tries no others, so the same table
 * serves as the profitability filter, before a nest is modelled. */
#include "plan/analysis/bottlenecks.h"
#include "plan/search/planner.h"

enum {
  SCALAR_CODE = BOTTLENECK_GUARD | BOTTLENECK_STRIDE | BOTTLENECK_ADJACENT_RECURRENCES,
};

static const struct {
  unsigned changes, bottlenecks;
} transformations[] = {
    {MZ_FOLDED_GUARDS, BOTTLENECK_GUARD},
    {MZ_SPLIT_BORDERS | MZ_JAMMED, SCALAR_CODE | BOTTLENECK_DISTANT_RECURRENCES},
    {MZ_REGISTER_TILED | MZ_INTERCHANGED | MZ_TILED, SCALAR_CODE},
    {MZ_SPLIT_LOOP, BOTTLENECK_GUARD | BOTTLENECK_ADJACENT_RECURRENCES},
    {MZ_TIME_TILED, BOTTLENECK_REPEATED_SWEEP},
};

static unsigned list_changes(const mz_nest *nest, const mz_body *body) {
  unsigned bottlenecks = mz_find_bottlenecks(nest, body), changes = 0;
  for (size_t k = 0; k < sizeof transformations / sizeof *transformations; k++)
    if (bottlenecks & transformations[k].bottlenecks)
      changes |= transformations[k].changes;
  return changes;
}

unsigned mz_promising_changes(const planner *p, const group *g) {
  unsigned changes = 0;
  for (int k = 0; k < g->count; k++)
    if (!mz_hints_of(&p->machine, g->bodies[k]).is_border)
      changes |= p->target->ignores_sizes
                     ? ~0U
                     : list_changes(p->draft.nest, &p->draft.nest->bodies[g->bodies[k]]);
  return changes;
}

bool mz_plan_may_gain(const mz_nest *nest) {
  for (int k = 0; k < nest->body_count; k++)
    if (list_changes(nest, &nest->bodies[k]))
      return true;
  return false;
}
