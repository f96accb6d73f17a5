/* Room for private scalars. Iterations that a schedule interleaves need a cell each. */
#ifndef MOTZKIN_PLAN_DRAFTS_CELLS_H
#define MOTZKIN_PLAN_DRAFTS_CELLS_H

#include "plan/drafts/draft.h"

typedef struct {
  int64_t size; /* 1 if iterations do not interleave, and 0 if no bounded buffer will do */
  form index;   /* the same for each body that uses the scalar */
} cell_layout;

cell_layout mz_lay_out_cells(draft *d, int array);

bool mz_body_uses(const mz_body *body, int array);
bool mz_group_uses(const draft *d, const group *g, int array);

#endif
