#include "fme/projection/challenger.h"

#include "fme/cone/generators.h"
#include "fme/lp/interior.h"

/* A smaller group is eliminated sooner than it is copied and scaled. */
enum { FEW_ENTRIES = 100 };
/* Up to this many kept variables, a shadow has few faces for each of its vertices. */
enum { FEW_KEPT = 4 };
/* Clarkson's method on more combinations than this would take minutes. */
enum { MOST_COMBINATIONS = 200000 };

static slong first_kept_column(const fme_elimination *job, const fme_group *group) {
  slong column = 1;
  while (column < group->inequalities.width && group->variables[column] <= job->eliminated)
    column++;
  return column;
}

static bool has_many_rows(const fme_group *group) {
  return !group->pruned && group->inequalities.count > 4 * group->inequalities.width;
}

bool fme_is_worth_challenging(const fme_elimination *job, const fme_group *group) {
  const fme_rows *rows = &group->inequalities;
  if (job->ctx->method == FME_METHOD_HULL)
    return !job->all_levels || !group->pruned;
  return job->ctx->method == FME_METHOD_AUTO && rows->count * rows->width >= FEW_ENTRIES &&
         fme_can_race(job->ctx) && (!job->all_levels || has_many_rows(group));
}

static slong kept_count(const fme_challenger *c) {
  return c->group->inequalities.width - c->first_kept;
}

static void enter_phase(fme_challenger *c, fme_challenger_phase phase) {
  const fme_rows *rows = &c->group->inequalities;
  uint64_t rank = FLINT_MIN(rows->count, rows->width);
  c->phase = phase;
  c->rival.next_cost = phase == FME_FINDING_INTERIOR ? rank * rank * rows->width / 4 : 0;
}

static fme_status list_generators(fme_challenger *c, fme_ctx *ctx) {
  bool started;
  FME_TRY(
      fme_shadow_start_listed(&started, &c->shadow, &c->group->inequalities, c->first_kept, ctx));
  enter_phase(c, started ? FME_REFINING : FME_FINDING_INTERIOR);
  c->pruning &= !started;
  if (c->shadow.done)
    c->rival.state = FME_RIVAL_WON;
  return FME_OK;
}

/* Substituting hidden equations may split the group, so it then starts anew. */
static fme_status find_interior(fme_challenger *c, fme_ctx *ctx) {
  fme_rows *rows = &c->group->inequalities;
  FME_TRY(fme_find_interior(&c->interior, &c->empty, &c->group->equations, rows, ctx));
  enter_phase(c, FME_REFINING);
  if (c->empty || c->group->equations.count > 0) {
    c->rival.state = FME_RIVAL_WON;
    return FME_OK;
  }
  if (c->pruning)
    FME_TRY(fme_rows_append_all(&c->steps.level, rows, ctx));
  return c->projecting ? fme_shadow_start_growing(&c->shadow, rows, c->first_kept, ctx) : FME_OK;
}

/* At a minimal level: wins if that is the last, or if the elimination would gain much by starting
 * again from the first. */
static fme_status leave_level(fme_challenger *c, fme_ctx *ctx) {
  const fme_rows *level = &c->steps.level;
  bool all_levels = c->job->all_levels;
  fme_step step = all_levels ? (fme_step){0} : fme_next_step(c->job, c->group, level);
  c->reached_last = !all_levels && step.column == 0;
  c->restarts = c->steps.steps == 0 && (ctx->method == FME_METHOD_HULL ||
                                        4 * level->count < 3 * c->group->inequalities.count);
  c->pruning = !all_levels && !c->favours_hull && step.lower * step.upper <= MOST_COMBINATIONS;
  if (c->reached_last || c->restarts)
    c->rival.state = FME_RIVAL_WON;
  else if (c->pruning)
    return fme_pruned_steps_combine(&c->steps, step.column, ctx);
  else if (!c->projecting)
    c->rival.state = FME_RIVAL_RETIRED;
  return FME_OK;
}

static fme_status prune(fme_challenger *c, fme_ctx *ctx) {
  uint64_t before = ctx->work;
  FME_TRY(c->steps.minimal ? leave_level(c, ctx)
                           : fme_pruned_steps_prune(&c->steps, c->interior.entries, ctx));
  c->pruning_work += ctx->work - before;
  return FME_OK;
}

static bool is_nearly_simplex(const fme_rows *rows) { return rows->count <= rows->width + 1; }

/* An incumbent that wins mostly does so soon, so the rival's share grows with the work done. It
 * grows furthest where the rival mostly wins in the end, and starts there if that is all but
 * sure. */
