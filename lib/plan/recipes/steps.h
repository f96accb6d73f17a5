/* What a recipe's steps make of the loops of one body. */
#ifndef MOTZKIN_PLAN_RECIPES_STEPS_H
#define MOTZKIN_PLAN_RECIPES_STEPS_H

#include "plan/drafts/draft.h"

enum { MAX_LOOPS = MZ_MAX_DEPTH + MZ_MAX_FLOORS };

typedef struct {
  form time;
  mz_level level;
  int origin;    /* the nest's loop that this still is, unchanged, or -1 */
  int identity;  /* lost when the loop is skewed or tiled, so that no point loop relies on it */
  int tile_loop; /* for a point loop, the identity of the loop over its tiles */
} recipe_loop;

typedef struct {
  int count, jammed_count, next_identity;
  recipe_loop loops[MAX_LOOPS];
  recipe_loop jammed[MZ_MAX_STEPS]; /* the unrolled loops, innermost first */
} recipe_loops;

/* Starts from `depth` loops with the given times, and applies the steps, adding floors to the
 * schedule of `body`. Returns the first step that names a missing loop, or -1. */
int mz_apply_steps(recipe_loops *result, draft *d, int body, const form *times, int depth,
                   const mz_recipe *recipe);

#endif
