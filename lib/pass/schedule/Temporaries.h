// Array contraction: a temporary that lives only in the nest keeps just the array rows in use.
#ifndef MOTZKIN_PASS_SCHEDULE_TEMPORARIES_H
#define MOTZKIN_PASS_SCHEDULE_TEMPORARIES_H

#include "pass/schedule/Planning.h"

namespace motzkin {

void shrinkTemporaries(Schedule &Chosen, const NormalNest &Nest, const NestModel &Model);

/// Whether the plan has room for several copies of each work array that the model makes private.
bool hasCellsForCopies(const mz_plan &Plan, const NormalNest &Nest, const NestModel &Model);

} // namespace motzkin

#endif
