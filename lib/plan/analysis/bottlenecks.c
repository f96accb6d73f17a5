#include "plan/analysis/bottlenecks.h"
#include "plan/analysis/accesses.h"

/* A body with more accesses than this, some of them strided, is bound by memory and not by its
 * recurrences. */
enum { CROWDED = 64 };

int mz_innermost_long_loop(const mz_nest *nest, const mz_body *body) {
  int inner = body->domain.dimensions - 1;
  while (inner >= 0 && !mz_body_may_be_long(nest, body, inner))
    inner--;
  return inner;
}

/* Whether the access has that stride in a long loop before `end`. */
static bool has_stride(const mz_nest *nest, const mz_body *body, const mz_access *access, int end,
                       stride_kind kind) {
  for (int k = 0; k < end; k++)
    if (mz_body_may_be_long(nest, body, k) && mz_access_stride(nest, access, k) == kind)
      return true;
  return false;
}

/* Whether the write is a reduction, or part of a recurrence along `inner`. A reduction over the
 * outer of two loops does not count: that is its best order. */
static bool carries_value(const mz_nest *nest, const mz_body *body, const mz_access *write,
                          int inner) {
  int depth = body->domain.dimensions;
  for (int k = depth > 2 ? 0 : 1; k < depth; k++)
    if (mz_access_stride(nest, write, k) == ZERO_STRIDE)
      return true;
  for (int k = 0; k < body->access_count; k++)
    if (mz_accesses_may_meet_along(nest, write, &body->accesses[k], inner))
      return true;
  return false;
}

static unsigned find_recurrences(const mz_nest *nest, const mz_body *body, const mz_access *write,
                                 int inner) {
  int depth = body->domain.dimensions;
  if (!write->is_exact)
    return write->subscripts.rows > 0 ? BOTTLENECK_ADJACENT_RECURRENCES : 0;
  if (!carries_value(nest, body, write, inner))
    return 0;
  return (has_stride(nest, body, write, depth, NEAR_STRIDE) ? BOTTLENECK_ADJACENT_RECURRENCES : 0) |
         (has_stride(nest, body, write, depth, FAR_STRIDE) ? BOTTLENECK_DISTANT_RECURRENCES : 0);
}

unsigned mz_find_bottlenecks(const mz_nest *nest, const mz_body *body) {
  int inner = mz_innermost_long_loop(nest, body);
  unsigned found = inner >= 0 && body->is_guarded ? BOTTLENECK_GUARD : 0;
  if (inner < 1)
    return found;
  for (int k = 0; k < inner; k++)
    if (body->most_trips[k] != 1 && mz_body_repeats(nest, body, k, inner))
      found |= BOTTLENECK_REPEATED_SWEEP;
  bool is_strided = mz_count_strided(nest, body, inner) > 0;
  for (const mz_access *a = body->accesses; a < body->accesses + body->access_count; a++) {
    if (a->writes && !(is_strided && body->access_count > CROWDED))
      found |= find_recurrences(nest, body, a, inner);
    if (is_strided && has_stride(nest, body, a, inner, NEAR_STRIDE))
      found |= BOTTLENECK_STRIDE;
  }
  return found;
}
