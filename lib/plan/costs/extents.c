/* How many points some extents hold. */
#include "plan/costs/estimate.h"

/* Two loops that share a bound cover about half of their square, and three a fifth of their cube.
 */
extents mz_mean_extents(const traits *x, const extents *sizes) {
  extents mean = *sizes;
  for (int k = 0; k < x->depth; k++)
    if (x->axes[k].tied && !x->has_cut_window && x->axes[k].is_long)
      mean.at[k] = mz_greater(1, 0.6 * mean.at[k]);
  /* A window is no wider than the image that cuts it. */
  for (int k = 0; k < x->depth; k++)
    for (int other = 0; x->axes[k].is_window && other < x->depth; other++)
      mean.at[k] = x->axes[k].tied >> other & 1
                       ? mz_lesser(mean.at[k], mz_greater(1, 0.7 * sizes->at[other]))
                       : mean.at[k];
  return mean;
}

double mz_count_points(const traits *x, const extents *sizes) {
  double points = 1;
  for (int k = 0; k < x->depth; k++)
    points *= sizes->at[k];
  return points;
}
