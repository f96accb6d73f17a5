#include "fme/lp/guide.h"

/* Each inequality is loosened by its own small amount, so that no vertex is degenerate. */
static const double perturbation = 1e-10;
static const double least_pivot = 1e-10, least_gain = 1e-14, least_violation = 1e-12;

static double *vector_at(const fme_guide *g, slong k) { return g->frame + k * g->rows->width; }

static double noise(slong i) { return 1 + (double)(fme_mix(i + 1) >> 40) / (1 << 24); }

static double slack_of(const fme_guide *g, slong i) {
  return fme_scaled_dot(g->rows, i, g->frame) + (i < g->equations ? 0 : perturbation * noise(i));
}

static double height_of(const fme_guide *g, slong k) {
  return fme_doubles_height(vector_at(g, k), g->rows->width);
}

static void evaluate(fme_guide *g, slong row, fme_ctx *ctx) {
  g->values[0] = slack_of(g, row);
  for (slong k = 1; k < g->rows->width; k++)
    g->values[k] = fme_scaled_dot(g->rows, row, vector_at(g, k));
  ctx->work += g->rows->width * (2 + fme_scaled_length(g->rows, row) / 4);
}

static fme_status exchange(fme_guide *g, slong row, slong slot, fme_ctx *ctx) {
  fme_frame_exchange(g->frame, g->values, slot, g->rows->width, ctx);
  if (g->slots[slot] >= 0)
    g->basic[g->slots[slot]] = false;
  g->slots[slot] = row;
  g->basic[row] = true;
  g->age++;
  return fme_charge(ctx, 20);
}

/* The free slot on which the evaluated row is largest, or 0. */
static slong free_slot(const fme_guide *g) {
  slong best = 0;
  for (slong k = 1; k < g->rows->width; k++)
    if (g->slots[k] < 0 && fme_abs(g->values[k]) > (best ? fme_abs(g->values[best]) : 0))
      best = k;
  return best && fme_abs(g->values[best]) > least_pivot * height_of(g, best) ? best : 0;
}

/* Computes the frame anew from the basic rows, which removes the errors of its updates. */
static fme_status refresh(fme_guide *g, fme_ctx *ctx) {
  fme_frame_set_identity(g->frame, g->rows->width);
  for (slong k = 0; k < g->rows->width; k++)
    g->slots[k] = FME_SLOT_FREE;
  for (slong i = 0; i < g->rows->count; i++) {
    if (!g->basic[i] && i >= g->equations)
      continue;
    g->basic[i] = false;
    evaluate(g, i, ctx);
    slong slot = free_slot(g);
    if (slot)
      FME_TRY(exchange(g, i, slot, ctx));
  }
  g->age = 0;
  g->feasible = false;
  return FME_OK;
}

fme_status fme_guide_start(fme_guide *guide, const fme_scaled *rows, slong equations,
                           fme_ctx *ctx) {
  slong width = rows->width;
  guide->rows = rows;
  guide->equations = equations;
  FME_RESERVE(guide->slots, width, ctx);
  FME_RESERVE(guide->basic, rows->count, ctx);
  FME_RESERVE(guide->frame, (width + 3) * width + 2 * rows->count, ctx);
  guide->objective = vector_at(guide, width);
  guide->costs = guide->objective + width;
  guide->values = guide->costs + width;
  guide->slacks = guide->values + width;
  guide->rates = guide->slacks + rows->count;
  memset(guide->basic, 0, rows->count);
  return refresh(guide, ctx);
}

void fme_guide_clear(fme_guide *guide, fme_ctx *ctx) {
  fme_free(guide->slots, ctx);
  fme_free(guide->basic, ctx);
  fme_free(guide->frame, ctx);
  *guide = (fme_guide){0};
}

/* Also sets the slacks. */
static slong most_violated(fme_guide *g, fme_ctx *ctx) {
  double deepest = -least_violation * height_of(g, 0);
  slong worst = -1;
  for (slong i = g->equations; i < g->rows->count; i++) {
    g->slacks[i] = g->basic[i] ? 0 : slack_of(g, i);
    if (g->slacks[i] < deepest) {
      deepest = g->slacks[i];
      worst = i;
    }
  }
  ctx->work += g->rows->count * (2 + fme_scaled_dot_work(g->rows));
  return worst;
}

static slong cheapest_slot(const fme_guide *g) {
  slong best = 0;
  for (slong k = 1; k < g->rows->width; k++)
    if (g->slots[k] >= g->equations && g->values[k] > 0 &&
        (!best || g->costs[k] * g->values[best] < g->costs[best] * g->values[k]) &&
        g->values[k] > least_pivot * height_of(g, k))
      best = k;
  return best;
}

static slong most_pivots(const fme_guide *g) { return 200 + 50 * g->rows->width; }

