#include "pass/schedule/Planning.h"
#include "pass/normalize/Names.h"
#include "pass/support/Decline.h"
#include "llvm/Support/TimeProfiler.h"

using namespace llvm;

namespace motzkin {

static std::string toText(const mz_recipe &Recipe) {
  std::string Text(mz_recipe_print(nullptr, 0, &Recipe), '\0');
  mz_recipe_print(Text.data(), Text.size() + 1, &Recipe);
  return Text;
}

static Error explain(const mz_verdict &Verdict, const NormalNest &Nest, const NestModel &Model,
                     const mz_recipe &Recipe) {
  std::string Quoted = "'" + toText(Recipe) + "'";
  std::string Array =
      Verdict.array < 0 ? "memory" : describeArray(Nest, Model.getBases()[Verdict.array]);
  switch (Verdict.kind) {
  case MZ_ACCEPTED:
    return Error::success();
  case MZ_REFUSED_DEPTH:
    return decline(Reason::TooShallow, "step " + Twine(Verdict.step + 1) + " of " + Quoted +
                                           " names a loop that is not there: the depth is " +
                                           Twine(Verdict.depth));
  case MZ_REFUSED_DEPENDENCE:
    return decline(Reason::Illegal,
                   Quoted + " is illegal: it would reverse a dependence on " + Array);
  case MZ_REFUSED_SCALAR:
    return decline(Reason::Illegal,
                   Quoted + " is illegal: it would interleave too many values of " + Array +
                       "; accumulate in an array, or tile the outer loops");
  }
  llvm_unreachable("unknown verdict");
}

Expected<Schedule> keepOrder(const NestModel &Model) {
  Schedule Result;
  Result.Steps = "keep";
  if (Error E = check(mz_plan_keep(&Result.Levels, &Model.getMatrices()), "planning it"))
    return E;
  return Result;
}

Expected<Schedule> followRecipe(const NormalNest &Nest, const NestModel &Model,
                                const Dependences &Graph, const mz_recipe &Recipe) {
  TimeTraceScope Scope("MotzkinPlan");
  Schedule Result;
  Result.Steps = toText(Recipe);
  mz_verdict Verdict;
  mz_oracle Oracle = Graph.getOracle();
  if (Error E =
          check(mz_plan_recipe(&Result.Levels, &Verdict, &Graph.getMatrices(), &Recipe, &Oracle),
                "planning it"))
    return E;
  if (Error E = explain(Verdict, Nest, Model, Recipe))
    return E;
  return Result;
}

/// The steps describe the statements that changed. Pasted, they must suit the others too.
static std::string findSteps(const mz_decision &Decision, const Dependences &Graph) {
  Plan Trial;
  mz_verdict Verdict;
  if (Decision.recipe.kind == MZ_RECIPE_AUTO ||
      mz_plan_recipe(&Trial, &Verdict, &Graph.getMatrices(), &Decision.recipe, nullptr) != MZ_OK ||
      Verdict.kind != MZ_ACCEPTED)
    return {};
  return toText(Decision.recipe);
}

Expected<Schedule> followCostModel(const NestModel &Model, const Dependences &Graph,
                                   const mz_target &Target, bool WantsSteps) {
  TimeTraceScope Scope("MotzkinPlan");
  Schedule Result;
  if (Error E = check(mz_plan_auto_with_hints(&Result.Levels, &Result.Decision,
                                              &Graph.getMatrices(), &Target, Model.getHints()),
                      "planning it"))
    return E;
  if (!Result.Decision.changes)
    return noGain();
  if (WantsSteps)
    Result.Steps = findSteps(Result.Decision, Graph);
  return Result;
}

} // namespace motzkin
