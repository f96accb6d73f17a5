/* Algorithm 1: the generators of a cone, from its inequalities. */
#ifndef FME_DOUBLE_DESCRIPTION_H
#define FME_DOUBLE_DESCRIPTION_H

#include "cone.h"

/* A zeroed struct owns nothing. */
typedef struct {
  fme_cone cone; /* the extreme rays, modulo the lines */
  fme_rows lines;
  /* Bit k of a zero set stands for row cutting[k]. The other rows were implied when they came. */
  slong *cutting;
  slong cutting_count;
  /* Scratch. */
  fme_rows values;
  fme_key *order;
  slong *support;
} fme_dd;

void fme_dd_clear(fme_dd *dd, fme_ctx *ctx);

/* Describes the cone over a polyhedron. It first appends to the inequalities the row 1 >= 0, which
 * keeps the constant's own coordinate non-negative. */
fme_status fme_dd_run(fme_dd *dd, fme_rows *rows, const fme_rows *equations, fme_ctx *ctx);

/* Whether the polyhedron has a point. */
bool fme_dd_has_vertex(const fme_dd *dd);

#endif
