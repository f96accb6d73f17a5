// Asks the scanner for the loops of a plan.
#ifndef MOTZKIN_PASS_SCHEDULE_SCANNING_H
#define MOTZKIN_PASS_SCHEDULE_SCANNING_H

#include "pass/model/NestModel.h"

namespace motzkin {

/// Declines if the statements' copies would exceed the budget for code.
llvm::Expected<Tree> scanLoops(const NestModel &Model, const mz_plan &Plan);

} // namespace motzkin

#endif
