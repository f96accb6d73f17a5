/* The sizes from which an estimate is a gain, as a least extent for each loop and a least product
 * of them. */
#include "plan/search/planner.h"

#include <string.h>

enum { MAX_JOINT_VARIABLES = 5, MAX_ROUNDS = 40, LOOKAHEAD = 4, THIN = 16, WIDEST_WINDOW = 512 };

/* Loops whose extents differ by a constant share a variable. */
typedef struct {
  const traits *x;
  comparison c;
  int count, variable[MZ_MAX_DEPTH]; /* of each dimension, or -1 for a constant */
  unsigned counted;
  extents usual; /* a gain */
  double least[MZ_MAX_DEPTH], work;
} region;

static double step_up(double extent) { return mz_round_up(extent * 1.3); }
static double step_down(double extent) { return (double)(int64_t)(extent / 1.3); }

static void find_variables(region *r, planner *p) {
  const axis *axes = mz_bounded_axes(p, r->x->number);
  for (int k = 0; k < r->x->depth; k++) {
    form span = mz_axis_span(&p->draft, &axes[k]);
    r->variable[k] = axes[k].is_constant ? -1 : r->count;
    for (int earlier = 0; earlier < k && r->variable[k] == r->count && axes[k].has_span;
         earlier++) {
      form other = mz_axis_span(&p->draft, &axes[earlier]);
      if (r->variable[earlier] >= 0 && axes[earlier].has_span &&
          axes[earlier].is_window == axes[k].is_window &&
          memcmp(span.at + 1, other.at + 1, MAX_PARAMETERS * sizeof *span.at) == 0)
        r->variable[k] = r->variable[earlier];
    }
    r->count += r->variable[k] == r->count;
    r->counted |= r->variable[k] >= 0 && axes[k].has_span && axes[k].is_used ? 1U << k : 0;
  }
}

/* The variables in `thin` are at their least. The others are at `scale`, or with 0 as usual. */
static extents place(const region *r, unsigned thin, double scale) {
  extents sizes = r->usual;
  for (int k = 0; k < r->x->depth; k++) {
    int v = r->variable[k];
    if (v < 0)
      continue;
    bool is_scaled = scale > 0 && (r->counted >> k & 1);
    sizes.at[k] =
        thin >> v & 1
            ? r->least[v]
            : mz_greater(r->least[v],
                         is_scaled ? mz_lesser(scale, thin ? scale : sizes.at[k]) : sizes.at[k]);
  }
  return sizes;
}

static double count_work(const region *r, const extents *sizes) {
  double work = 1;
  for (int k = 0; k < r->x->depth; k++)
    work *= r->counted >> k & 1 ? sizes->at[k] : 1;
  return work;
}

/* The estimate is least sure of thin shapes, so those must seem to gain more. */
static double ratio_at(const region *r, extents sizes) {
  bool is_thin = false;
  for (int k = 0; k < r->x->depth; k++)
    is_thin |= (r->c.inner >> k & 1) && sizes.at[k] < THIN && sizes.at[k] < r->usual.at[k] &&
               !r->x->axes[k].is_window;
  return r->c.ratio(r->c.data, &sizes) * (is_thin ? 1.25 : 1);
}

static void find_least_work(region *r) {
  double scale = 1;
  for (int k = 0; k < r->x->depth; k++)
    scale = mz_greater(scale, r->counted >> k & 1 ? r->usual.at[k] : 1);
  while (scale > 1 && ratio_at(r, place(r, 0, step_down(scale))) <= WORTH_RUNNING)
    scale = step_down(scale);
  extents smallest = place(r, 0, scale);
  r->work = count_work(r, &smallest);
}

/* The least sizes of the other variables that make up for the thin ones. */
static extents make_up(const region *r, unsigned thin) {
  extents sizes = place(r, thin, 1);
  double scale = 1;
  while (count_work(r, &sizes) < r->work && scale < 1e9) {
    scale = step_up(scale);
    sizes = place(r, thin, scale);
  }
  return sizes;
}

/* Sizes that fail the test of the work cannot lose. */
static double ratio_if_run(const region *r, extents sizes) {
  return count_work(r, &sizes) >= r->work ? ratio_at(r, sizes) : 0;
}

static double ratio_beside_usual(const region *r, unsigned thin) {
  extents usual = place(r, thin, 0);
  return ratio_if_run(r, count_work(r, &usual) >= r->work ? usual : make_up(r, thin));
}

static double worst_ratio(const region *r, unsigned thin) {
  return mz_greater(ratio_beside_usual(r, thin), ratio_if_run(r, make_up(r, thin)));
}

