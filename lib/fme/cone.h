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
  slong rank; /* of the constraints; that is, the dimension of the space modulo the cone's lines */
  signed char *signs; /* of the current form, on each ray */
  fme_pairs pairs;
} fme_cone;

void fme_cone_clear(fme_cone *cone, fme_ctx *ctx);

/* Appends, with sign zero, the points where the edges between rays of opposite sign meet the
 * hyperplane. The form's value on a ray is in `values`, or if that is NULL, the ray's `column`. */
fme_status fme_cone_cross(fme_cone *cone, const fmpz *values, slong column, fme_ctx *ctx);

/* Keeps the rays whose entry in `signs` is not zero. */
void fme_cone_filter(fme_cone *cone, fme_ctx *ctx);

#endif
