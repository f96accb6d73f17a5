/* The extreme rays of a cone with their zero sets, and the one step that both the double
 * description and elimination are made of: meeting a hyperplane.
 *
 * In the double description the rays are generators and the bits are inequalities. In elimination
 * the cone is the test cone: its rays are the facets, and its bits the generators. */
#ifndef FME_CONE_H
#define FME_CONE_H

#include "fme/base/rows.h"
#include "fme/cone/incidence.h"

typedef struct {
  fme_rows rays;
  fme_incidence zero_sets;
  /* The rank of the constraints. An extreme ray is tight on constraints of rank - 1, an edge on
   * rank - 2. */
  slong rank;
  slong dimension; /* modulo the lines, or 0 if it is not known */
  /* Optional, in elimination: Kohler's check, as a first and shorter test of adjacency. The face of
   * the input behind a ridge has at least the ridge's dimension. If it has a generator that lies on
   * only e more facets than it needs, then the face lies on at most its codimension plus e. So
   * neighbours leave at least unused_beyond_rank + rank - e of the input's facets unused. */
  fme_incidence unused;     /* for each ray, the complement of its history */
  fme_incidence degenerate; /* set e has the generators that lie on over e more facets */
  slong unused_beyond_rank;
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
