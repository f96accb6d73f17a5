/* Asks each kind of transformation for its candidates. */
#include "plan/search/planner.h"

static void propose_all(ranking *r) {
  r->count = 0;
  mz_propose_orders(r);
  if (r->x.is_pinned || !r->p->target->may_unroll)
    return;
  mz_propose_register_tiles(r);
  mz_propose_jams(r);
}

void mz_rank(ranking *r, planner *p, const group *g, int body, int first) {
  r->p = p;
  r->first = first;
  r->count = 0;
  unsigned promising = mz_promising_changes(p, &(group){1, {(short)body}});
  if (!(promising & (MZ_INTERCHANGED | MZ_JAMMED)) || !mz_examine(&r->x, p, g, body) ||
      r->x.end <= first)
    return;
  mz_find_samples(r->samples, &r->x);
  propose_all(r);
  if ((r->count == 0 || r->best[0].score >= 1) && mz_widen_windows(r->samples, &r->x))
    propose_all(r);
}
