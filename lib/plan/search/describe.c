/* A candidate as a recipe, for the programmer to paste and vary. */
#include "plan/search/planner.h"

#include <assert.h>

/* A loop of the nest so far: a dimension, or the tiles of one. */
static int loop_code(int dimension, bool is_tiles) { return 2 * dimension + is_tiles; }

static mz_step *add_step(mz_recipe *recipe, mz_step_kind kind) {
  assert(recipe->count < MZ_MAX_STEPS);
  recipe->kind = MZ_RECIPE_STEPS;
  recipe->steps[recipe->count] = (mz_step){.kind = kind};
  return &recipe->steps[recipe->count++];
}

static int find(const int *loops, int count, int code) {
  int position = 0;
  while (position < count && loops[position] != code)
    position++;
  return position;
}

static void add_permutation(mz_recipe *recipe, const int *from, const int *to, int count) {
  int moved = count;
  while (moved > 0 && from[moved - 1] == to[moved - 1])
    moved--;
  mz_step *step = moved > 0 ? add_step(recipe, MZ_STEP_PERMUTE) : NULL;
  for (int k = 0; k < moved; k++)
    step->arguments[step->count++] = 1 + find(from, count, to[k]);
}

/* Brings the tiled loops to the front and tiles them. Returns the number of loops. */
static int add_tiling(mz_recipe *recipe, int *loops, const candidate *s, int depth) {
  int original[MZ_MAX_DEPTH] = {0}, tiled = 0;
  mz_step tiling = {.kind = MZ_STEP_TILE};
  for (int k = 0; k < s->count; k++)
    if (s->levels[k].kind == LEVEL_TILES) {
      tiling.arguments[tiling.count++] = s->levels[k].size;
      loops[tiled++] = loop_code(s->levels[k].dimension, true);
    }
  int count = tiled;
  for (int k = 0; k < tiled; k++)
    loops[count++] = loops[k] - 1;
  for (int k = 0; k < depth; k++) {
    original[k] = loop_code(k, false);
    if (find(loops, count, original[k]) == count)
      loops[count++] = original[k];
  }
  add_permutation(recipe, original, loops + tiled, depth);
  if (tiled > 0)
    *add_step(recipe, MZ_STEP_TILE) = tiling;
  return count;
}

void mz_describe_candidate(mz_recipe *recipe, const candidate *s) {
  int depth = s->end;
  *recipe = (mz_recipe){.kind = MZ_RECIPE_KEEP};
  if (s->skew)
    *add_step(recipe, MZ_STEP_SKEW) = (mz_step){MZ_STEP_SKEW, 3, {depth, s->first + 1, s->skew}};
  int loops[MAX_CANDIDATE_LEVELS] = {0}, wanted[MAX_CANDIDATE_LEVELS] = {0};
  int count = add_tiling(recipe, loops, s, depth), placed = 0;
  for (int k = 0; k < s->first; k++)
    wanted[placed++] = loop_code(k, false);
  for (int k = 0; placed < count; k++)
    wanted[placed++] = loop_code(s->levels[k].dimension, s->levels[k].kind == LEVEL_TILES);
  add_permutation(recipe, loops, wanted, count);

  /* A later unroll_jam puts its copies around those of an earlier one. */
  for (int k = s->count - 1; k >= count - s->first; k--) {
    int loop = 1 + find(wanted, count, loop_code(s->levels[k].dimension, false));
    *add_step(recipe, MZ_STEP_UNROLL_JAM) =
        (mz_step){MZ_STEP_UNROLL_JAM, 2, {loop, s->levels[k].size}};
  }
}
