/* The cost model's walk over a nest, from the outermost loop inwards. */
#include "plan/analysis/accesses.h"
#include "plan/drafts/distance.h"
#include "plan/drafts/legality.h"
#include "plan/search/candidate.h"

#include <string.h>

/* Each attempt costs a check of the dependences. */
enum { MAX_ATTEMPTS = 24 };

void mz_decision_clear(mz_decision *decision) { mz_matrix_clear(&decision->large_enough); }

static void record(planner *p, unsigned change, const mz_recipe *recipe) {
  mz_decision *decision = p->decision;
  bool agrees = recipe && (decision->recipe.kind == MZ_RECIPE_KEEP ||
                           memcmp(&decision->recipe, recipe, sizeof *recipe) == 0);
  if (!agrees)
    decision->recipe.kind = MZ_RECIPE_AUTO;
  else
    decision->recipe = *recipe;
  decision->changes |= change;
}

/* Arranges the group in the candidate if that is legal and can pay. */
static bool attempt(planner *p, const group *g, const candidate *s) {
  draft *d = &p->draft;
  if (p->attempts_left == 0 || !mz_require_extents(p, s->body, &s->least, false))
    return false;
  p->attempts_left--;
  draft_mark start = mz_draft_mark(d, g);
  mz_arrange(p, g, s);
  if (!mz_draft_is_legal(d, g)) {
    mz_draft_undo(d, g, start);
    return false;
  }
  mz_require_extents(p, s->body, &s->least, true);
  mz_recipe recipe;
  mz_describe_candidate(&recipe, s);
  record(p, s->change, &recipe);
  return true;
}

/* Tries the candidates of the deepest bodies, of the kinds in `changes`. */
static bool transform(planner *p, const group *g, int first, unsigned changes) {
  draft *d = &p->draft;
  int depth = mz_group_depth(d, g);
  for (int k = 0; depth > first + 1 && k < g->count && p->attempts_left > 0; k++) {
    unsigned wanted = changes & mz_promising_changes(p, &(group){1, {g->bodies[k]}});
    if (mz_draft_depth(d, g->bodies[k]) < depth || !wanted)
      continue;
    candidate candidates[MAX_PROPOSALS];
    int count = mz_propose(candidates, p, g, g->bodies[k], first);
    for (int number = 0; number < count; number++)
      if ((candidates[number].change & wanted) && attempt(p, g, &candidates[number]))
        return true;
  }
  return false;
}

/* A loop that reads one of its own results throughout, as Floyd and Warshall's does, is parallel
 * before and after that point. */
static bool split_loop(planner *p, const group *g, int dimension) {
  draft *d = &p->draft;
  const mz_body *body = &d->nest->bodies[g->bodies[0]];
  const mz_access *write = mz_only_write(body),
                  *read = mz_find_pivot_read(d->nest, body, dimension);
  least_extents least = {0};
  least.extent[dimension] = 3 * PAYS_TO_FOLD;
  if (g->count > 1 || dimension == 0 || !read || !body->fits_lanes ||
      mz_count_strided(d->nest, body, dimension) > 0 || mz_dimension_is_parallel(d, g, dimension) ||
      !mz_require_extents(p, g->bodies[0], &least, false))
    return false;

  int parameters = d->nest->parameters, last = write->subscripts.rows - 1;
  form cut = mz_form_from_row(mz_matrix_row(&write->subscripts, last), parameters, dimension + 1);
  form pivot = mz_form_from_row(mz_matrix_row(&read->subscripts, last), parameters, dimension + 1);
  mz_form_add_multiple(d, &cut, &pivot, -1);
  draft_mark start = mz_draft_mark(d, g);
  d->bodies[g->bodies[0]].split = (body_split){true, start.levels, cut};
  mz_draft_push_constant(d, g, 0);
  form index = mz_form_dimension(dimension);
  mz_draft_push(d, g->bodies[0], &index, (mz_level){0, MZ_MARK_INDEPENDENT});
  if (!mz_draft_is_legal(d, g)) {
    mz_draft_undo(d, g, start);
    return false;
  }
  mz_require_extents(p, g->bodies[0], &least, true);
  record(p, MZ_SPLIT_LOOP, NULL);
  return true;
}

static void plan_sequence(planner *p, const group *g, int depth);

/* Keeps the group's loop, and looks further in. */
static void plan_inside(planner *p, const group *g, int first) {
  if (mz_group_depth(&p->draft, g) > first + 1) {
    mz_draft_push_dimension(&p->draft, g, first);
    plan_sequence(p, g, first + 1);
  } else if (!(mz_promising_changes(p, g) & MZ_SPLIT_LOOP) || !split_loop(p, g, first)) {
    mz_arrange_own_order(p, g, first);
  }
}

