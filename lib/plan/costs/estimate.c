#include "plan/costs/estimate.h"

enum {
  CALL_CYCLES = 40,
  ARRAY_CYCLES = 6,
  PACKING_CYCLES = 40,
  HEAP_CYCLES = 2000,
  PASS_CYCLES = 8,
  STRIDE_CYCLES = 4
};

double mz_overlap(double issue, double traffic) {
  return mz_greater(issue, traffic) + 0.2 * mz_lesser(issue, traffic);
}

double mz_entry_cost(const traits *x) {
  return CALL_CYCLES + ARRAY_CYCLES * x->nest->array_count + HEAP_CYCLES * x->has_work_arrays;
}

/* The further accesses across array rows that a candidate gives the other bodies of one depth. */
static int count_new_strides(const traits *x, const candidate *s, int depth) {
  for (int k = s && s->end <= depth ? s->count - 1 : -1; k >= 0; k--)
    if (s->levels[k].kind == LEVEL_LOOP) {
      int more =
          x->outer_strides[depth][s->levels[k].dimension] - x->outer_strides[depth][s->end - 1];
      return more > 0 ? more : 0;
    }
  return 0;
}

/* The group's other bodies. A candidate that moves their loops gives them passes of their own. */
static double estimate_outer_bodies(const traits *x, const candidate *s, const extents *mean) {
  double cycles = 0, points = 1;
  for (int depth = 1; depth <= x->depth; depth++) {
    points *= mean->at[depth - 1];
    if (x->outer_instructions[depth] == 0)
      continue;
    double issue = (double)x->outer_instructions[depth] / x->m->options.issue_width /
                   (depth == x->depth ? 2 : 1);
    double bytes = points * x->outer_bytes[depth], run = mean->at[depth - 1];
    bool is_apart = s && s->first < depth && s->end > depth && s->change != MZ_JAMMED;
    for (int k = 0; s && k < s->shared_levels; k++)
      run = s->levels[k].dimension == depth - 1 && s->levels[k].size > 0
                ? mz_lesser(run, s->levels[k].size)
                : run;
    cycles += points * (issue + STRIDE_CYCLES * count_new_strides(x, s, depth)) +
              (s ? PASS_CYCLES * points / run : 0) +
              (is_apart && s->shared_levels == 0 ? bytes * mz_stream_cost(x->m, bytes, false) : 0);
  }
  return cycles;
}

double mz_estimate(const traits *x, const candidate *s, const extents *sizes) {
  extents mean = mz_mean_extents(x, sizes);
  double cycles = mz_overlap(mz_estimate_issue(x, s, &mean), mz_estimate_traffic(x, s, &mean)) +
                  estimate_outer_bodies(x, s, &mean);
  return s ? cycles + mz_entry_cost(x) + (s->packed ? PACKING_CYCLES : 0) : cycles;
}
