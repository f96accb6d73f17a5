/* Between callers' generators and the rows of a cone. */
#ifndef FME_CONE_GENERATORS_H
#define FME_CONE_GENERATORS_H

#include <fme/generators.h>

#include "fme/base/rows.h"

bool fme_generators_are_valid(const fme_generators *generators);

/* Makes the extreme rays of a cone unique: the lines go to echelon form and are substituted. */
fme_status fme_reduce_by_lines(fme_rows *rays, fme_rows *lines, fme_ctx *ctx);

/* Writes the generators of the cone over a polyhedron in their canonical form. */
fme_status fme_generators_export(fme_generators *out, fme_rows *rays, fme_rows *lines,
                                 fme_ctx *ctx);

#endif
