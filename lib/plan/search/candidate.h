/* The cost model's parts.
 *
 * It looks at the deepest body of a group, finds that body's bottleneck, and proposes candidate
 * schedules that remove it, best first. A candidate is a list of levels. It is arranged, checked,
 * and taken back if it is illegal. A body with no known bottleneck gets no candidate, and that is
 * how a nest is declined. */
#ifndef MOTZKIN_PLAN_SEARCH_CANDIDATE_H
#define MOTZKIN_PLAN_SEARCH_CANDIDATE_H

#include "plan/analysis/original.h"
#include "plan/drafts/draft.h"

typedef enum {
  LEVEL_LOOP,     /* the dimension itself */
  LEVEL_TILES,    /* a loop over its cache tiles */
  LEVEL_BLOCKS,   /* a loop over its register tiles */
  LEVEL_UNROLLED, /* the points of a register tile, as copies */
  LEVEL_LANES,    /* the points of a register tile, as vector lanes */
} level_kind;

typedef struct {
  level_kind kind;
  int dimension;
  int size;
} candidate_level;

enum {
  /* Extents from which a candidate pays: against scalar code, against code that is already
   * vectorised or fast in the first cache, and for candidates that only help beyond that cache. */
  PAYS_SOON = 24,
  PAYS_LATER = 80,
  PAYS_OUT_OF_CACHE = 256,
  /* The extent from which a loop without its guard, or one that is split, is surely faster. */
  PAYS_TO_FOLD = 32,

};

enum { MAX_CANDIDATE_LEVELS = MZ_MAX_DEPTH + 8, MAX_PROPOSALS = 8 };

/* Below these the original is as fast. */
typedef struct {
  int extent[MZ_MAX_DEPTH];
  /* With all other dimensions fixed. In a narrow band each loop spans much, but no tile is full. */
  int run[MZ_MAX_DEPTH];
} least_extents;

typedef struct {
  unsigned change;
  int body;  /* the one that it is made for */
  int first; /* the outermost dimension that it moves */
  int end;   /* the dimensions from here on stay innermost */
  int count;
  candidate_level levels[MAX_CANDIDATE_LEVELS];
  int skew; /* the innermost dimension gets this multiple of `first` */
  least_extents least;
} candidate;

typedef struct {
  draft draft;
  const mz_target *target;
  mz_decision *decision;
  const mz_body_hints *hints;
  int attempts_left;
  /* How many long loops the bodies have that the size test is about. */
  int tested_depth;
} planner;

static inline mz_body_hints mz_hints_of(const planner *p, int body) {
  return p->hints ? p->hints[body] : (mz_body_hints){0};
}

/* The MZ_* changes that address a bottleneck of one of the group's bodies. */
unsigned mz_promising_changes(const planner *p, const group *g);

/* Whether the body is small enough for unroll-and-jam, and its loop `inner` may be long enough. */
bool mz_body_fits_jam(const mz_body *body, int inner);

/* Fills `candidates` for a body of `g` whose loops before `first` are already scheduled. Returns
 * how many there are. Those that leave loop `first` in its place are left for a deeper call. */
int mz_propose(candidate *candidates, planner *p, const group *g, int body, int first);

/* Appends the candidate's levels to the group's schedules, distributing loops on the way. */
void mz_arrange(planner *p, const group *g, const candidate *s);

/* Appends the group's own order from loop `first`, marking innermost loops that are parallel. */
void mz_arrange_own_order(planner *p, const group *g, int first);

/* Runs several steps of the time loop `first` on the array rows that are in cache. Returns false,
 * with nothing appended, if the group is no stencil or no skew makes that legal. */
bool mz_tile_time(planner *p, const group *g, int first);

/* If all the loops inside loop `first` are short, and tests cut some of them shorter, appends the
 * group's own order so that the interior gets code of its own. Otherwise returns false. */
bool mz_split_borders(planner *p, const group *g, int first);

/* Appends the group's own order from loop `depth`, as windows if it has only short loops and tests
 * cut them. Returns whether it does. */
bool mz_arrange_windows(draft *d, const group *g, int depth);

/* Whether a body that no guard cuts has branches, under which the guards' tests may be repeated: as
 * by a MAX macro that evaluates its arguments twice. */
bool mz_may_keep_guards(const draft *d, const group *g);

/* Any regeneration folds guards. This records that as a change, if it is worth having. */
void mz_fold_guards(planner *p);

/* Adds to the decision's size test that the body spans these extents. Returns false, and adds
 * nothing, if it never does. With `commit` false it only answers. */
bool mz_require_extents(planner *p, int body, const least_extents *least, bool commit);

/* Whether, in full tiles of the candidate, the body reads none of the cells that the tile writes,
 * except each point its own. */
bool mz_full_tiles_are_private(planner *p, int body, const candidate *s);

void mz_describe_candidate(mz_recipe *recipe, const candidate *s);

#endif
