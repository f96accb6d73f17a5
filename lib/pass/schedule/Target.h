// The machine, as the cost model sees it.
#ifndef MOTZKIN_PASS_SCHEDULE_TARGET_H
#define MOTZKIN_PASS_SCHEDULE_TARGET_H

#include "motzkin/plan.h"
#include "pass/normalize/NormalNest.h"
#include "pass/support/Request.h"
#include "llvm/Analysis/TargetTransformInfo.h"

namespace motzkin {

struct Machine {
  mz_target Registers;
  mz_auto_options Options;
};

/// What the options do not say comes from LLVM's description of the target.
Machine describeTarget(const NormalNest &Nest, const Request &Wanted,
                       const llvm::TargetTransformInfo &TTI);

} // namespace motzkin

#endif
