/* What the cost model knows about each loop of a body, whatever its place in a schedule. */
#ifndef MOTZKIN_PLAN_COSTS_AXES_H
#define MOTZKIN_PLAN_COSTS_AXES_H

#include "plan/drafts/draft.h"

typedef struct {
  bool is_long;     /* neither short nor unrolled */
  bool is_parallel; /* once all the other dimensions are fixed */
  bool reduces;
  bool is_free_sum; /* a reduction that the dependences leave in any order */
  bool sums_freely; /* a reduction that LLVM may vectorise */
  bool is_used;     /* by a subscript */
  bool is_window;   /* it runs over a filter's taps */
  unsigned tied;    /* a bit for each dimension with which it shares a bound */
  unsigned follows; /* the same for those beside which it runs, as in a band */
  int64_t most;     /* a bound on its extent, or 0 */
  bool is_constant; /* its extent is `most` */
  /* Bounds on the parameters alone. They hold for the whole domain if `is_bounded`, and else only
   * guide. */
  form first, last;
  bool is_bounded, has_span;
} axis;

typedef struct {
  axis at[MZ_MAX_DEPTH];
  bool has_bounds;
} axes;

void mz_examine_axes(axes *result, draft *d, int body, bool is_recurrence, bool ignores_sizes);
/* Fills in the bounds and the extents, which take a projection each. */
void mz_bound_axes(axes *result, draft *d, int body);
/* last - first + 1 */
form mz_axis_span(draft *d, const axis *a);

/* Where its first tile starts. */
form mz_tile_origin(const axis *a);

#endif
