/* A primal-dual method, for cones with many facets and few rays.
 *
 * On such a cone, a cyclic polytope for instance, the double description passes through cones with
 * far more rays than the last. This works from the inside instead. It keeps the facets of the hull
 * of the rays found so far. One that is not an input row cuts off a missing ray, which the simplex
 * finds; when there is none, the hull is the cone. */
#ifndef FME_HULL_SEARCH_H
#define FME_HULL_SEARCH_H

#include "fme/cone/double_description.h"
#include "fme/cone/ray_search.h"

typedef enum { FME_HULL_OPEN, FME_HULL_FOUND, FME_HULL_UNSUITED } fme_hull_state;

/* A zeroed struct has not started, and owns nothing. */
typedef struct {
  fme_hull_state state;
  const fme_rows *rows;
  fme_key *sorted;
  fme_rows found; /* extreme rays */
  fme_dd hull;    /* its rays are the facets of their hull */
  fme_ray_search rays;
  fmpz_t value;
} fme_hull_search;

void fme_hull_search_clear(fme_hull_search *search, fme_ctx *ctx);

/* Goes on for about this much work. If it finds all rays, it puts them in `dd`, which is a double
 * description of some of the rows, without lines. */
fme_status fme_hull_search_run(fme_hull_search *search, fme_dd *dd, const fme_rows *rows,
                               uint64_t budget, fme_ctx *ctx);

#endif
