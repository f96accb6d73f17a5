/* The cycles that a body's loops take, in a candidate's order or as LLVM compiles the original.
 *
 * They are about the greatest of issue, the longest dependent chain, and the traffic at each cache
 * level. What is not known counts for the original, so that a gain on paper is one by the clock. */
#ifndef MOTZKIN_PLAN_COSTS_ESTIMATE_H
#define MOTZKIN_PLAN_COSTS_ESTIMATE_H

#include "plan/costs/candidate.h"
#include "plan/costs/traits.h"

enum { CACHE_WAYS = 10 };

typedef struct {
  double at[MZ_MAX_DEPTH];
} extents;

static inline double mz_lesser(double a, double b) { return a < b ? a : b; }
static inline double mz_greater(double a, double b) { return a > b ? a : b; }
static inline double mz_round_up(double a) { return (double)(int64_t)(a + 0.999); }

static inline bool mz_is_packed(const candidate *s, const stream *own) {
  return s && own->number >= 0 && own->number < 64 && (s->packed >> own->number & 1);
}

/* Without a candidate, the original's. */
double mz_estimate(const traits *x, const candidate *s, const extents *sizes);
/* Its two parts. They take the mean extents of a slanted domain. */
double mz_estimate_issue(const traits *x, const candidate *s, const extents *mean);
double mz_estimate_traffic(const traits *x, const candidate *s, const extents *mean);
extents mz_mean_extents(const traits *x, const extents *sizes);
double mz_count_points(const traits *x, const extents *sizes);
/* The time for both at once, which overlap for the most part. */
double mz_overlap(double issue, double traffic);

/* The bytes that a box of points touches. */
double mz_footprint(const traits *x, const extents *spans);
/* The cycles to stream a byte from wherever that many bytes fit. */
double mz_stream_cost(const machine *m, double working_set, bool is_original);
/* The call of the new loops, with their check. */
double mz_entry_cost(const traits *x);

#endif
