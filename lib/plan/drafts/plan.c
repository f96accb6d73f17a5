/* A finished plan. */
#include "motzkin/plan.h"

#include <stdlib.h>

void mz_plan_clear(mz_plan *plan) {
  for (int k = 0; k < plan->count; k++) {
    mz_set_clear(&plan->statements[k].domain);
    mz_schedule_clear(&plan->statements[k].schedule);
  }
  for (int k = 0; k < plan->cell_count; k++)
    mz_matrix_clear(&plan->cells[k].index);
  free(plan->statements);
  free(plan->bodies);
  free(plan->cells);
  *plan = (mz_plan){0};
}

void mz_decision_clear(mz_decision *decision) { mz_matrix_clear(&decision->large_enough); }

void mz_choice_clear(mz_choice *choice) {
  mz_plan_clear(&choice->plan);
  mz_plan_clear(&choice->copies);
  mz_decision_clear(&choice->decision);
  mz_matrix_clear(&choice->extents);
  for (int k = 0; k < choice->packing_count; k++)
    mz_matrix_clear(&choice->packings[k].bounds);
  free(choice->packings);
  *choice = (mz_choice){0};
}
