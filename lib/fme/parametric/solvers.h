/* The solvers besides the walk. Each fills a result that is newly initialised. */
#ifndef FME_SOLVERS_H
#define FME_SOLVERS_H

#include "fme/parametric/cells.h"

/* Section 6 of the paper. */
fme_status fme_plp_by_projection(fme_plp *plp, const fme_plp_problem *problem, fme_ctx *ctx);

/* One linear program, for a problem without parameters. */
fme_status fme_plp_plain(fme_plp *plp, const fme_plp_problem *problem, fme_ctx *ctx);

#endif
