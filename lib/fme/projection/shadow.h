/* A projection as the hull of its own generators, with no level in between.
 *
 * Lassez and Lassez's convex hull method grows that hull from inside. It minimises a facet of the
 * hull so far over the polyhedron. The optimum either confirms the facet, or its shadow is a new
 * point or ray. Where the polyhedron has few generators, their shadows are simply listed. */
#ifndef FME_SHADOW_H
#define FME_SHADOW_H

#include "fme/cone/double_description.h"
#include "fme/lp/program.h"

/* A zeroed struct owns nothing. */
typedef struct {
  bool done, empty;
  /* Its rays are the facets of the hull so far, and its lines the equations. They have the constant
   * and the kept columns. */
  fme_dd hull;

  slong first_kept;
  fme_rows points; /* the shadows of the generators */
  slong listed;    /* how many of hull.order are still to be added */
  slong *columns;  /* of that order */
  fme_program program;
  fme_rows form;
  slong *births; /* for each facet, the number of points when it was made, or 0 once confirmed */
} fme_shadow;

void fme_shadow_clear(fme_shadow *shadow, fme_ctx *ctx);

/* Each starts the projection onto the columns from `first_kept` on. The first starts only if the
 * generators prove to be few. For the second the set must have an interior, and the rows must
 * outlive the shadow. */
fme_status fme_shadow_start_listed(bool *started, fme_shadow *shadow, fme_rows *inequalities,
                                   slong first_kept, fme_ctx *ctx);
fme_status fme_shadow_start_growing(fme_shadow *shadow, const fme_rows *inequalities,
                                    slong first_kept, fme_ctx *ctx);

/* Adds a generator or confirms a facet; or sets `done`. */
fme_status fme_shadow_step(fme_shadow *shadow, fme_ctx *ctx);

#endif
