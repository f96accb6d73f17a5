#include "plan/recipes/steps.h"

#include <string.h>

static int last_loop_named(const mz_step *step) {
  switch (step->kind) {
  case MZ_STEP_PERMUTE:
  case MZ_STEP_TILE:
    return step->count;
  case MZ_STEP_SKEW:
    return step->arguments[0] > step->arguments[1] ? step->arguments[0] : step->arguments[1];
  default:
    return step->arguments[0];
  }
}

/* Follows the cycles of the permutation, since loops are too large to copy all at once. */
static void permute(recipe_loops *list, const mz_step *step) {
  for (int k = 0; k < step->count; k++) {
    int from = step->arguments[k] - 1;
    while (from < k)
      from = step->arguments[from] - 1;
    recipe_loop moved = list->loops[from];
    list->loops[from] = list->loops[k];
    list->loops[k] = moved;
  }
}

static void reverse(recipe_loop *loop, draft *d) {
  /* With the -1, the tiles of a point loop still start at multiples of their size. */
  form reversed = mz_form_constant(loop->level.tile ? -1 : 0);
  mz_form_add_multiple(d, &reversed, &loop->time, -1);
  loop->time = reversed;
  loop->origin = -1;
}

static void skew(recipe_loops *list, draft *d, const mz_step *step) {
  recipe_loop *loop = &list->loops[step->arguments[0] - 1];
  mz_form_add_multiple(d, &loop->time, &list->loops[step->arguments[1] - 1].time,
                       step->arguments[2]);
  loop->origin = loop->tile_loop = -1;
  loop->identity = list->next_identity++;
}

/* Makes `loop` a point loop, and returns the loop over its tiles. */
static recipe_loop strip_mine(recipe_loops *list, recipe_loop *loop, draft *d, int body, int size) {
  recipe_loop tiles = {mz_draft_floor(d, body, &loop->time, size),
                       {0, MZ_MARK_COMPACT},
                       -1,
                       list->next_identity++,
                       -1};
  loop->level.tile = size > 1 ? size : 0;
  loop->tile_loop = tiles.identity;
  loop->origin = -1;
  return tiles;
}

static void tile(recipe_loops *list, draft *d, int body, const mz_step *step) {
  if (list->count + step->count > MAX_LOOPS) {
    mz_draft_fail(d, MZ_LIMIT);
    return;
  }
  memmove(list->loops + step->count, list->loops, list->count * sizeof *list->loops);
  list->count += step->count;
  for (int k = 0; k < step->count; k++)
    list->loops[k] = strip_mine(list, &list->loops[step->count + k], d, body, step->arguments[k]);
}

static void unroll_and_jam(recipe_loops *list, draft *d, int body, const mz_step *step) {
  recipe_loop *loop = &list->loops[step->arguments[0] - 1];
  recipe_loop *unrolled = &list->jammed[list->jammed_count++];
  *unrolled = *loop;
  *loop = strip_mine(list, unrolled, d, body, step->arguments[1]);
  unrolled->level.marks = MZ_MARK_UNROLL;
}

/* A point loop is one only while the loop over its tiles is outside it. */
static void check_point_loop(recipe_loop *loop, const recipe_loops *list, int outer_count) {
  for (int outer = 0; outer < outer_count; outer++)
    if (list->loops[outer].identity == loop->tile_loop)
      return;
  loop->level.tile = 0;
}

int mz_apply_steps(recipe_loops *result, draft *d, int body, const form *times, int depth,
                   const mz_recipe *recipe) {
  result->count = result->next_identity = depth;
  result->jammed_count = 0;
  for (int k = 0; k < depth; k++)
    result->loops[k] = (recipe_loop){times[k], {0, 0}, k, k, -1};

  for (int number = 0; number < recipe->count && d->status == MZ_OK; number++) {
    const mz_step *step = &recipe->steps[number];
    if (last_loop_named(step) > result->count)
      return number;
    switch (step->kind) {
    case MZ_STEP_PERMUTE:
      permute(result, step);
      break;
    case MZ_STEP_REVERSE:
      reverse(&result->loops[step->arguments[0] - 1], d);
      break;
    case MZ_STEP_SKEW:
      skew(result, d, step);
      break;
    case MZ_STEP_TILE:
      tile(result, d, body, step);
      break;
    case MZ_STEP_UNROLL_JAM:
      unroll_and_jam(result, d, body, step);
      break;
    }
  }
  for (int k = 0; k < result->count; k++)
    check_point_loop(&result->loops[k], result, k);
  for (int k = 0; k < result->jammed_count; k++)
    check_point_loop(&result->jammed[k], result, result->count);
  return -1;
}
