// Asks the planner for a schedule.
#ifndef MOTZKIN_PASS_SCHEDULE_PLANNING_H
#define MOTZKIN_PASS_SCHEDULE_PLANNING_H

#include "motzkin/recipe.h"
#include "pass/model/Dependences.h"
#include "pass/schedule/Target.h"

namespace motzkin {

struct Schedule {
  /// The plan. The cost model also fills in what it did, and the sizes at which that pays.
  Owned<mz_choice, mz_choice_clear> Choice;
  /// The recipe that was followed, or one that gives the cost model's order; it may be empty.
  std::string Steps;
  /// For the base of each temporary that shrinks, the power of two at which its array rows wrap.
  llvm::DenseMap<llvm::Value *, int> RowsInUse;
  /// When each statement instance runs: a view of the plan's statements, and then of the packings'
  /// copies.
  mz_plan Levels{};

  /// Makes that view.
  void join();

private:
  std::vector<mz_statement> Statements;
  std::vector<int> Bodies;
};

llvm::Expected<Schedule> keepOrder(const NestModel &Model);
llvm::Expected<Schedule> followRecipe(const NormalNest &Nest, const NestModel &Model,
                                      const Dependences &Graph, const mz_recipe &Recipe);
/// With \p Weighed, it describes each candidate there. Finding the steps costs a second plan, so it
/// is left out unless someone reads them.
llvm::Expected<Schedule> followCostModel(const NestModel &Model, const Dependences &Graph,
                                         const Machine &Target, bool WantsSteps,
                                         std::vector<std::string> *Weighed);

} // namespace motzkin

#endif