static double share_of(const fme_challenger *c) {
  double growth = (double)c->rival.work / 5e6;
  if (c->job->all_levels)
    return 0.25;
  if (c->first_kept == 1)
    return FLINT_MIN(4, 1 + growth);
  if (!c->favours_hull)
    return FLINT_MIN(1, 0.25 + growth);
  if (kept_count(c) <= 2 || is_nearly_simplex(&c->group->inequalities))
    return 12;
  return FLINT_MIN(12, (kept_count(c) <= FEW_KEPT ? 1 : 0.25) + growth);
}

static fme_status step(fme_rival *rival) {
  fme_challenger *c = (fme_challenger *)rival;
  rival->share = share_of(c);
  if (c->phase == FME_LISTING)
    return list_generators(c, rival->ctx);
  if (c->phase == FME_FINDING_INTERIOR)
    return find_interior(c, rival->ctx);
  double pruning_share = c->favours_hull ? 0.25 : kept_count(c) < c->first_kept ? 0.5 : 0.875;
  if (!c->projecting ||
      (c->pruning && (double)c->pruning_work < pruning_share * (double)rival->work))
    return prune(c, rival->ctx);
  FME_TRY(fme_shadow_step(&c->shadow, rival->ctx));
  if (c->shadow.done)
    rival->state = FME_RIVAL_WON;
  return FME_OK;
}

/* The hull is likely to win where few variables are kept. With more, it needs most of them to go
 * and the elimination to swell, or else the group to be nearly a simplex. */
static void choose_methods(fme_challenger *c, const fme_group *group) {
  const fme_rows *rows = &c->group->inequalities;
  slong gone = c->first_kept - 1, kept = kept_count(c);
  bool forced = c->job->ctx->method == FME_METHOD_HULL;
  c->projecting = !c->job->all_levels && gone > (forced ? 0 : 1);
  c->favours_hull =
      c->projecting &&
      (forced || kept <= FEW_KEPT ||
       (kept <= gone && (is_nearly_simplex(rows) ||
                         fme_step_growth(fme_next_step(c->job, c->group, rows)) > rows->count)));
  c->pruning = !c->favours_hull || (!forced && has_many_rows(group));
  enter_phase(c, c->projecting && !forced ? FME_LISTING : FME_FINDING_INTERIOR);
}

fme_status fme_challenger_init(fme_challenger *challenger, fme_elimination *job,
                               const fme_group *group) {
  fme_challenger *c = challenger;
  const fme_rows *rows = &group->inequalities;
  FME_TRY(fme_group_new(job, rows->width));
  c->group = job->pending;
  job->pending = c->group->next;
  memcpy(c->group->variables, group->variables, rows->width * sizeof *group->variables);
  FME_TRY(fme_rows_append_all(&c->group->inequalities, rows, job->ctx));
  c->job = job;
  c->first_kept = first_kept_column(job, group);
  c->interior.width = c->steps.level.width = rows->width;
  c->rival = (fme_rival){.step = step, .ctx = job->ctx};
  choose_methods(c, group);
  c->rival.share = share_of(c);
  /* All levels are far more work than the first, so only a long wait suggests redundant rows. */
  c->rival.head_start = job->all_levels ? 20000000 : c->favours_hull ? 200000 : 1200000;
  c->rival.head_start += 20 * rows->count * rows->width;
  return FME_OK;
}

void fme_challenger_clear(fme_challenger *challenger, fme_ctx *ctx) {
  fme_shadow_clear(&challenger->shadow, ctx);
  fme_pruned_steps_clear(&challenger->steps, ctx);
  fme_rows_clear(&challenger->interior, ctx);
  if (challenger->group)
    fme_group_free(challenger->group, ctx);
}

static fme_status record_shadow(fme_challenger *c, fme_elimination *job) {
  fme_group *group = c->group;
  fme_dd *hull = &c->shadow.hull;
  memmove(group->variables + 1, group->variables + c->first_kept,
          kept_count(c) * sizeof *group->variables);
  FME_TRY(fme_reduce_by_lines(&hull->cone.rays, &hull->lines, job->ctx));
  fme_rows_swap(&group->equations, &hull->lines);
  FME_TRY(fme_record_equations(job, group));
  return fme_record_last(job, group, &hull->cone.rays);
}

fme_status fme_challenger_apply(fme_challenger *challenger, fme_elimination *job) {
  fme_challenger *c = challenger;
  fme_group *group = c->group;
  job->empty = c->empty || c->shadow.empty;
  if (job->empty)
    return FME_OK;
  if (c->shadow.done)
    return record_shadow(c, job);
  if (c->reached_last)
    return fme_record_last(job, group, &c->steps.level);
  group->pruned = c->restarts;
  if (c->restarts)
    fme_rows_swap(&group->inequalities, &c->steps.level);
  group->next = job->pending;
  job->pending = group;
  c->group = NULL;
  return FME_OK;
}
