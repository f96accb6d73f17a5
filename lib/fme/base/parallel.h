/* Sharing a loop among threads. */
#ifndef FME_PARALLEL_H
#define FME_PARALLEL_H

#include "fme/base/context.h"

/* Does items `first` to before `end`, as part number `part`. Its context is its own. */
typedef fme_status fme_task(void *data, slong first, slong end, int part, fme_ctx *ctx);

/* Cuts the items into ctx->threads parts, in order, and runs them at once. Their work is charged
 * afterwards, so the count does not depend on the cut. */
fme_status fme_parallel_for(fme_task *task, void *data, slong first, slong end, fme_ctx *ctx);

#endif
