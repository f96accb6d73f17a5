#include "plan/drafts/legality.h"
#include "plan/check/check.h"
#include "plan/drafts/distance.h"
#include "plan/drafts/export.h"

#include <stdlib.h>

static bool scalars_fit(draft *d, const group *g) {
  int64_t bytes = 0;
  for (int array = 0; array < d->nest->array_count; array++) {
    if (d->nest->arrays[array].private_depth == 0 || !mz_group_uses(d, g, array))
      continue;
    int64_t size = mz_lay_out_cells(d, array).size;
    bytes += size > 1 ? size * d->nest->arrays[array].element_size : 0;
    if (size == 0 || bytes > d->max_buffer_bytes)
      return false;
  }
  return true;
}

bool mz_draft_is_legal(draft *d, const group *g) {
  mz_nest within = *d->nest;
  mz_dependence *kept = calloc((size_t)within.dependence_count + 1, sizeof *kept);
  if (!kept)
    mz_draft_fail(d, MZ_NO_MEMORY);
  within.dependences = kept;
  within.dependence_count = 0;
  for (int k = 0; kept && k < d->nest->dependence_count; k++)
    if (mz_dependence_is_within(&d->nest->dependences[k], g))
      kept[within.dependence_count++] = d->nest->dependences[k];

  mz_plan plan;
  mz_verdict verdict = {MZ_REFUSED_SCALAR, 0, 0, -1};
  mz_draft_export(&plan, d, NULL);
  if (d->status == MZ_OK && scalars_fit(d, g))
    mz_draft_fail(d, mz_plan_check_order(&verdict, &plan, &within, NULL));
  mz_plan_clear(&plan);
  free(kept);
  return d->status == MZ_OK && verdict.kind == MZ_ACCEPTED;
}

void mz_draft_finish(mz_plan *plan, mz_verdict *verdict, draft *d, const mz_oracle *oracle) {
  *plan = (mz_plan){0};
  if (d->status != MZ_OK)
    return;
  cell_layout *layouts = calloc((size_t)d->nest->array_count + 1, sizeof *layouts);
  if (!layouts) {
    mz_draft_fail(d, MZ_NO_MEMORY);
    return;
  }
  int64_t bytes = 0;
  int without_room = -1;
  for (int array = 0; array < d->nest->array_count && without_room < 0; array++) {
    layouts[array] = mz_lay_out_cells(d, array);
    if (layouts[array].size > 1)
      bytes += layouts[array].size * d->nest->arrays[array].element_size;
    if (layouts[array].size == 0 || bytes > d->max_buffer_bytes)
      without_room = array;
  }
  mz_draft_export(plan, d, without_room < 0 ? layouts : NULL);
  free(layouts);
  if (d->status != MZ_OK)
    return;
  mz_draft_fail(
      d, (without_room < 0 ? mz_plan_check : mz_plan_check_order)(verdict, plan, d->nest, oracle));
  /* A dependence is the better reason, since no tile size mends it. */
  if (without_room >= 0 && verdict->kind == MZ_ACCEPTED)
    *verdict = (mz_verdict){MZ_REFUSED_SCALAR, 0, 0, without_room};
}
