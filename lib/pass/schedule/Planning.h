// Asks the planner for a schedule, and words its answer for the programmer.
#ifndef MOTZKIN_PASS_SCHEDULE_PLANNING_H
#define MOTZKIN_PASS_SCHEDULE_PLANNING_H

#include "pass/model/NestModel.h"
#include "pass/support/Request.h"
#include "llvm/Analysis/TargetTransformInfo.h"

namespace motzkin {

struct Choice {
  Plan Schedule;
  Tree Loops;
  /// The recipe that was followed, or one that gives the cost model's order; it may be empty.
  std::string Steps;
  /// Set by the cost model, with the sizes at which the plan pays.
  Owned<mz_decision, mz_decision_clear> Decision;
};

llvm::Expected<Choice> chooseLoops(NestModel &Model, const Request &Wanted,
                                   const llvm::TargetTransformInfo &TTI);

/// What was done, for the remark.
std::string summarize(const Choice &Chosen, bool MadeVectors);

std::string toText(const mz_recipe &Recipe);

} // namespace motzkin

#endif
