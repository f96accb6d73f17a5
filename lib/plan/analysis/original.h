/* What LLVM's own passes make of a body, which a new order has to beat. */
#ifndef MOTZKIN_PLAN_ANALYSIS_ORIGINAL_H
#define MOTZKIN_PLAN_ANALYSIS_ORIGINAL_H

#include "motzkin/plan.h"

/* LLVM unrolls a loop of up to this many iterations, and vectorises the one around it. */
enum { SHORT_LOOP = 8 };
/* With a test in each, it makes no more copies than this. */
enum { MAX_MASKED_TAPS = 36 };

static inline bool mz_body_may_reach(const mz_body *body, int dimension, int extent) {
  return body->most_trips[dimension] == 0 || body->most_trips[dimension] >= extent;
}

/* The loops from this dimension inwards are unrolled completely, into that many copies. */
int mz_first_unrolled(const mz_nest *nest, const mz_body *body);
int mz_count_taps(const mz_nest *nest, const mz_body *body);

/* Whether the loop is neither short nor unrolled, as far as its own bounds tell. */
bool mz_body_may_be_long(const mz_nest *nest, const mz_body *body, int dimension);

/* As mz_count_strided, but 0 if all of those only step from one pixel's channels to the next's. */
int mz_count_uninterleaved(const mz_nest *nest, const mz_body *body, int dimension);

/* Whether it has branches on data that vector code cannot simply do without. */
bool mz_has_data_branches(const mz_body *body);

/* How many of the narrowest elements in the body's arrays fit a vector; at least 1. */
int mz_count_lanes(const mz_nest *nest, const mz_body *body, const mz_target *target);

/* Whether the body's accesses can run under masks, so that tests do not stop the vectoriser. */
bool mz_has_masks(const mz_nest *nest, const mz_body *body, const mz_target *target);

#endif
