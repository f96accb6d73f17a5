/* The cost model's walk over a nest, from the outermost loop inwards. */
#include "plan/drafts/distance.h"
#include "plan/drafts/legality.h"
#include "plan/search/planner.h"

#include <stdlib.h>

/* Each attempt costs a check of the dependences. */
enum { MAX_ATTEMPTS = 24 };

static void report(const ranking *r, const candidate *s, mz_fate fate) {
  if (!r->p->machine.options.report)
    return;
  mz_candidate weighed = {.changes = s->change, .fate = fate};
  mz_describe_candidate(&weighed.recipe, s);
  mz_report(r->p, &r->x, weighed, mz_compare(&(trial){&r->x, s}), &r->samples[SAMPLES - 1]);
}

static bool is_legal(planner *p, const group *g, const candidate *s) {
  draft_mark start = mz_draft_mark(&p->draft, g);
  if (p->attempts_left-- > 0 && mz_arrange(p, g, s) && mz_draft_is_legal(&p->draft, g))
    return true;
  mz_draft_undo(&p->draft, g, start);
  return false;
}

/* Arranges the group in one of the candidates, if that is legal and can pay. */
static bool attempt(const ranking *r, const group *g, int number, const candidate *s) {
  planner *p = r->p;
  draft_mark start = mz_draft_mark(&p->draft, g);
  if (!is_legal(p, g, s))
    return false;
  least_extents least = mz_find_least_extents(p, &r->x, mz_compare(&(trial){&r->x, s}), r->samples);
  if (p->machine.options.passed_over-- > 0 || !mz_require_extents(p, s->body, &least, false)) {
    mz_draft_undo(&p->draft, g, start);
    return false;
  }
  mz_require_extents(p, s->body, &least, true);
  mz_recipe recipe;
  mz_describe_candidate(&recipe, s);
  mz_record(p, s->change, &recipe);
  for (int k = 0; k < r->count; k++)
    report(r, &r->best[k],
           k < number    ? MZ_CANDIDATE_ILLEGAL
           : k == number ? MZ_CANDIDATE_CHOSEN
                         : MZ_CANDIDATE_SLOWER);
  return true;
}

static bool is_worth_trying(const ranking *r, int number) {
  return number < r->count && (r->best[number].score < 1 || r->p->machine.options.is_forced);
}

/* Whether the body only prepares scalars for a later one in its loop, which then speaks for both.
 */
static bool only_prepares(const draft *d, const group *g, int position) {
  int body = g->bodies[position], depth = mz_draft_depth(d, body);
  const mz_body *code = &d->nest->bodies[body];
  for (const mz_access *a = code->accesses; a < code->accesses + code->access_count; a++)
    if (a->writes && d->nest->arrays[a->array].private_depth < depth)
      return false;
  return position + 1 < g->count && mz_draft_depth(d, g->bodies[position + 1]) == depth &&
         mz_bodies_share_loops(d, body, g->bodies[position + 1], depth);
}

/* Tries the candidates of the deepest bodies in turn, until one is best that leaves loop `first` in
 * its place. */
static bool transform(ranking *r, planner *p, const group *g, int first) {
  int depth = mz_group_depth(&p->draft, g), tried = -1;
  for (int k = 0; k < g->count && p->attempts_left > 0; k++) {
    if (mz_draft_depth(&p->draft, g->bodies[k]) < depth || only_prepares(&p->draft, g, k) ||
        (tried >= 0 && mz_bodies_share_loops(&p->draft, tried, g->bodies[k], depth)))
      continue;
    mz_rank(r, p, g, g->bodies[k], first);
    tried = r->count > 0 ? g->bodies[k] : tried;
    for (int number = 0; is_worth_trying(r, number) &&
                         (r->best[number].first == first || p->machine.options.is_forced);
         number++)
      if (r->best[number].first == first && attempt(r, g, number, &r->best[number]))
        return true;
    for (int number = 0; !is_worth_trying(r, 0) && number < r->count; number++)
      if (r->best[number].first == first)
        report(r, &r->best[number], MZ_CANDIDATE_SLOWER);
  }
  return false;
}

