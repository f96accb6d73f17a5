#include "fme/projection/challenger.h"

#include "fme/cone/generators.h"
#include "fme/lp/interior.h"

/* A smaller group is eliminated sooner than it is copied and scaled. */
enum { FEW_ENTRIES = 100 };
/* Up to this many kept variables, a shadow has few faces for each of its vertices. */
enum { FEW_KEPT = 4 };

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

static fme_status list_generators(fme_challenger *c, fme_ctx *ctx) {
  bool started;
  FME_TRY(
      fme_shadow_start_listed(&started, &c->shadow, &c->group->inequalities, c->first_kept, ctx));
  c->phase = started ? FME_REFINING : FME_FINDING_INTERIOR;
  c->pruning &= !started;
  if (c->shadow.done)
    c->rival.state = FME_RIVAL_WON;
  return FME_OK;
}

/* Substituting hidden equations may split the group, so it then starts anew. */
static fme_status find_interior(fme_challenger *c, fme_ctx *ctx) {
  fme_rows *rows = &c->group->inequalities;
  FME_TRY(fme_find_interior(&c->interior, &c->empty, &c->group->equations, rows, ctx));
  c->phase = FME_REFINING;
  if (c->empty || c->group->equations.count > 0) {
    c->rival.state = FME_RIVAL_WON;
    return FME_OK;
  }
  return c->projecting ? fme_shadow_start_growing(&c->shadow, rows, c->first_kept, ctx) : FME_OK;
}

/* Starting the elimination anew pays only if many rows are gone. */
static fme_status prune(fme_challenger *c, fme_ctx *ctx) {
  fme_clarkson *clarkson = &c->clarkson;
  uint64_t before = ctx->work;
  FME_TRY(clarkson->needed
              ? fme_clarkson_step(clarkson, ctx)
              : fme_clarkson_start(clarkson, &c->group->inequalities, c->interior.entries, ctx));
  c->pruning_work += ctx->work - before;
  c->pruning = !clarkson->done;
  if (c->pruning)
    return FME_OK;
  if (c->is_final || ctx->method == FME_METHOD_HULL || clarkson->dropped > clarkson->count / 4)
    c->rival.state = FME_RIVAL_WON;
  else if (!c->projecting)
    c->rival.state = FME_RIVAL_RETIRED;
  return FME_OK;
}

/* The rival gets most of the work where it mostly wins: where few variables are kept or the most
 * are eliminated, and where the double description has not minimised a system soon. */
static double share_of(const fme_challenger *c) {
  slong gone = c->first_kept - 1, kept = c->group->inequalities.width - c->first_kept;
  if (c->is_final)
    return c->rival.work < 4000000 ? 1 : 4;
  if (!c->projecting || gone < 2)
    return 0.25;
  return kept <= FEW_KEPT || kept <= gone ? 6 : 0.5;
}

static fme_status step(fme_rival *rival) {
  fme_challenger *c = (fme_challenger *)rival;
  rival->share = share_of(c);
  if (c->phase == FME_LISTING)
    return list_generators(c, rival->ctx);
  if (c->phase == FME_FINDING_INTERIOR)
    return find_interior(c, rival->ctx);
  if (!c->projecting || (c->pruning && c->pruning_work < rival->work / 4))
    return prune(c, rival->ctx);
  FME_TRY(fme_shadow_step(&c->shadow, rival->ctx));
  if (c->shadow.done)
    rival->state = FME_RIVAL_WON;
  return FME_OK;
}

fme_status fme_challenger_init(fme_challenger *challenger, fme_elimination *job,
                               const fme_group *group) {
  fme_challenger *c = challenger;
  const fme_rows *rows = &group->inequalities;
  FME_TRY(fme_group_new(job, rows->width));
  c->group = job->pending;
  job->pending = c->group->next;
  memcpy(c->group->variables, group->variables, rows->width * sizeof *group->variables);
  c->first_kept = first_kept_column(job, group);
  c->projecting = !job->all_levels && c->first_kept > 1;
  c->is_final = !job->all_levels && !c->projecting;
  c->pruning = !c->projecting || has_many_rows(group);
  c->phase =
      c->projecting && job->ctx->method == FME_METHOD_AUTO ? FME_LISTING : FME_FINDING_INTERIOR;
  c->interior.width = rows->width;
  c->rival = (fme_rival){.step = step, .ctx = job->ctx};
  c->rival.share = share_of(c);
  /* All levels are much more work than the first, so only a long wait suggests many useless rows. */
  c->rival.head_start = (job->all_levels ? 20000000 : 200000) + 20 * rows->count * rows->width;
  return fme_rows_append_all(&c->group->inequalities, rows, job->ctx);
}

void fme_challenger_clear(fme_challenger *challenger, fme_ctx *ctx) {
  fme_shadow_clear(&challenger->shadow, ctx);
  fme_clarkson_clear(&challenger->clarkson, ctx);
  fme_rows_clear(&challenger->interior, ctx);
  if (challenger->group)
    fme_group_free(challenger->group, ctx);
}

static fme_status record_shadow(fme_challenger *c, fme_elimination *job) {
  fme_group *group = c->group;
  fme_dd *hull = &c->shadow.hull;
  memmove(group->variables + 1, group->variables + c->first_kept,
          (hull->lines.width - 1) * sizeof *group->variables);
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
  group->pruned = c->clarkson.done;
  if (group->pruned)
    fme_rows_filter(&group->inequalities, c->clarkson.needed, job->ctx);
  if (group->pruned && c->is_final)
    return fme_record_last(job, group, &group->inequalities);
  group->next = job->pending;
  job->pending = group;
  c->group = NULL;
  return FME_OK;
}
