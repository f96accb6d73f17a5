/* What all parts of the search share. */
#include "plan/search/planner.h"

#include <stdlib.h>
#include <string.h>

bool mz_examine(traits *x, planner *p, const group *g, int body) {
  if (!p->axes[body]) {
    p->axes[body] = calloc(1, sizeof **p->axes);
    if (!p->axes[body]) {
      mz_draft_fail(&p->draft, MZ_NO_MEMORY);
      return false;
    }
    mz_examine_axes(p->axes[body], &p->draft, body, mz_hints_of(&p->machine, body).is_recurrence,
                    p->target->ignores_sizes);
  }
  mz_find_traits(x, &p->machine, &p->draft, g, body, p->axes[body]);
  return p->draft.status == MZ_OK;
}

int mz_deepest_body(const draft *d, const group *g) {
  int k = 0;
  while (mz_draft_depth(d, g->bodies[k]) < mz_group_depth(d, g))
    k++;
  return g->bodies[k];
}

const axis *mz_bounded_axes(planner *p, int body) {
  mz_bound_axes(p->axes[body], &p->draft, body);
  return p->axes[body]->at;
}

void mz_record(planner *p, unsigned change, const mz_recipe *recipe) {
  mz_decision *decision = &p->choice->decision;
  bool agrees = recipe && (decision->recipe.kind == MZ_RECIPE_KEEP ||
                           memcmp(&decision->recipe, recipe, sizeof *recipe) == 0);
  if (!agrees)
    decision->recipe.kind = MZ_RECIPE_AUTO;
  else
    decision->recipe = *recipe;
  decision->changes |= change;
}

mz_candidate mz_group_candidate(unsigned change, bool pays, bool is_chosen) {
  mz_fate if_not_chosen = pays ? MZ_CANDIDATE_ILLEGAL : MZ_CANDIDATE_SLOWER;
  return (mz_candidate){.changes = change,
                        .recipe.kind = MZ_RECIPE_AUTO,
                        .fate = is_chosen ? MZ_CANDIDATE_CHOSEN : if_not_chosen};
}

void mz_report(const planner *p, const traits *x, mz_candidate weighed, comparison c,
               const extents *sizes) {
  if (!p->machine.options.report)
    return;
  extents mean = mz_mean_extents(x, sizes);
  weighed.body = x->number;
  weighed.original_cycles = mz_estimate(x, NULL, sizes) / mz_count_points(x, &mean);
  weighed.cycles = weighed.original_cycles * c.ratio(c.data, sizes);
  p->machine.options.report(&weighed, p->machine.options.report_data);
}
