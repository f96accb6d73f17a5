/* Puts a draft before the checker. */
#ifndef MOTZKIN_PLAN_DRAFTS_LEGALITY_H
#define MOTZKIN_PLAN_DRAFTS_LEGALITY_H

#include "plan/drafts/draft.h"

/* Whether the finished schedules of a group respect the dependences within it, and leave room
 * for its scalars. */
bool mz_draft_is_legal(draft *d, const group *g);
/* Turns the draft into a plan, or refuses it for a dependence or for a scalar without room. */
void mz_draft_finish(mz_plan *plan, mz_verdict *verdict, draft *d, const mz_oracle *oracle);

#endif
