/* The sizes at which candidates are compared, where the nest does not say them. */
#ifndef MOTZKIN_PLAN_COSTS_SAMPLES_H
#define MOTZKIN_PLAN_COSTS_SAMPLES_H

#include "plan/costs/estimate.h"

enum { SAMPLES = 3 };

/* Small, middling and large. Large ones fill the caches or take about a second. */
void mz_find_samples(extents *samples, const traits *x);
/* A window is taken for a filter's few taps, but may be a matrix's wide band. Returns whether the
 * body has one of unknown width. */
bool mz_widen_windows(extents *samples, const traits *x);

/* The time of some new loops over that of the original. */
typedef struct {
  double (*ratio)(const void *data, const extents *sizes);
  const void *data;
  unsigned
      inner; /* a bit for each dimension that is an innermost loop or its copies, on either side */
} comparison;

/* The mean of the ratios, as their product. Below the size test the original runs, so small sizes
 * cannot lose. It is 1 if the gain is not worth new code. */
double mz_score(comparison c, const extents *samples);

/* The ratios from which new code is made, and from which it runs. */
#define WORTH_CODE 0.8
#define WORTH_RUNNING 0.88

#endif
