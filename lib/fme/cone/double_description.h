/* Algorithm 1: the generators of a cone, from its inequalities. */
#ifndef FME_DOUBLE_DESCRIPTION_H
#define FME_DOUBLE_DESCRIPTION_H

#include "fme/base/leading.h"
#include "fme/cone/cone.h"

/* A zeroed struct owns nothing. */
typedef struct {
  fme_cone cone; /* the extreme rays, modulo the lines; not always primitive */
  fme_rows lines;
  bool only_zero_sets; /* set by a caller that can do without cone.rays */
  bool of_points;      /* set by a caller whose rows are generators, and who wants the facets */
  bool has_vertex;     /* the polyhedron has a point */
  /* Bit k of a zero set stands for row cutting[k]. The other rows were already implied when they
   * were added, and have no bit. */
  slong *cutting;
  slong cutting_count;
  /* Scratch. */
  fme_rows values;
  fme_key *order;
  slong *support;
  fme_leading *leading;
} fme_dd;

void fme_dd_clear(fme_dd *dd, fme_ctx *ctx);

/* Describes the cone over a polyhedron. It first appends to the inequalities the row 1 >= 0, which
 * keeps the constant's own coordinate non-negative. */
fme_status fme_dd_run(fme_dd *dd, fme_rows *rows, const fme_rows *equations, fme_ctx *ctx);
/* The same for a cone itself, which has at least one row. It does not set `has_vertex`. */
fme_status fme_dd_run_cone(fme_dd *dd, const fme_rows *rows, const fme_rows *equations,
                           fme_ctx *ctx);

/* The same incrementally, for at most `most_rows` inequalities. While there are lines, a row that
 * is zero on all of them is ignored. */
fme_status fme_dd_begin(fme_dd *dd, slong width, slong most_rows, fme_ctx *ctx);
fme_status fme_dd_add(fme_dd *dd, const fmpz *row, slong index, fme_ctx *ctx);

/* The steps of fme_dd_run, in its order, after fme_dd_begin. */

/* Keeps the span of the lines on which the equations hold. */
fme_status fme_dd_add_equations(fme_dd *dd, const fme_rows *equations, fme_ctx *ctx);
/* Takes a basis of the rows out of dd->order, and makes the simplicial cone that it bounds. */
fme_status fme_dd_start(fme_dd *dd, const fme_rows *rows, fme_ctx *ctx);
/* Intersects the cone with an inequality that is zero on all lines. */
fme_status fme_dd_cut(fme_dd *dd, const fmpz *row, slong index, fme_ctx *ctx);

/* The steps on zero sets, whatever the coordinates are kept in. */

/* The rows in dd->cutting are a basis, and ray k is the one that is not tight on the k-th. */
fme_status fme_dd_record_basis(fme_dd *dd, fme_ctx *ctx);
/* Cuts with a row whose signs and pairs are in the cone, and whose crossings have coordinates. */
fme_status fme_dd_record_cut(fme_dd *dd, slong row, fme_ctx *ctx);

#endif
