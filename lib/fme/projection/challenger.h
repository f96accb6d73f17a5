/* The methods whose cost follows the size of the answer, as a rival to the elimination of a group:
 * hidden equations from an interior point, Clarkson's method, and the hull of the shadow. */
#ifndef FME_CHALLENGER_H
#define FME_CHALLENGER_H

#include "fme/base/race.h"
#include "fme/lp/clarkson.h"
#include "fme/projection/elimination.h"
#include "fme/projection/shadow.h"

typedef enum { FME_LISTING, FME_FINDING_INTERIOR, FME_REFINING } fme_challenger_phase;

/* A zeroed struct owns nothing. */
typedef struct {
  fme_rival rival;
  fme_group *group; /* a copy */
  slong first_kept; /* the first column that the job keeps */
  fme_challenger_phase phase;
  bool projecting, pruning; /* whether the shadow and Clarkson's method are at work */
  bool is_final;            /* pruning is all that the job asks for */
  bool empty;
  uint64_t pruning_work;
  fme_rows interior;
  fme_shadow shadow;
  fme_clarkson clarkson;
} fme_challenger;

/* Whether these methods have a chance on a group without equations. */
bool fme_is_worth_challenging(const fme_elimination *job, const fme_group *group);

fme_status fme_challenger_init(fme_challenger *challenger, fme_elimination *job,
                               const fme_group *group);
void fme_challenger_clear(fme_challenger *challenger, fme_ctx *ctx);

/* After it has won: records the projection, or makes a simpler form of the group pending. */
fme_status fme_challenger_apply(fme_challenger *challenger, fme_elimination *job);

#endif
