/* What may hold a body back, as far as its accesses tell. Neither the dependences nor the
 * constraints of its domain are read, so this is cheap enough to ask of every nest. */
#ifndef MOTZKIN_PLAN_ANALYSIS_BOTTLENECKS_H
#define MOTZKIN_PLAN_ANALYSIS_BOTTLENECKS_H

#include "plan/analysis/original.h"

enum {
  /* An affine test in the innermost loop. */
  BOTTLENECK_GUARD = 1,
  /* The innermost loop has a non-unit stride, and an outer one has a unit stride. */
  BOTTLENECK_STRIDE = 2,
  /* A reduction or a recurrence, of which another loop runs many: side by side in memory, or far
   * apart. */
  BOTTLENECK_ADJACENT_RECURRENCES = 4,
  BOTTLENECK_DISTANT_RECURRENCES = 8,
  /* An outer loop passes over the same cells again and again. */
  BOTTLENECK_REPEATED_SWEEP = 16,
};

unsigned mz_find_bottlenecks(const mz_nest *nest, const mz_body *body);

/* The innermost loop that LLVM leaves a loop, or -1. */
int mz_innermost_long_loop(const mz_nest *nest, const mz_body *body);

#endif