/* Distributes the loop so that its parts can take candidates of their own. Neighbours that take
 * none stay together. Returns false, with nothing appended, if none does. */
static bool transform_parts(planner *p, const group *g, int first) {
  draft *d = &p->draft;
  int component[MAX_BODIES];
  bool is_transformed[MAX_BODIES], any = false;
  int count = mz_find_components(component, d, g, first + 1);
  draft_mark start = mz_draft_mark(d, g);
  /* The shallower parts follow only if a deepest one leads, since they are little of the work. */
  for (int is_deepest = 1; is_deepest >= 0; is_deepest--)
    for (int k = 0; k < count && (is_deepest || any); k++) {
      group part = mz_component_members(g, component, k, k + 1);
      if ((mz_group_depth(d, &part) == mz_group_depth(d, g)) != is_deepest)
        continue;
      mz_draft_push_constant(d, &part, k);
      is_transformed[k] = transform(p, &part, first, ~(unsigned)MZ_JAMMED);
      any |= is_transformed[k];
      if (!is_transformed[k])
        mz_draft_undo(d, &part, start);
    }
  for (int k = 0, end = 0; any && k < count; k = end) {
    for (end = k + 1; end < count && !is_transformed[k] && !is_transformed[end];)
      end++;
    group rest = mz_component_members(g, component, k, end);
    if (is_transformed[k])
      continue;
    mz_draft_push_constant(d, &rest, k);
    if (!transform(p, &rest, first, MZ_JAMMED))
      plan_inside(p, &rest, first);
  }
  return any;
}

static void plan_loop(planner *p, const group *g, int first) {
  bool runs_once = p->draft.nest->bodies[g->bodies[0]].most_trips[first] == 1;
  if (mz_group_depth(&p->draft, g) > first + 1 && !runs_once) {
    unsigned promising = mz_promising_changes(p, g);
    if ((promising & MZ_TIME_TILED) && mz_tile_time(p, g, first)) {
      record(p, MZ_TIME_TILED, NULL);
      return;
    }
    if ((promising & MZ_SPLIT_BORDERS) && mz_split_borders(p, g, first)) {
      record(p, MZ_FOLDED_GUARDS | MZ_SPLIT_BORDERS, NULL);
      return;
    }
    /* Unroll-and-jam keeps all the loop's bodies in one block of array rows, which they often
     * share. */
    if (transform_parts(p, g, first) || transform(p, g, first, MZ_JAMMED))
      return;
  }
  plan_inside(p, g, first);
}

static void plan_sequence(planner *p, const group *g, int depth) {
  draft *d = &p->draft;
  for (int next = 0, position = 0; next < g->count && d->status == MZ_OK; position++) {
    group run = mz_group_take_loop(d, g, depth, &next);
    if (run.count < g->count)
      mz_draft_push_constant(d, &run, position);
    if (mz_group_depth(d, &run) > depth)
      plan_loop(p, &run, depth);
    else
      mz_draft_push_own_order(d, &run, depth, NULL, NULL);
  }
}

mz_status mz_plan_auto(mz_plan *plan, mz_decision *decision, const mz_nest *nest,
                       const mz_target *target) {
  return mz_plan_auto_with_hints(plan, decision, nest, target, NULL);
}

mz_status mz_plan_auto_with_hints(mz_plan *plan, mz_decision *decision, const mz_nest *nest,
                                  const mz_target *target, const mz_body_hints *hints) {
  *plan = (mz_plan){0};
  *decision = (mz_decision){.recipe.kind = MZ_RECIPE_KEEP};
  mz_matrix_init(&decision->large_enough, 1 + nest->parameters);
  planner p = {
      .target = target, .decision = decision, .hints = hints, .attempts_left = MAX_ATTEMPTS};
  mz_draft_init(&p.draft, nest);
  p.draft.max_buffer_bytes = MAX_AUTO_BUFFER_BYTES;
  group all = mz_group_all(&p.draft);
  plan_sequence(&p, &all, 0);
  mz_fold_guards(&p);

  mz_verdict verdict = {MZ_ACCEPTED, 0, 0, -1};
  if (decision->changes)
    mz_draft_finish(plan, &verdict, &p.draft, NULL);
  if (verdict.kind != MZ_ACCEPTED)
    decision->changes = 0;
  mz_draft_clear(&p.draft);
  return p.draft.status;
}
