/* Questions about the dependences that a draft's levels have not yet ordered, answered over the
 * rationals by the core's simplex. Levels with floors order nothing here, which is safe as long
 * as they reverse nothing. */
#ifndef MOTZKIN_PLAN_DISTANCE_H
#define MOTZKIN_PLAN_DISTANCE_H

#include "draft.h"

/* What mz_least_distance returns for a dependence with no pair left, and for no lower bound. */
#define NO_PAIRS INT64_MAX
#define UNBOUNDED INT64_MIN

/* A lower bound on target(later point) - source(earlier point). */
int64_t mz_least_distance(draft *d, const mz_dependence *dependence, const form *source,
                          const form *target);

static inline bool mz_dependence_is_within(const mz_dependence *dependence, const group *g) {
  return mz_group_has(g, dependence->source) && mz_group_has(g, dependence->target);
}

/* `rows` has a form for each body of the nest. Whether, as the group's next level, they would
 * reverse no dependence, and whether they would also order none. */
bool mz_rows_are_legal(draft *d, const group *g, const form *rows);
bool mz_rows_are_parallel(draft *d, const group *g, const form *rows);

/* Numbers the strongly connected components of the group so that dependences go forwards, keeping
 * the text's order where it can. With `join_scalars`, the users of each private scalar share one.
 * Fills component[body] and returns their count. */
int mz_find_components(int *component, draft *d, const group *g, bool join_scalars);
group mz_component_members(const group *g, const int *component, int first, int end);

/* How many values a dimension takes at most while those before it are fixed, or INT64_MAX. */
int64_t mz_greatest_extent(draft *d, int body, int dimension);

#endif
