/* Two algorithms for one problem, of which nothing but a trial tells the faster.
 *
 * The incumbent runs as usual. The rival works in small steps, from within the incumbent's calls of
 * fme_charge, and stops it with FME_WORK_LIMIT if it finishes first. Its work counts against the
 * limit at once, but joins ctx->work only at the end, so the incumbent's own budgets do not see
 * it. */
#ifndef FME_RACE_H
#define FME_RACE_H

#include "fme/base/context.h"

typedef enum { FME_RIVAL_RUNNING, FME_RIVAL_WON, FME_RIVAL_RETIRED } fme_rival_state;

/* The caller sets `step`, `head_start` and `share`, and zeroes the rest. */
typedef struct fme_rival {
  fme_competitor turns;
  /* Does a little work, and may change `share`, `next_cost` and `state`. A failure retires the
   * rival. */
  fme_status (*step)(struct fme_rival *rival);
  uint64_t head_start; /* the incumbent's work before the first step */
  double share;        /* from then on, the rival's work for each unit of the incumbent's */
  uint64_t next_cost;  /* of a long step, which waits until the rival has earned that much */
  fme_rival_state state;
  fme_ctx *ctx;
  uint64_t started, last_turn, work, allowance, work_limit;
} fme_rival;

/* A context has one race at a time, but a rival's step may hold its own. */
static inline bool fme_can_race(const fme_ctx *ctx) { return !ctx->rival; }

void fme_race_begin(fme_rival *rival, fme_ctx *ctx);

/* Takes the incumbent's status. Under FME_OK, the result is the rival's if its state is
 * FME_RIVAL_WON, and otherwise the incumbent's. */
fme_status fme_race_end(fme_rival *rival, fme_status status);

/* Runs a rival without an incumbent, until it wins or retires. */
fme_status fme_rival_finish(fme_rival *rival);

#endif
