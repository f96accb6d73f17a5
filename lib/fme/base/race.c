#include "fme/base/race.h"

static const uint64_t least_turn = 20000;

static uint64_t less(uint64_t total, uint64_t part) { return total - FLINT_MIN(total, part); }

static bool take_turn(fme_competitor *turns) {
  fme_rival *rival = (fme_rival *)turns;
  fme_ctx *ctx = rival->ctx;
  uint64_t before = ctx->work, lead = before - rival->started;
  rival->allowance += (uint64_t)(rival->share * (double)(before - rival->last_turn + 1));
  rival->last_turn = before;
  uint64_t due = less(rival->allowance, rival->work);
  ctx->rival = NULL;
  fme_set_competitor(ctx, NULL);
  while (rival->state == FME_RIVAL_RUNNING && ctx->work - before + rival->next_cost < due)
    if (rival->step(rival) != FME_OK)
      rival->state = FME_RIVAL_RETIRED;
  uint64_t spent = ctx->work - before;
  rival->work += spent;
  ctx->rival_work += spent;
  ctx->work = before;
  ctx->work_limit = less(ctx->work_limit, spent);
  ctx->next_report = less(ctx->next_report, spent);
  ctx->rival = turns;
  if (rival->state != FME_RIVAL_WON)
    turns->at =
        rival->state == FME_RIVAL_RETIRED ? UINT64_MAX : before + FLINT_MAX(least_turn, lead / 16);
  return rival->state != FME_RIVAL_WON && before <= ctx->work_limit;
}

void fme_race_begin(fme_rival *rival, fme_ctx *ctx) {
  assert(fme_can_race(ctx));
  rival->turns = (fme_competitor){ctx->work + rival->head_start, take_turn};
  rival->ctx = ctx;
  rival->started = rival->last_turn = rival->turns.at;
  rival->work_limit = ctx->work_limit;
  ctx->rival = &rival->turns;
  fme_set_competitor(ctx, ctx->competitor);
}

fme_status fme_rival_finish(fme_rival *rival) {
  while (rival->state == FME_RIVAL_RUNNING)
    FME_TRY(rival->step(rival));
  return FME_OK;
}

fme_status fme_race_end(fme_rival *rival, fme_status status) {
  fme_ctx *ctx = rival->ctx;
  ctx->rival = NULL;
  ctx->rival_work -= rival->work;
  ctx->work += rival->work;
  ctx->next_report += rival->work;
  ctx->work_limit = rival->work_limit;
  fme_set_competitor(ctx, ctx->competitor);
  if (status == FME_MEMORY_LIMIT)
    FME_TRY(fme_rival_finish(rival));
  return status == FME_OK || rival->state == FME_RIVAL_WON ? fme_charge(ctx, 0) : status;
}
