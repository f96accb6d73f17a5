/* A double description in a race with Clarkson's method. Most redundant rows cut the cone when
 * their turn comes, so where they are many it pays to remove them and start again. */
#ifndef FME_PRUNED_RUN_H
#define FME_PRUNED_RUN_H

#include "fme/cone/double_description.h"

/* As fme_dd_run, or as fme_dd_run_cone if dd->of_points. It may remove redundant rows. */
fme_status fme_dd_run_pruned(fme_dd *dd, fme_rows *rows, const fme_rows *equations, fme_ctx *ctx);

#endif
