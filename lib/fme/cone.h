/* The extreme rays of a cone with their zero sets, and the one step that both the double
 * description and elimination are made of: meeting a hyperplane.
 *
 * In the double description the rays are generators and the bits are inequalities. In elimination
 * the cone is the test cone: its rays are the facets, and its bits the generators. */
#ifndef FME_CONE_H
#define FME_CONE_H

#include "incidence.h"
#include "rows.h"

typedef struct {
  fme_rows rays;
  fme_incidence zero_sets;
  /* Of the constraints. An extreme ray is tight on constraints of rank - 1, an edge on rank - 2. */
  slong rank;
  slong dimension; /* modulo the lines, or 0 if it is not known */
  /* Optional second sets that combine as zero sets do, and of which neighbours share at least
   * `least_unused` bits. They are shorter, so they are compared first. */
  fme_incidence unused;
  slong least_unused;
  signed char *signs; /* of the current form, on each ray */
  fme_pairs pairs, moves;
} fme_cone;

void fme_cone_clear(fme_cone *cone, fme_ctx *ctx);

/* Sets cone->pairs to the adjacent rays of opposite sign. */
fme_status fme_cone_find_pairs(fme_cone *cone, fme_ctx *ctx);

/* Each appends the points where the pairs' edges meet the hyperplane: the first their zero sets and
 * signs, the second their coordinates. The form's value on a ray is in `values`, or if that is
 * NULL, in the ray's `column`. */
fme_status fme_cone_cross_zero_sets(fme_cone *cone, fme_ctx *ctx);
fme_status fme_cone_cross_rays(fme_cone *cone, const fmpz *values, slong column, fme_ctx *ctx);

/* Keeps the rays whose entry in `signs` is not zero. The last ones fill the gaps, as listed in
 * cone->moves: to `first`, from `second`. */
fme_status fme_cone_filter(fme_cone *cone, fme_ctx *ctx);

#endif
