// Asks the planner for a schedule.
#ifndef MOTZKIN_PASS_SCHEDULE_PLANNING_H
#define MOTZKIN_PASS_SCHEDULE_PLANNING_H

#include "motzkin/recipe.h"
#include "pass/model/Dependences.h"

namespace motzkin {

struct Schedule {
  /// When each statement instance runs.
  Plan Levels;
  /// The recipe that was followed, or one that gives the cost model's order; it may be empty.
  std::string Steps;
  /// Set by the cost model, with the sizes at which the plan pays.
  Owned<mz_decision, mz_decision_clear> Decision;
};

llvm::Expected<Schedule> keepOrder(const NestModel &Model);
llvm::Expected<Schedule> followRecipe(const NormalNest &Nest, const NestModel &Model,
                                      const Dependences &Graph, const mz_recipe &Recipe);
/// Finding the steps costs a second plan, so it is left out unless someone reads them.
llvm::Expected<Schedule> followCostModel(const NestModel &Model, const Dependences &Graph,
                                         const mz_target &Target, bool WantsSteps);

} // namespace motzkin

#endif
