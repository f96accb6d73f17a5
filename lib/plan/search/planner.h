/* The search's parts.
 *
 * For the deepest body of a group it proposes the schedules that the dependences may allow, and
 * estimates each. The best is arranged, checked, and taken back if it is illegal. The sizes at
 * which its estimate beats the original's become the size test. */
#ifndef MOTZKIN_PLAN_SEARCH_PLANNER_H
#define MOTZKIN_PLAN_SEARCH_PLANNER_H

#include "plan/costs/samples.h"

typedef struct {
  draft draft;
  machine machine;
  const mz_target *target;
  mz_choice *choice;
  axes **axes; /* for each body, once it is examined */
  int attempts_left;
  /* How many long loops the bodies have that the size test is about. */
  int tested_depth;
} planner;

/* The first of the group's bodies that has the most loops. */
int mz_deepest_body(const draft *d, const group *g);
/* Returns false if memory ran out. */
bool mz_examine(traits *x, planner *p, const group *g, int body);
/* The same axes as in its traits, with their bounds. */
const axis *mz_bounded_axes(planner *p, int body);
/* Notes a transformation that stays. Without a recipe, no steps describe the plan. */
void mz_record(planner *p, unsigned change, const mz_recipe *recipe);
/* What to report of a transformation of a whole group, which no steps describe. */
mz_candidate mz_group_candidate(unsigned change, bool pays, bool is_chosen);
void mz_report(const planner *p, const traits *x, mz_candidate weighed, comparison c,
               const extents *sizes);

/* The MZ_* changes that address a bottleneck of one of the group's bodies. */
unsigned mz_promising_changes(const planner *p, const group *g);

/* Candidates ----------------------------------------------------------------------------------- */

enum { MAX_PROPOSALS = 12 };

/* The best candidates for a body whose loops before `first` are already scheduled, best first. */
typedef struct {
  planner *p;
  traits x;
  extents samples[SAMPLES];
  int first, count;
  candidate best[MAX_PROPOSALS];
} ranking;

void mz_rank(ranking *r, planner *p, const group *g, int body, int first);
void mz_propose_orders(ranking *r);
void mz_propose_jams(ranking *r);
void mz_propose_register_tiles(ranking *r);

candidate mz_start_candidate(const ranking *r, unsigned change, int end);
void mz_add_level(candidate *s, level_kind kind, int dimension, int size);
/* Drops the outer loops that stay in their place, and scores it. */
void mz_finish_candidate(candidate *s, const ranking *r);
void mz_propose(ranking *r, const candidate *s);

typedef struct {
  const traits *x;
  const candidate *s;
} trial;

comparison mz_compare(const trial *t);

int mz_power_of_two_below(int64_t limit);
/* The side of a tile of `count` dimensions whose private scalars fit the first cache, and the
 * frame. */
int mz_private_tile(const ranking *r, int count);
/* The least skew of the innermost loop after which the copies of `outer` are independent, or 0. */
int mz_choose_skew(planner *p, int body, int outer, int inner);

/* Appends the candidate's levels to the group's schedules, distributing loops on the way. Returns
 * false if its body did not get what the estimate counted on. */
bool mz_arrange(planner *p, const group *g, const candidate *s);
/* Appends the group's own order from loop `first`, marking innermost loops that are parallel. */
void mz_arrange_own_order(planner *p, const group *g, int first);

/* Whether, in full tiles of the candidate, the body reads none of the cells that the tile writes,
 * except each point its own. */
bool mz_full_tiles_are_private(planner *p, int body, const candidate *s);
void mz_describe_candidate(mz_recipe *recipe, const candidate *s);

/* Adds the draft's packings and their copies to the choice. It uses the draft up. */
void mz_export_packings(planner *p);

/* Transformations of whole groups. Each returns false, with nothing appended, if it is illegal or
 * does not pay. */

/* Runs several steps of the time loop `first` on the part of the grid that is in cache. */
bool mz_tile_time(planner *p, const group *g, int first);
/* Fuses loop `first` of some neighbours from position `*next` on, and moves that past them. */
bool mz_fuse(planner *p, const group *g, int first, int *next, int position);
/* Runs a loop that reads one of its own results throughout in the parts before and after that
 * point. */
bool mz_split_loop(planner *p, const group *g, int dimension);
/* If all the loops inside loop `first` are short, and tests cut some of them shorter, appends the
 * group's own order so that the interior gets code of its own. */
bool mz_split_borders(planner *p, const group *g, int first);

/* Delays each body until no dependence runs against `times`, which has a form for each. */
bool mz_find_delays(form *times, draft *d, const group *g);

/* Appends the group's own order from loop `depth`, as windows if it has only short loops and tests
 * cut them. Returns whether it does. */
bool mz_arrange_windows(draft *d, const group *g, int depth);
/* Whether a body that no guard cuts has branches, under which the guards' tests may be repeated: as
 * by a MAX macro that evaluates its arguments twice. */
bool mz_may_keep_guards(const draft *d, const group *g);
/* Any regeneration folds guards. This records that as a change, if it is worth having. */
void mz_fold_guards(planner *p);

/* The size test -------------------------------------------------------------------------------- */

/* The extent from which a loop without its guard is surely faster. */
enum { PAYS_TO_FOLD = 32 };

/* Below these the original is as fast. */
typedef struct {
  int extent[MZ_MAX_DEPTH];
  /* With all other dimensions fixed. In a narrow band each loop spans much, but no tile is full. */
  int run[MZ_MAX_DEPTH];
  int most[MZ_MAX_DEPTH]; /* for a window that the original is better at when it is wide, or 0 */
  unsigned counted;       /* a bit for each dimension whose extent counts as work */
  double work;
} least_extents;

/* The least sizes at which the comparison is a gain. */
least_extents mz_find_least_extents(planner *p, const traits *x, comparison c,
                                    const extents *samples);
/* Adds to the size test that the body spans these extents. Returns false, and adds nothing, if it
 * never does. With `commit` false it only answers. */
bool mz_require_extents(planner *p, int body, const least_extents *least, bool commit);

#endif