/* Bodies often share array rows, so they stay in one loop if the best candidate of each only jams
 * or reorders its loops. */
static bool transform_together(ranking *r, planner *p, const group *g, int first) {
  draft *d = &p->draft;
  int depth = mz_group_depth(d, g), lead = -1;
  bool share_loops = true;
  for (int k = g->count - 1; k >= 0 && !p->machine.options.is_forced; k--) {
    if (mz_draft_depth(d, g->bodies[k]) < depth)
      continue;
    mz_rank(r, p, &(group){1, {g->bodies[k]}}, g->bodies[k], first);
    if (is_worth_trying(r, 0) && (r->best[0].change & MZ_REGISTER_TILED))
      return false;
    lead = is_worth_trying(r, 0) ? g->bodies[k] : lead;
  }
  if (lead < 0)
    return false;
  mz_rank(r, p, g, lead, first);
  if (!is_worth_trying(r, 0) || r->best[0].first != first)
    return false;
  candidate s = r->best[0];
  for (int k = 0; k < g->count; k++)
    share_loops &= mz_draft_depth(d, g->bodies[k]) >= s.end &&
                   mz_bodies_share_loops(d, lead, g->bodies[k], s.end);
  if (s.change == MZ_INTERCHANGED && share_loops)
    s.shared_levels = s.count;
  return (s.change == MZ_JAMMED || s.shared_levels == s.count) && attempt(r, g, 0, &s);
}

static void plan_sequence(planner *p, const group *g, int depth);

/* Keeps the group's loop, and looks further in. */
static void plan_inside(planner *p, const group *g, int first) {
  if (mz_group_depth(&p->draft, g) > first + 1) {
    mz_draft_push_dimension(&p->draft, g, first);
    plan_sequence(p, g, first + 1);
  } else if (!(mz_promising_changes(p, g) & MZ_SPLIT_LOOP) || !mz_split_loop(p, g, first)) {
    mz_arrange_own_order(p, g, first);
  }
}

/* Distributes the loop so that its parts can take candidates of their own. Neighbours that take
 * none stay together. Returns false, with nothing appended, if none does. */
static bool transform_parts(ranking *r, planner *p, const group *g, int first) {
  draft *d = &p->draft;
  int component[MAX_BODIES];
  bool is_transformed[MAX_BODIES], any = false;
  int count = mz_find_components(component, d, g, first + 1);
  if (count > 1 && transform_together(r, p, g, first))
    return true;
  draft_mark start = mz_draft_mark(d, g);
  /* The shallower parts follow only if a deepest one leads, since they are little of the work. */
  for (int is_deepest = 1; is_deepest >= 0; is_deepest--)
    for (int k = 0; k < count && (is_deepest || any); k++) {
      group part = mz_component_members(g, component, k, k + 1);
      if ((mz_group_depth(d, &part) == mz_group_depth(d, g)) != is_deepest)
        continue;
      mz_draft_push_constant(d, &part, k);
      is_transformed[k] =
          (count > 1 || mz_group_depth(d, g) > first + 1) && transform(r, p, &part, first);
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
    plan_inside(p, &rest, first);
  }
  return any;
}

static bool transform_loop(planner *p, const group *g, int first) {
  unsigned promising = mz_promising_changes(p, g);
  bool is_innermost = mz_group_depth(&p->draft, g) == first + 1;
  if (!promising || p->draft.nest->bodies[g->bodies[0]].most_trips[first] == 1 ||
      (is_innermost && g->count == 1))
    return false;
  if (!is_innermost && (promising & MZ_TIME_TILED) && mz_tile_time(p, g, first))
    return true;
  if (!is_innermost && (promising & MZ_SPLIT_BORDERS) && mz_split_borders(p, g, first)) {
    mz_record(p, MZ_FOLDED_GUARDS | MZ_SPLIT_BORDERS, NULL);
    return true;
  }
  ranking *r = malloc(sizeof *r);
  if (!r)
    mz_draft_fail(&p->draft, MZ_NO_MEMORY);
  bool is_transformed = r && transform_parts(r, p, g, first);
  free(r);
  return is_transformed;
}

