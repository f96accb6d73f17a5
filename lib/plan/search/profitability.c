/* What every cure of the cost model needs of a body, as far as its accesses tell. */
#include "plan/analysis/accesses.h"
#include "plan/search/candidate.h"

/* A body with more accesses never waits. If they jump, only a better innermost loop can help. */
enum { CROWDED = 64 };

/* Whether the access moves in that way with a long loop before `end`. */
static bool moves_in_long_loop(const mz_nest *nest, const mz_body *body, const mz_access *access,
                               int end, movement way) {
  for (int k = 0; k < end; k++)
    if (mz_body_may_be_long(nest, body, k) && mz_access_movement(nest, access, k) == way)
      return true;
  return false;
}

/* Whether the write is part of a reduction or of a chain along `inner`, with other cells beside it
 * that could take turns. */
static bool may_wait(const mz_nest *nest, const mz_body *body, const mz_access *write, int inner) {
  int depth = body->domain.dimensions;
  if (!write->is_exact)
    return write->subscripts.rows > 0;
  bool may_jam = moves_in_long_loop(nest, body, write, depth, JUMPS) &&
                 mz_body_may_reach(body, inner, PAYS_LATER) &&
                 body->access_count <= MAX_JAMMED_ACCESSES;
  if (!may_jam && !moves_in_long_loop(nest, body, write, depth, ADJACENT))
    return false;
  for (int k = depth > 2 ? 0 : 1; k < depth; k++)
    if (mz_access_movement(nest, write, k) == STAYS)
      return true;
  for (int k = 0; k < body->access_count; k++)
    if (mz_accesses_may_meet_along(nest, write, &body->accesses[k], inner))
      return true;
  return false;
}

bool mz_body_may_gain(const mz_nest *nest, const mz_body *body) {
  int inner = body->domain.dimensions - 1;
  while (inner >= 0 && !mz_body_may_be_long(nest, body, inner))
    inner--;
  if (inner < 1 || body->is_guarded)
    return inner >= 0 && body->is_guarded;
  bool jumps = mz_count_jumps(nest, body, inner) > 0;
  bool is_crowded = jumps && body->access_count > CROWDED;
  for (const mz_access *a = body->accesses; a < body->accesses + body->access_count; a++)
    if ((a->writes && !is_crowded && may_wait(nest, body, a, inner)) ||
        (jumps && moves_in_long_loop(nest, body, a, inner, ADJACENT)))
      return true;
  return false;
}

bool mz_plan_may_gain(const mz_nest *nest) {
  for (int k = 0; k < nest->body_count; k++)
    if (mz_body_may_gain(nest, &nest->bodies[k]))
      return true;
  return false;
}
