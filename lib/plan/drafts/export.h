/* From a draft to the statements that the scanner takes. */
#ifndef MOTZKIN_PLAN_DRAFTS_EXPORT_H
#define MOTZKIN_PLAN_DRAFTS_EXPORT_H

#include "plan/drafts/cells.h"

/* Makes the plan, unchecked. `layouts` has one for each array, or is NULL if no scalar needs a
 * buffer. */
void mz_draft_export(mz_plan *plan, draft *d, const cell_layout *layouts);

/* One body that is not split, and has no buffers. */
void mz_draft_export_body(mz_statement *statement, draft *d, int body);

#endif
