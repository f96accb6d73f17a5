/* The methods whose cost follows the size of the answer, as a rival to the elimination of a group:
 * hidden equations from an interior point, then steps with Clarkson's method beside the hull of the
 * shadow. */
#ifndef FME_CHALLENGER_H
#define FME_CHALLENGER_H

#include "fme/base/race.h"
#include "fme/projection/pruned_steps.h"
#include "fme/projection/shadow.h"

typedef enum { FME_LISTING, FME_FINDING_INTERIOR, FME_REFINING } fme_challenger_phase;

/* A zeroed struct owns nothing. */
typedef struct {
  fme_rival rival;
  const fme_elimination *job;
  fme_group *group; /* a copy */
  slong first_kept; /* the first column that the job keeps */
  fme_challenger_phase phase;
  bool projecting, pruning; /* whether the shadow and the steps are at work */
  bool favours_hull;
  uint64_t pruning_work;
  fme_rows interior;
  fme_shadow shadow;
  fme_pruned_steps steps;
  /* How it has won, unless by the shadow or by finding equations. */
  bool empty, reached_last, restarts;
} fme_challenger;

/* Whether these methods have a chance on a group without equations. */
bool fme_is_worth_challenging(const fme_elimination *job, const fme_group *group);

fme_status fme_challenger_init(fme_challenger *challenger, fme_elimination *job,
                               const fme_group *group);
void fme_challenger_clear(fme_challenger *challenger, fme_ctx *ctx);

/* After it has won: records the projection, or makes a simpler form of the group pending. */
fme_status fme_challenger_apply(fme_challenger *challenger, fme_elimination *job);

#endif