/* The dual simplex, on costs of its own. */
static fme_status make_feasible(fme_guide *g, fme_ctx *ctx) {
  for (slong k = 1; k < g->rows->width; k++)
    g->costs[k] = g->slots[k] < 0 ? 0 : noise(k);
  for (slong pivots = most_pivots(g); pivots > 0; pivots--) {
    g->last_row = most_violated(g, ctx);
    g->feasible = g->last_row < 0;
    if (g->feasible)
      break;
    evaluate(g, g->last_row, ctx);
    slong fresh = free_slot(g), slot = fresh ? fresh : cheapest_slot(g);
    if (slot == 0)
      break;
    double ratio = g->costs[slot] / g->values[slot];
    fme_doubles_add(g->costs, -ratio, g->values, g->rows->width);
    g->costs[slot] = fresh ? noise(slot) : ratio;
    FME_TRY(exchange(g, g->last_row, slot, ctx));
  }
  return FME_OK;
}

/* A free slot, or else the steepest edge, or 0. */
static slong steepest_slot(fme_guide *g, fme_ctx *ctx) {
  slong width = g->rows->width, best = 0;
  double steepest = 0;
  for (slong k = 1; k < width; k++) {
    if (g->slots[k] >= 0 && g->slots[k] < g->equations)
      continue;
    const double *direction = vector_at(g, k);
    double cost = g->costs[k] = fme_doubles_dot(g->objective, direction, width);
    ctx->work += 3 + width / 3;
    if (g->slots[k] == FME_SLOT_FREE)
      return k;
    if (cost >= 0 || g->slots[k] < 0)
      continue;
    double slope = cost * cost / fme_doubles_dot(direction, direction, width);
    if (slope > steepest && slope > least_gain * least_gain) {
      steepest = slope;
      best = k;
    }
  }
  return best;
}

/* Harris's ratio test: of the rows that block the direction about first, the largest pivot. */
static slong blocking_row(fme_guide *g, slong slot, fme_ctx *ctx) {
  const double *direction = vector_at(g, slot);
  double small = least_pivot * height_of(g, slot), step = 1e300;
  slong best = -1;
  for (slong i = g->equations; i < g->rows->count; i++) {
    double rate = g->rates[i] = g->basic[i] ? 0 : fme_scaled_dot(g->rows, i, direction);
    if (rate < -small && g->slacks[i] + least_violation < -rate * step)
      step = (g->slacks[i] + least_violation) / -rate;
  }
  for (slong i = g->equations; i < g->rows->count; i++)
    if (g->rates[i] < (best < 0 ? -small : g->rates[best]) && g->slacks[i] <= -g->rates[i] * step)
      best = i;
  ctx->work += g->rows->count * (3 + fme_scaled_dot_work(g->rows));
  return best;
}

static slong blocking_either_way(fme_guide *g, slong slot, fme_ctx *ctx) {
  bool level = fme_abs(g->costs[slot]) <= least_gain * height_of(g, slot);
  if (g->costs[slot] > 0)
    fme_doubles_scale(vector_at(g, slot), -1, g->rows->width);
  slong row = blocking_row(g, slot, ctx);
  if (row >= 0 || !level)
    return row;
  fme_doubles_scale(vector_at(g, slot), -1, g->rows->width);
  row = blocking_row(g, slot, ctx);
  g->slots[slot] = row < 0 ? FME_SLOT_LINE : FME_SLOT_FREE;
  return row;
}

static fme_status step_along(fme_guide *g, slong slot, slong row, fme_ctx *ctx) {
  double step = g->slacks[row] / -g->rates[row];
  fme_doubles_add(g->slacks + g->equations, step, g->rates + g->equations,
                  g->rows->count - g->equations);
  if (g->slots[slot] >= 0)
    g->slacks[g->slots[slot]] = step;
  evaluate(g, row, ctx);
  return exchange(g, row, slot, ctx);
}

fme_status fme_guide_minimize(fme_guide *guide, fme_ctx *ctx) {
  guide->last_row = -1;
  for (slong pivots = most_pivots(guide); pivots > 0; pivots--) {
    if (guide->age > 50 + 3 * guide->rows->width)
      FME_TRY(refresh(guide, ctx));
    if (!guide->feasible)
      FME_TRY(make_feasible(guide, ctx));
    slong slot = guide->feasible ? steepest_slot(guide, ctx) : 0;
    if (slot == 0)
      break;
    slong row = guide->slots[slot] < 0 ? blocking_either_way(guide, slot, ctx)
                                       : blocking_row(guide, slot, ctx);
    if (row >= 0) {
      FME_TRY(step_along(guide, slot, row, ctx));
    } else if (guide->slots[slot] != FME_SLOT_LINE) {
      guide->last_row = guide->slots[slot];
      break;
    }
  }
  return fme_charge(ctx, 0);
}
