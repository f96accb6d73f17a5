/* Questions about the dependences that a draft's levels have not yet ordered, answered over the
 * rationals by libfme's simplex. Levels with floors order nothing here, which is safe as long
 * as they reverse nothing. */
#ifndef MOTZKIN_PLAN_DRAFTS_DISTANCE_H
#define MOTZKIN_PLAN_DRAFTS_DISTANCE_H

#include "plan/drafts/draft.h"

/* What mz_least_distance returns for a dependence with no pair left, and for no lower bound. */
#define NO_PAIRS INT64_MAX
#define UNBOUNDED INT64_MIN

/* A lower bound on target(later point) - source(earlier point). */
int64_t mz_least_distance(draft *d, const mz_dependence *dependence, const form *source,
                          const form *target);

static inline bool mz_dependence_is_within(const mz_dependence *dependence, const group *g) {
  return mz_group_has(g, dependence->source) && mz_group_has(g, dependence->target);
}

/* Whether a dimension, as the next level of the group, would order none of its dependences. */
bool mz_dimension_is_parallel(draft *d, const group *g, int dimension);

/* Numbers the strongly connected components of the group so that dependences go forwards, keeping
 * the text's order where it can. The users of a scalar share one if it is private to
 * `joining_depth` loops or more. Fills component[body] and returns their count. */
int mz_find_components(int *component, draft *d, const group *g, int joining_depth);
group mz_component_members(const group *g, const int *component, int first, int end);

/* The least value of a form without floors on a body's domain, or NO_PAIRS or UNBOUNDED. */
int64_t mz_least_value(draft *d, int body, const form *f);

/* How many values a dimension takes at most while those before it are fixed, or INT64_MAX. */
int64_t mz_greatest_extent(draft *d, int body, int dimension);

#endif
