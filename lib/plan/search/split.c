/* A loop that reads one of its own results throughout, as Floyd and Warshall's does, is parallel
 * before and after that point. */
#include "plan/drafts/distance.h"
#include "plan/drafts/legality.h"
#include "plan/search/planner.h"

bool mz_split_loop(planner *p, const group *g, int dimension) {
  draft *d = &p->draft;
  const mz_body *body = &d->nest->bodies[g->bodies[0]];
  const mz_access *write = mz_only_write(body),
                  *read = mz_find_pivot_read(d->nest, body, dimension);
  least_extents least = {0};
  least.extent[dimension] = 3 * PAYS_TO_FOLD;
  if (g->count > 1 || dimension == 0 || !read || !body->fits_lanes ||
      mz_count_strided(d->nest, body, dimension) > 0 || mz_dimension_is_parallel(d, g, dimension) ||
      !mz_require_extents(p, g->bodies[0], &least, false))
    return false;

  int parameters = d->nest->parameters, last = write->subscripts.rows - 1;
  form cut = mz_form_from_row(mz_matrix_row(&write->subscripts, last), parameters, dimension + 1);
  form pivot = mz_form_from_row(mz_matrix_row(&read->subscripts, last), parameters, dimension + 1);
  mz_form_add_multiple(d, &cut, &pivot, -1);
  draft_mark start = mz_draft_mark(d, g);
  d->bodies[g->bodies[0]].split = (body_split){true, start.levels, cut};
  mz_draft_push_constant(d, g, 0);
  form index = mz_form_dimension(dimension);
  mz_draft_push(d, g->bodies[0], &index, (mz_level){0, MZ_MARK_INDEPENDENT});
  if (!mz_draft_is_legal(d, g)) {
    mz_draft_undo(d, g, start);
    return false;
  }
  mz_require_extents(p, g->bodies[0], &least, true);
  mz_record(p, MZ_SPLIT_LOOP, NULL);
  return true;
}
