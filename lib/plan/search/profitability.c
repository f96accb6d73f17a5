/* Which transformations address which bottlenecks. The search tries no others, so the same table
 * serves as the profitability filter, before a nest is modelled. */
#include "plan/analysis/bottlenecks.h"
#include "plan/search/candidate.h"

enum {
  SCALAR_CODE = BOTTLENECK_GUARD | BOTTLENECK_STRIDE | BOTTLENECK_ADJACENT_RECURRENCES,
};

static const struct {
  unsigned changes, bottlenecks;
  bool (*fits)(const mz_body *body, int inner); /* a further condition of its own, or NULL */
} transformations[] = {
    {MZ_FOLDED_GUARDS, BOTTLENECK_GUARD, NULL},
    {MZ_SPLIT_BORDERS, SCALAR_CODE | BOTTLENECK_DISTANT_RECURRENCES, NULL},
    {MZ_REGISTER_TILED | MZ_INTERCHANGED | MZ_TILED, SCALAR_CODE, NULL},
    {MZ_SPLIT_LOOP | MZ_TIME_TILED, BOTTLENECK_GUARD | BOTTLENECK_ADJACENT_RECURRENCES, NULL},
    {MZ_JAMMED, SCALAR_CODE | BOTTLENECK_DISTANT_RECURRENCES, mz_body_fits_jam},
};

static unsigned list_changes(const mz_nest *nest, const mz_body *body) {
  unsigned bottlenecks = mz_find_bottlenecks(nest, body), changes = 0;
  for (size_t k = 0; k < sizeof transformations / sizeof *transformations; k++)
    if ((bottlenecks & transformations[k].bottlenecks) &&
        (!transformations[k].fits ||
         transformations[k].fits(body, mz_innermost_long_loop(nest, body))))
      changes |= transformations[k].changes;
  return changes;
}

unsigned mz_promising_changes(const planner *p, const group *g) {
  unsigned changes = 0;
  for (int k = 0; k < g->count; k++)
    if (!mz_hints_of(p, g->bodies[k]).is_border)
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
