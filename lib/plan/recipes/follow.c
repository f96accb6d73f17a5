/* Plans that follow the nest's own order or a recipe. */
#include "plan/drafts/distance.h"
#include "plan/drafts/embed.h"
#include "plan/drafts/export.h"
#include "plan/drafts/legality.h"
#include "plan/recipes/steps.h"

#include <stdlib.h>

typedef struct {
  const mz_recipe *recipe;
  int depth;           /* of the deepest body */
  int first, end;      /* the nest's loops that the steps change or use: the band */
  bool search;         /* for an embedding in which every loop of the band goes forwards */
  recipe_loops *loops; /* for each body, once its group is planned */
} follower;

mz_status mz_plan_keep(mz_plan *plan, const mz_nest *nest) {
  draft d;
  mz_draft_init(&d, nest);
  group all = mz_group_all(&d);
  mz_draft_push_own_order(&d, &all, 0, NULL, NULL);
  mz_draft_export(plan, &d, NULL);
  mz_draft_clear(&d);
  return d.status;
}

/* Finds the band by trying the steps on the deepest possible body. */
static void find_band(follower *f, mz_verdict *verdict, draft *d) {
  form times[MZ_MAX_DEPTH];
  for (int k = 0; k < f->depth; k++)
    times[k] = mz_form_dimension(k);
  group one = {1, {0}};
  draft_mark start = mz_draft_mark(d, &one);
  recipe_loops *list = &f->loops[0];
  int step = mz_apply_steps(list, d, 0, times, f->depth, f->recipe);
  if (step >= 0)
    *verdict = (mz_verdict){MZ_REFUSED_DEPTH, step, list->count, -1};

  f->first = 0;
  while (f->first < f->depth && list->loops[f->first].origin == f->first)
    f->first++;
  f->end = f->depth;
  for (int last = list->count - 1; f->end > f->first && list->loops[last].origin == f->end - 1;
       last--) {
    /* An outer loop may be skewed by this one. */
    int column = FIRST_DIMENSION + f->end - 1;
    bool is_used = false;
    for (int k = 0; k < last; k++)
      is_used |= list->loops[k].time.at[column] != 0;
    for (int k = 0; k < d->bodies[0].schedule.floors.rows; k++)
      is_used |= mz_draft_numerator(d, 0, k)->at[column] != 0;
    if (is_used)
      break;
    f->end--;
  }
  mz_draft_undo(d, &one, start);
}

static void push_jammed(draft *d, const group *run, void *data) {
  const follower *f = data;
  for (int k = 0; k < run->count; k++) {
    const recipe_loops *list = &f->loops[run->bodies[k]];
    for (int loop = list->jammed_count - 1; loop >= 0; loop--)
      mz_draft_push(d, run->bodies[k], &list->jammed[loop].time, list->jammed[loop].level);
  }
}

static void push_band(follower *f, draft *d, const group *g) {
  embedding e;
  if (!mz_embedding_init(&e, d, g, f->depth, f->search))
    return;
  for (int k = 0; k < g->count; k++) {
    int body = g->bodies[k];
    form times[MZ_MAX_DEPTH];
    for (int loop = 0; loop < f->depth; loop++)
      times[loop] = mz_embedding_forms(&e, loop)[body];
    recipe_loops *list = &f->loops[body];
    mz_apply_steps(list, d, body, times, f->depth, f->recipe);
    for (int loop = f->first; loop < list->count - (f->depth - f->end); loop++) {
      mz_level level = list->loops[loop].level;
      /* A body that lacks a loop cannot fill its tiles. */
      if (!mz_form_uses(&list->loops[loop].time, FIRST_DIMENSION, FORM_COLUMNS))
        level.tile = 0;
      mz_draft_push(d, body, &list->loops[loop].time, level);
    }
  }
  mz_embedding_clear(&e);
  mz_draft_push_own_order(d, g, f->end, push_jammed, f);
}

static bool is_perfect(const follower *f, const draft *d, const group *g) {
  for (int k = 1; k < g->count; k++)
    if (!mz_bodies_share_loops(d, g->bodies[0], g->bodies[k], f->end))
      return false;
  return true;
}

/* Distributes the band's first loop between bodies whose loops in the band differ. */
static void distribute(follower *f, draft *d, const group *g) {
  if (is_perfect(f, d, g)) {
    push_band(f, d, g);
    return;
  }
  int component[MAX_BODIES];
  int count = mz_find_components(component, d, g, f->first + 1);
  for (int first = 0, end = 0; first < count; first = end) {
    group part = mz_component_members(g, component, first, ++end);
    for (; end < count; end++) {
      group larger = mz_component_members(g, component, first, end + 1);
      if (!is_perfect(f, d, &larger))
        break;
      part = larger;
    }
    mz_draft_push_constant(d, &part, first);
    push_band(f, d, &part);
  }
}

static void descend(follower *f, draft *d, const group *g, int depth) {
  for (int next = 0, position = 0; next < g->count; position++) {
    group run = mz_group_take_loop(d, g, depth, &next);
    mz_draft_push_constant(d, &run, position);
    if (mz_draft_depth(d, run.bodies[0]) <= depth) {
      mz_draft_push_own_order(d, &run, depth, NULL, NULL);
    } else if (depth == f->first) {
      distribute(f, d, &run);
    } else {
      mz_draft_push_dimension(d, &run, depth);
      descend(f, d, &run, depth + 1);
    }
  }
}

mz_status mz_plan_recipe(mz_plan *plan, mz_verdict *verdict, const mz_nest *nest,
                         const mz_recipe *recipe, const mz_oracle *oracle) {
  *verdict = (mz_verdict){MZ_ACCEPTED, 0, 0, -1};
  if (nest->body_count == 0 || recipe->kind != MZ_RECIPE_STEPS)
    return mz_plan_keep(plan, nest);
  *plan = (mz_plan){0};
  draft d;
  mz_draft_init(&d, nest);
  group all = mz_group_all(&d);
  follower f = {recipe, mz_group_depth(&d, &all), 0, 0, true, NULL};
  f.loops = d.status == MZ_OK ? malloc(nest->body_count * sizeof *f.loops) : NULL;
  if (f.loops)
    find_band(&f, verdict, &d);
  else
    mz_draft_fail(&d, MZ_NO_MEMORY);

  /* As a last resort all inner loops fuse, as they must to unroll-and-jam a factorisation. */
  for (int attempt = 0; attempt < 3 && d.status == MZ_OK && verdict->kind != MZ_REFUSED_DEPTH;
       attempt++) {
    f.search = attempt != 1;
    f.end = attempt == 2 ? f.depth : f.end;
    if (attempt > 0 && is_perfect(&f, &d, &all))
      continue;
    mz_verdict outcome = *verdict;
    mz_plan_clear(plan);
    mz_draft_undo(&d, &all, (draft_mark){0, 0});
    descend(&f, &d, &all, 0);
    mz_draft_finish(plan, &outcome, &d, oracle);
    if (attempt == 0 || outcome.kind == MZ_ACCEPTED)
      *verdict = outcome;
    if (outcome.kind == MZ_ACCEPTED)
      break;
  }
  free(f.loops);
  mz_draft_clear(&d);
  return d.status;
}