static void plan_sequence(planner *p, const group *g, int depth) {
  draft *d = &p->draft;
  for (int next = 0, position = 0; next < g->count && d->status == MZ_OK; position++) {
    if (mz_fuse(p, g, depth, &next, position))
      continue;
    group run = mz_group_take_loop(d, g, depth, &next);
    if (run.count < g->count)
      mz_draft_push_constant(d, &run, position);
    if (mz_group_depth(d, &run) <= depth)
      mz_draft_push_own_order(d, &run, depth, NULL, NULL);
    else if (!transform_loop(p, &run, depth))
      plan_inside(p, &run, depth);
  }
}

static bool is_accepted(planner *p) {
  mz_verdict verdict = {MZ_ACCEPTED, 0, 0, -1};
  mz_draft_finish(&p->choice->plan, &verdict, &p->draft, NULL);
  bool is_sound = verdict.kind == MZ_ACCEPTED;
  if (is_sound && p->draft.status == MZ_OK)
    mz_export_packings(p);
  for (int k = 0; is_sound && p->draft.status == MZ_OK && k < p->choice->packing_count; k++)
    mz_draft_fail(&p->draft,
                  mz_packing_check(&is_sound, &p->choice->packings[k], p->choice, p->draft.nest));
  return is_sound;
}

mz_status mz_plan_choose(mz_choice *choice, const mz_nest *nest, const mz_target *target,
                         const mz_auto_options *options) {
  *choice = (mz_choice){.decision.recipe.kind = MZ_RECIPE_KEEP};
  mz_matrix_init(&choice->decision.large_enough, 1 + nest->parameters);
  mz_matrix_init(&choice->extents, 1 + nest->parameters);
  planner p = {.machine = mz_describe_machine(target, options),
               .choice = choice,
               .attempts_left = MAX_ATTEMPTS};
  p.target = &p.machine.target;
  p.axes = calloc((size_t)nest->body_count + 1, sizeof(axes *));
  if (!p.axes)
    return MZ_NO_MEMORY;
  mz_draft_init(&p.draft, nest);
  p.draft.max_buffer_bytes = MAX_AUTO_BUFFER_BYTES;
  group all = mz_group_all(&p.draft);
  plan_sequence(&p, &all, 0);
  mz_fold_guards(&p);
  if (choice->decision.changes && !is_accepted(&p))
    choice->decision.changes = 0;
  for (int k = 0; k < nest->body_count; k++)
    free(p.axes[k]);
  free((void *)p.axes);
  mz_draft_clear(&p.draft);
  return p.draft.status;
}

/* Inequalities cannot hold a product, so each extent must reach its share of the work. */
static mz_status share_out_work(mz_choice *choice) {
  int64_t side = 1;
  for (double work = 0; choice->extents.rows > 0 && work < (double)choice->least_work;
       side += 1 + side / 16) {
    work = 1;
    for (int k = 0; k < choice->extents.rows; k++)
      work *= (double)side;
  }
  for (int k = 0; k < choice->extents.rows; k++) {
    int64_t *row = mz_matrix_push(&choice->decision.large_enough);
    if (!row)
      return MZ_NO_MEMORY;
    for (int column = 0; column < choice->extents.columns; column++)
      row[column] = mz_matrix_row(&choice->extents, k)[column] - (column == 0 ? side : 0);
  }
  return MZ_OK;
}

mz_status mz_plan_auto(mz_plan *plan, mz_decision *decision, const mz_nest *nest,
                       const mz_target *target) {
  mz_choice choice;
  mz_status status = mz_plan_choose(&choice, nest, target, NULL);
  status = status == MZ_OK ? share_out_work(&choice) : status;
  *plan = choice.plan;
  *decision = choice.decision;
  choice.plan = (mz_plan){0};
  choice.decision.large_enough = (mz_matrix){0};
  mz_choice_clear(&choice);
  return status;
}
