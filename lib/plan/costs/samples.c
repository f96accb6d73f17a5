#include "plan/costs/samples.h"

static const double most_bytes = 64 << 20, most_points = 1e10;

static extents at_scale(const traits *x, double scale, double taps) {
  extents sizes = {{0}};
  for (int k = 0; k < x->depth; k++) {
    const axis *a = &x->axes[k];
    double usual = a->is_window ? taps : a->is_used ? scale : mz_lesser(scale, 32);
    sizes.at[k] =
        a->is_constant || (a->most > 0 && (double)a->most < usual) ? (double)a->most : usual;
  }
  return sizes;
}

void mz_find_samples(extents *samples, const traits *x) {
  int doublings = 4;
  for (; doublings < 24; doublings++) {
    extents next = at_scale(x, (double)(2 << doublings), 7);
    if (mz_footprint(x, &next) > 2 * most_bytes || mz_count_points(x, &next) > most_points)
      break;
  }
  int small = doublings > 7 ? 5 : doublings - 2;
  samples[0] = at_scale(x, 1 << small, 3);
  samples[1] = at_scale(x, 1 << (small + doublings) / 2, 5);
  samples[2] = at_scale(x, 1 << doublings, 7);
  /* In three dimensions, one doubling leaps from inside the last cache to beyond the limit. */
  extents between = at_scale(x, 1.5 * (1 << doublings), 7);
  if (mz_footprint(x, &samples[2]) < most_bytes / 2 && mz_count_points(x, &between) <= most_points)
    samples[2] = between;
}

bool mz_widen_windows(extents *samples, const traits *x) {
  bool has_changed = false;
  for (int k = 0; k < x->depth; k++) {
    const axis *a = &x->axes[k];
    for (int sample = 0; a->is_window && !a->is_constant && a->most == 0 && sample < SAMPLES;
         sample++) {
      samples[sample].at[k] = 32 << 2 * sample;
      has_changed = true;
    }
  }
  return has_changed;
}

double mz_score(comparison c, const extents *samples) {
  double product = 1, best = 1;
  for (int k = 0; k < SAMPLES; k++) {
    double ratio = c.ratio(c.data, &samples[k]);
    if (k == SAMPLES - 1 && ratio > 1)
      return 1;
    best = mz_lesser(best, ratio);
    product *= mz_lesser(ratio, 1) * (k == SAMPLES - 1 ? ratio : 1);
  }
  return best <= WORTH_CODE ? product : 1;
}
