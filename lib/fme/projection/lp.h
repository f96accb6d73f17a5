/* Elimination with the simplex as the redundancy test, for systems with too many generators. */
#ifndef FME_LP_H
#define FME_LP_H

#include "fme/cone/incidence.h"
#include "fme/projection/elimination.h"
#include "fme/simplex/tableau.h"

typedef enum { FME_LOADING, FME_FINDING_EQUATIONS, FME_PRUNING, FME_MINIMIZED } fme_lp_phase;
typedef enum { FME_REDUNDANT, FME_NEEDED, FME_IMPLICIT_EQUATION } fme_inequality_class;

/* The minimisation of a group, an inequality at a time, so that it can be interleaved with the
 * double description. It only reads the group's first `count` rows until it is applied. */
typedef struct {
  fme_group *group;
  slong count, next;
  fme_lp_phase phase;
  slong tight, dropped;
  signed char *classes; /* an fme_inequality_class for each inequality; zero drops it */
  fme_simplex simplex;
} fme_minimizer;

fme_minimizer fme_minimizer_new(fme_group *group, fme_ctx *ctx);
void fme_minimizer_clear(fme_minimizer *minimizer);
/* Goes on until the context's total work is past `until`, or it is done. */
fme_status fme_minimizer_run(fme_minimizer *minimizer, uint64_t until);
/* Finds the job empty, or puts hidden equations in the group, or else makes the group minimal. */
fme_status fme_minimizer_apply(fme_minimizer *minimizer, fme_elimination *job);

/* One step on a minimal group. */
fme_status fme_lp_eliminate(fme_elimination *job, fme_group *group, fme_step step);

#endif
