// Asks the planner for a schedule, and words its answer for the programmer.
#ifndef MOTZKIN_PASS_PLANNING_H
#define MOTZKIN_PASS_PLANNING_H

#include "NestModel.h"
#include "Request.h"
#include "llvm/Analysis/TargetTransformInfo.h"

namespace motzkin {

struct Choice {
  Plan Schedule;
  Tree Loops;
  /// What was done, as a recipe where one expresses it.
  std::string Summary;
  /// Set by the cost model, with the sizes at which the plan pays.
  Owned<mz_decision, mz_decision_clear> Decision;
};

llvm::Expected<Choice> chooseLoops(NestModel &Model, const Request &Wanted,
                                   const llvm::TargetTransformInfo &TTI);

std::string toText(const mz_recipe &Recipe);

} // namespace motzkin

#endif
