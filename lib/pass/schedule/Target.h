// The machine, as the cost model sees it.
#ifndef MOTZKIN_PASS_SCHEDULE_TARGET_H
#define MOTZKIN_PASS_SCHEDULE_TARGET_H

#include "motzkin/plan.h"
#include "pass/normalize/NormalNest.h"
#include "pass/support/Request.h"
#include "llvm/Analysis/TargetTransformInfo.h"

namespace motzkin {

mz_target describeTarget(const NormalNest &Nest, const Request &Wanted,
                         const llvm::TargetTransformInfo &TTI);

} // namespace motzkin

#endif
