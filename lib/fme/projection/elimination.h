/* The state that all projections share.
 *
 * A projection eliminates the first variables of a system. Once its equations are substituted, the
 * inequalities fall into groups without a common variable, and each group is projected alone. */
#ifndef FME_ELIMINATION_H
#define FME_ELIMINATION_H

#include "fme/base/rows.h"

/* Constraints on a subset of the variables. */
typedef struct fme_group {
  slong *variables; /* of each column, rising; variables[0] is 0, the constant */
  fme_rows inequalities;
  fme_rows equations;   /* found, and not yet substituted */
  slong unused_columns; /* the columns from 1 to this one are all zero */
  bool minimal;         /* full-dimensional and without redundant inequalities */
  bool pruned;          /* the same, by Clarkson's method, which measures no LP test */
  /* For `auto`: the work spent on the LP test, that of a recent test for each row of the tableau,
   * and the last budget that the generators outgrew. */
  uint64_t lp_work, test_work, failed_budget;
  bool growing; /* the last step added many inequalities */
  /* The inequalities from before the steps that added many, or none. Their generators are much
   * easier to find than those of a projection that has grown, and serve as well. */
  fme_rows earlier;
  slong recorded; /* the levels up to this one are in the result already, or 0 */
  struct fme_group *next;
} fme_group;

typedef struct {
  fme_ctx *ctx;
  slong eliminated; /* variables 1 to this one are eliminated */
  bool all_levels;  /* eliminate in order and record every level, or only the last */
  bool empty;
  bool challenged; /* the groups now at work come from one that has a rival */
  fme_group *pending;
  /* The result. Level k is the projection without the first k variables. An inequality that comes
   * from eliminating variable b, and whose first variable is v, belongs to levels b to v - 1. Its
   * entry in `first_levels` is b. */
  fme_rows equations, inequalities;
  slong *first_levels;
} fme_elimination;

/* Copies the system; column k of the copy is column order[k] of the system, unless that is NULL. */
fme_status fme_elimination_run(fme_elimination *job, const fme_system *system, const slong *order);
void fme_elimination_clear(fme_elimination *job);

/* Records rows `first` and later of a group as first appearing at a level. Unless all levels are
 * wanted, that does nothing, and fme_record_last records what is left in the end. */
fme_status fme_record_level(fme_elimination *job, const fme_group *group, const fme_rows *rows,
                            slong first, slong level);
fme_status fme_record_last(fme_elimination *job, const fme_group *group, const fme_rows *rows);
fme_status fme_record_equations(fme_elimination *job, const fme_group *group);

/* The column of the group to eliminate next and the numbers of its lower and upper bounds. */
typedef struct {
  slong column; /* 0 if none is left */
  slong lower, upper;
} fme_step;

/* The most inequalities that a step can add, less those that it removes. */
static inline slong fme_step_growth(fme_step step) {
  return step.lower * step.upper - step.lower - step.upper;
}

fme_step fme_next_step(const fme_elimination *job, fme_group *group, const fme_rows *rows);

/* Minimises a connected group, or eliminates at least one of its variables, by the context's
 * method. Sets `done` once its projection is recorded. */
fme_status fme_advance(bool *done, fme_elimination *job, fme_group *group);

/* Algorithms 6 and 7 on the test cone, after minimising. If the group is empty, it only says so in
 * the job; if it has hidden equations, it only puts them in the group. If the competitor, which may
 * be NULL, stops the double description, it leaves the group as it was and clears `done`. */
fme_status fme_balas_eliminate(bool *done, fme_elimination *job, fme_group *group,
                               fme_competitor *competitor);

/* Algorithm 2, with or without Algorithm 3. */
fme_status fme_history_eliminate(fme_elimination *job, fme_group *group, bool kohler);

/* Groups are scratch blocks. A new one has no rows and is put on job->pending. */
fme_status fme_group_new(fme_elimination *job, slong width);
void fme_group_free(fme_group *group, fme_ctx *ctx);

/* If the rows fall into several groups, or leave many columns unused, moves them to new pending
 * groups and sets `split`. No row may be constant. */
fme_status fme_group_split(bool *split, fme_elimination *job, fme_group *group);

#endif
