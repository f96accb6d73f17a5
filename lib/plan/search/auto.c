/* The cost model's walk over a nest, from the outermost loop inwards. */
#include "plan/analysis/accesses.h"
#include "plan/drafts/distance.h"
#include "plan/search/candidate.h"

#include <string.h>

enum {
  /* Each attempt costs a check of the dependences. */
  MAX_ATTEMPTS = 24,
  /* The extent from which a loop without its guard, or one that is split, is surely faster. */
  PAYS_TO_FOLD = 32,
};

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

/* Arranges the group in the shape if that is legal and can pay. */
static bool attempt(planner *p, const group *g, const shape *s) {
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
  mz_describe_shape(&recipe, s);
  record(p, s->change, &recipe);
  return true;
}

/* Tries the shapes of the deepest bodies, of the kinds in `changes`. */
static bool cure(planner *p, const group *g, int first, unsigned changes) {
  draft *d = &p->draft;
  int depth = mz_group_depth(d, g);
  for (int k = 0; depth > first + 1 && k < g->count && p->attempts_left > 0; k++) {
    if (mz_draft_depth(d, g->bodies[k]) < depth ||
        !(p->target->ignores_sizes || mz_body_may_gain(d->nest, &d->nest->bodies[g->bodies[k]])))
      continue;
    shape shapes[MAX_SHAPES];
    int count = mz_propose_shapes(shapes, p, g, g->bodies[k], first);
    for (int number = 0; number < count; number++)
      if ((shapes[number].change & changes) && attempt(p, g, &shapes[number]))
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
  least_sizes least = {0};
  least.extent[dimension] = 3 * PAYS_TO_FOLD;
  if (g->count > 1 || dimension == 0 || !read || !body->fits_lanes ||
      mz_count_jumps(d->nest, body, dimension) > 0 || mz_dimension_is_parallel(d, g, dimension) ||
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
  } else if (!split_loop(p, g, first)) {
    mz_arrange_own_order(p, g, first);
  }
}

/* Distributes the loop so that its parts can take shapes of their own. Neighbours that take none
 * stay together. Returns false, with nothing appended, if none does. */
static bool cure_parts(planner *p, const group *g, int first) {
  draft *d = &p->draft;
  int component[MAX_BODIES];
  bool is_cured[MAX_BODIES], any = false;
  int count = mz_find_components(component, d, g, first + 1);
  draft_mark start = mz_draft_mark(d, g);
  /* The shallower parts follow only if a deepest one leads, since they are little of the work. */
  for (int is_deepest = 1; is_deepest >= 0; is_deepest--)
    for (int k = 0; k < count && (is_deepest || any); k++) {
      group part = mz_component_members(g, component, k, k + 1);
      if ((mz_group_depth(d, &part) == mz_group_depth(d, g)) != is_deepest)
        continue;
      mz_draft_push_constant(d, &part, k);
      is_cured[k] = cure(p, &part, first, ~(unsigned)MZ_JAMMED);
      any |= is_cured[k];
      if (!is_cured[k])
        mz_draft_undo(d, &part, start);
    }
  for (int k = 0, end = 0; any && k < count; k = end) {
    for (end = k + 1; end < count && !is_cured[k] && !is_cured[end];)
      end++;
    group rest = mz_component_members(g, component, k, end);
    if (is_cured[k])
      continue;
    mz_draft_push_constant(d, &rest, k);
    if (!cure(p, &rest, first, MZ_JAMMED))
      plan_inside(p, &rest, first);
  }
  return any;
}

static void plan_loop(planner *p, const group *g, int first) {
  if (mz_group_depth(&p->draft, g) > first + 1) {
    if (mz_tile_time(p, g, first)) {
      record(p, MZ_TIME_TILED, NULL);
      return;
    }
    if (mz_split_borders(p, g, first)) {
      record(p, MZ_FOLDED_GUARDS | MZ_SPLIT_BORDERS, NULL);
      return;
    }
    /* Jamming keeps all the loop's bodies in one block of rows, which they often share. */
    if (cure_parts(p, g, first) || cure(p, g, first, MZ_JAMMED))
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

/* Whether a remainder or a quotient cuts the domain. With `in_blocks`, by more than a stride. */
static bool is_periodic(const mz_set *domain, bool in_blocks) {
  for (const mz_polyhedron *part = domain->parts; part < domain->parts + domain->count; part++)
    if (part->locals > (in_blocks ? part->equations.rows : 0))
      return true;
  return false;
}

/* Whether the finished draft calls the body's innermost loop parallel. */
static bool is_independent(const draft *d, int body) {
  for (int level = 0; level < mz_draft_levels(d, body); level++)
    if (d->bodies[body].schedule.levels[level].marks & MZ_MARK_INDEPENDENT)
      return true;
  return false;
}

/* Whether only short loops move the bounds of the innermost one. LLVM unrolls those, and peels off
 * the few iterations that a guard then concerns. */
static bool is_peeled(const mz_body *body) {
  const mz_set *domain = &body->domain;
  int inner = domain->dimensions - 1;
  bool is_moved = false;
  for (const mz_polyhedron *part = domain->parts; part < domain->parts + domain->count; part++)
    for (int r = 0; r < part->inequalities.rows; r++) {
      const int64_t *row = mz_matrix_row(&part->inequalities, r) + 1 + domain->parameters;
      for (int k = 0; row[inner] != 0 && k < inner; k++) {
        if (row[k] != 0 && mz_body_may_reach(body, k, SHORT_LOOP + 1))
          return false;
        is_moved |= row[k] != 0;
      }
    }
  return is_moved;
}

/* Whether the guards only trim the ends of the innermost loop, by the same in every row. */
static bool is_only_trimmed(const mz_set *domain) {
  int fixed = 1 + domain->parameters, inner = fixed + domain->dimensions - 1;
  for (const mz_polyhedron *part = domain->parts; part < domain->parts + domain->count; part++) {
    int upper_bounds = 0;
    for (int r = 0; r < part->inequalities.rows; r++) {
      const int64_t *row = mz_matrix_row(&part->inequalities, r);
      upper_bounds += row[inner] < 0;
      for (int column = row[inner] < 0 ? fixed : 1; row[inner] != 0 && column < inner; column++)
        if (row[column] != 0)
          return false;
    }
    if (upper_bounds != 1 || part->locals > 0)
      return false;
  }
  return true;
}

/* The extent of the innermost loop from which folding its guards pays, or 0 if it never does. */
static int weigh_folding(planner *p, int number) {
  draft *d = &p->draft;
  const mz_body *body = &d->nest->bodies[number];
  int inner = body->domain.dimensions - 1;
  if (p->target->ignores_sizes)
    return PAYS_TO_FOLD;
  group all = mz_group_all(d);
  if (!mz_body_may_be_long(d->nest, body, inner) || is_peeled(body) || mz_may_keep_guards(d, &all))
    return 0;
  bool has_vectors =
      mz_body_reduces(d->nest, body, inner) ? !body->keeps_order : is_independent(d, number);
  /* In scalar code, a test that nearly always goes one way costs next to nothing. */
  if (!has_vectors)
    return is_only_trimmed(&body->domain) ? 0 : PAYS_TO_FOLD;
  /* A stride costs more than a mask, or than scalar code on narrow elements. */
  int lanes = mz_count_lanes(d->nest, body, p->target);
  bool allows_strides =
      !mz_has_masks(d->nest, body, p->target) && 4 * lanes <= p->target->vector_bytes;
  if (is_periodic(&body->domain, allows_strides))
    return 0;
  /* Each new loop has a scalar remainder. */
  int vectors = (mz_has_masks(d->nest, body, p->target) ? 16 : 8) * lanes;
  return vectors > PAYS_TO_FOLD ? vectors : PAYS_TO_FOLD;
}

/* Any regeneration folds guards; this decides whether that alone is worth it. */
static void fold_guards(planner *p) {
  draft *d = &p->draft;
  group all = mz_group_all(d);
  int depth = mz_group_depth(d, &all);
  for (int body = 0; body < all.count; body++) {
    if (!d->nest->bodies[body].is_guarded || mz_draft_depth(d, body) < depth)
      continue;
    if (p->decision->changes) {
      p->decision->changes |= MZ_FOLDED_GUARDS;
      return;
    }
    least_sizes least = {0};
    least.extent[depth - 1] = weigh_folding(p, body);
    if (least.extent[depth - 1] == 0)
      return;
    if (mz_require_extents(p, body, &least, true)) {
      p->decision->changes |= MZ_FOLDED_GUARDS;
      return;
    }
  }
}

mz_status mz_plan_auto(mz_plan *plan, mz_decision *decision, const mz_nest *nest,
                       const mz_target *target) {
  *plan = (mz_plan){0};
  *decision = (mz_decision){.recipe.kind = MZ_RECIPE_KEEP};
  mz_matrix_init(&decision->large_enough, 1 + nest->parameters);
  planner p = {.target = target, .decision = decision, .attempts_left = MAX_ATTEMPTS};
  mz_draft_init(&p.draft, nest);
  p.draft.max_buffer_bytes = MAX_AUTO_BUFFER_BYTES;
  group all = mz_group_all(&p.draft);
  plan_sequence(&p, &all, 0);
  fold_guards(&p);

  mz_verdict verdict = {MZ_ACCEPTED, 0, 0, -1};
  if (decision->changes)
    mz_draft_finish(plan, &verdict, &p.draft, NULL);
  if (verdict.kind != MZ_ACCEPTED)
    decision->changes = 0;
  mz_draft_clear(&p.draft);
  return p.draft.status;
}
