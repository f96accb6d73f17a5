/* The double description of a polyhedron, and the redundancy test cone that it gives. */
#ifndef FME_GENERATORS_H
#define FME_GENERATORS_H

#include <fme/fme.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The polyhedron is the convex hull of the vertices, plus the cone of the rays, plus the span of
 * the lines. A row {d, d x1, ..., d xn} has d > 0 for a vertex and d = 0 otherwise. Rows are
 * primitive and sorted, and vertices and rays are zero in the first variable of each line. An empty
 * polyhedron has no rows. */
typedef struct {
  fme_matrix vertices, rays, lines;
} fme_generators;

FME_API void fme_generators_init(fme_generators *generators);
FME_API void fme_generators_clear(fme_generators *generators);

/* Algorithm 1. */
FME_API fme_status fme_double_description(fme_generators *out, const fme_system *system,
                                          fme_ctx *ctx);

/* The next two take any generators of the right shape: they may be redundant, unsorted and not
 * primitive. Without a vertex the set is empty. A matrix without rows may have any width, except
 * that of the vertices, which gives the dimension. */

/* The minimal system of their hull, as fme_minimize would give it. */
FME_API fme_status fme_facets(fme_system *out, const fme_generators *generators, fme_ctx *ctx);

/* The same polyhedron without redundant generators, as fme_double_description would give them. It
 * needs no facets. A method that is not minimal counts as FME_METHOD_AUTO. */
FME_API fme_status fme_minimize_generators(fme_generators *out, const fme_generators *generators,
                                           fme_ctx *ctx);

/* The test cone for eliminating the first p of n variables from a system that is not empty: the
 * rows {b, a} that hold on the projection. It is a system without constants, on the 1 + n - p
 * variables b, a. This is the cone that FME_METHOD_BALAS uses, read off the generators. */
FME_API fme_status fme_test_cone(fme_system *cone, const fme_system *system, slong p, fme_ctx *ctx);

typedef enum {
  FME_LIFT_CORRECTED, /* the paper's W0: a constant may exceed that of the combination */
  FME_LIFT_ORIGINAL,  /* Balas's W0: it may not, so a redundant row can be an extreme ray */
} fme_lift;

/* Algorithm 4: the same cone, not minimal, through B0 and W0. The system has no equations, and the
 * columns of its last n - p variables are independent; otherwise the result is FME_BAD_INPUT. */
FME_API fme_status fme_test_cone_lifted(fme_system *cone, const fme_system *system, slong p,
                                        fme_lift lift, fme_ctx *ctx);

/* Algorithm 5: whether a row, of cone->variables entries, is an extreme ray of a test cone. For a
 * full-dimensional projection those are its facets, and possibly the row 1 >= 0. */
FME_API fme_status fme_redundancy_test(bool *extreme, const fme_system *cone, const fmpz *row,
                                       fme_ctx *ctx);

#ifdef __cplusplus
}
#endif

#endif
