/* The cost model's parts.
 *
 * It looks at the deepest body of a group, names what holds that body back, and proposes shapes
 * that cure it, best first. A shape is a list of rows. It is arranged, checked, and taken back if
 * it is illegal. A body with no known ailment gets no shape, and that is how a nest is declined. */
#ifndef MOTZKIN_PLAN_SEARCH_CANDIDATE_H
#define MOTZKIN_PLAN_SEARCH_CANDIDATE_H

#include "plan/analysis/original.h"
#include "plan/drafts/draft.h"

typedef enum {
  ROW_LOOP,     /* the dimension itself */
  ROW_TILES,    /* a loop over its cache tiles */
  ROW_BLOCKS,   /* a loop over its register tiles */
  ROW_UNROLLED, /* the points of a register tile, as copies */
  ROW_LANES,    /* the points of a register tile, as vector lanes */
} row_kind;

typedef struct {
  row_kind kind;
  int dimension;
  int size;
} shape_row;

enum {
  /* Extents from which a shape pays: against scalar code, against code that is already
   * vectorised or fast in the first cache, and for shapes that only help beyond that cache. */
  PAYS_SOON = 24,
  PAYS_LATER = 80,
  PAYS_OUT_OF_CACHE = 256,
  /* Jammed rows with more accesses than this run out of registers, and are slow to compile. */
  MAX_JAMMED_ACCESSES = 24,
};

enum { MAX_SHAPE_ROWS = MZ_MAX_DEPTH + 8, MAX_SHAPES = 8 };

/* Below these the original is as fast. */
typedef struct {
  int extent[MZ_MAX_DEPTH];
  /* With all other dimensions fixed. In a narrow band each loop spans much, but no tile is full. */
  int run[MZ_MAX_DEPTH];
} least_sizes;

typedef struct {
  unsigned change;
  int body;  /* the one that it is made for */
  int first; /* the outermost dimension that it moves */
  int end;   /* the dimensions from here on stay innermost */
  int count;
  shape_row rows[MAX_SHAPE_ROWS];
  int skew; /* the innermost dimension gets this multiple of `first` */
  least_sizes least;
} shape;

typedef struct {
  draft draft;
  const mz_target *target;
  mz_decision *decision;
  int attempts_left;
} planner;

/* Whether any cure could apply to the body; see mz_plan_may_gain. */
bool mz_body_may_gain(const mz_nest *nest, const mz_body *body);

/* Fills `shapes` for a body of `g` whose loops before `first` are already scheduled. Returns how
 * many there are. Shapes that leave loop `first` in its place are left for a deeper call. */
int mz_propose_shapes(shape *shapes, planner *p, const group *g, int body, int first);

/* Appends the shape's rows to the group's schedules, distributing loops on the way. */
void mz_arrange(planner *p, const group *g, const shape *s);

/* Appends the group's own order from loop `first`, marking innermost loops that are parallel. */
void mz_arrange_own_order(planner *p, const group *g, int first);

/* Runs several steps of the time loop `first` on the rows that are in cache. Returns false, with
 * nothing appended, if the group is no stencil or no skew makes that legal. */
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

/* Adds to the decision's size test that the body spans these extents. Returns false, and adds
 * nothing, if it never does. With `commit` false it only answers. */
bool mz_require_extents(planner *p, int body, const least_sizes *least, bool commit);

/* Whether, in full tiles of the shape, the body reads none of the cells that the tile writes,
 * except each point its own. */
bool mz_full_tiles_are_private(planner *p, int body, const shape *s);

void mz_describe_shape(mz_recipe *recipe, const shape *s);

#endif