static double usual_of(const region *r, int variable) {
  double usual = 1e9;
  for (int k = 0; k < r->x->depth; k++)
    usual = r->variable[k] == variable ? mz_lesser(usual, r->usual.at[k]) : usual;
  return usual;
}

static void find_least_alone(region *r) {
  for (int v = 0; v < r->count; v++) {
    double least = usual_of(r, v);
    while (least > 1) {
      r->least[v] = step_down(least);
      if (ratio_beside_usual(r, 1U << v) > WORTH_RUNNING)
        break;
      least = r->least[v];
    }
    r->least[v] = least;
  }
}

/* How much a step up of one variable lowers the ratio. It looks some steps ahead, since the ratio
 * may rise until a vector is full. */
static double find_slope(region *r, unsigned thin, int variable, double ratio) {
  double before = r->least[variable], slope = -1e9;
  for (int steps = 1; steps <= LOOKAHEAD; steps++) {
    r->least[variable] = step_up(r->least[variable]);
    if (steps == 1 || steps == LOOKAHEAD)
      slope = mz_greater(slope, (ratio - worst_ratio(r, thin)) / steps);
  }
  r->least[variable] = before;
  return slope;
}

/* Raises the one of some thin variables that helps most. Returns false if they need not or cannot
 * rise. */
static bool raise_one(region *r, unsigned thin) {
  int best = -1;
  double ratio = worst_ratio(r, thin), steepest = 0;
  for (int v = 0; v < r->count && ratio > WORTH_RUNNING; v++) {
    if (!(thin >> v & 1) || r->least[v] >= usual_of(r, v))
      continue;
    /* Programs seldom have the smallest extents, so those are the cheapest to give up. */
    double slope = find_slope(r, thin, v, ratio);
    slope = slope > 0 ? slope / (THIN / 4.0 + r->least[v]) : slope;
    if (best < 0 || slope > steepest)
      best = v, steepest = slope;
  }
  if (best >= 0)
    r->least[best] = mz_lesser(step_up(r->least[best]), usual_of(r, best));
  return best >= 0;
}

static int find_widest(const region *r, int window) {
  extents sizes = r->usual;
  for (int width = (int)sizes.at[window]; width < WIDEST_WINDOW && r->variable[window] >= 0;
       width *= 2) {
    sizes.at[window] = 2.0 * width;
    if (ratio_at(r, sizes) > 1)
      return width;
  }
  return 0;
}

least_extents mz_find_least_extents(planner *p, const traits *x, comparison c,
                                    const extents *samples) {
  least_extents least = {0};
  if (p->target->ignores_sizes || p->machine.options.is_forced)
    return least;
  int sample = SAMPLES - 1;
  while (sample > 0 && c.ratio(c.data, &samples[sample]) > WORTH_RUNNING)
    sample--;
  region r = {.x = x, .c = c, .usual = samples[sample]};
  find_variables(&r, p);
  for (int v = 0; v < r.count; v++)
    r.least[v] = 1;
  find_least_work(&r);
  find_least_alone(&r);
  unsigned all = (1U << r.count) - 1;
  for (unsigned thin = all; thin > 0; thin = r.count > MAX_JOINT_VARIABLES ? 0 : thin - 1)
    for (int round = 0; round < MAX_ROUNDS && raise_one(&r, thin);)
      round++;

  /* The work of one variable is a matter of its extent. */
  unsigned varying = 0;
  for (int k = 0; k < x->depth; k++)
    varying |= r.counted >> k & 1 ? 1U << r.variable[k] : 0;
  extents smallest = place(&r, all, 0);
  for (int v = 0; v < r.count; v++)
    while (varying == 1U << v && count_work(&r, &smallest) < r.work) {
      r.least[v] += mz_round_up(r.least[v] / 16);
      smallest = place(&r, all, 0);
    }
  for (int k = 0; k < x->depth; k++)
    if (r.variable[k] >= 0 && smallest.at[k] > 1)
      (x->axes[k].tied && (x->axes[k].is_window || !x->has_cut_window) ? least.run
                                                                       : least.extent)[k] =
          (int)mz_lesser(smallest.at[k], 1 << 30);
  for (int k = 0; k < x->depth; k++)
    least.most[k] = x->axes[k].is_window && !x->axes[k].follows ? find_widest(&r, k) : 0;
  if (count_work(&r, &smallest) < r.work) {
    least.counted = r.counted;
    least.work = r.work;
  }
  return least;
}
