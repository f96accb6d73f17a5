#include "pass/schedule/Planning.h"
#include "pass/normalize/Names.h"
#include "pass/schedule/Summary.h"
#include "pass/support/Decline.h"
#include "llvm/Support/FormatVariadic.h"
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
  if (Error E = check(mz_plan_keep(&Result.Choice.plan, &Model.getMatrices()), "planning it"))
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
  if (Error E = check(
          mz_plan_recipe(&Result.Choice.plan, &Verdict, &Graph.getMatrices(), &Recipe, &Oracle),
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

static void describeCandidate(const mz_candidate *Candidate, void *Data) {
  std::string Steps =
      Candidate->recipe.kind == MZ_RECIPE_STEPS ? toText(Candidate->recipe) + "; " : "";
  const char *Fate = Candidate->fate == MZ_CANDIDATE_CHOSEN    ? "chosen"
                     : Candidate->fate == MZ_CANDIDATE_ILLEGAL ? "ruled out"
                                                               : "passed over";
  static_cast<std::vector<std::string> *>(Data)->push_back(formatv(
      "candidate for statement {0}, {1}: {2}{3}: {4:F2} cycles per iteration, against {5:F2} for "
      "the original",
      Candidate->body + 1, Fate, Steps, describeChanges(Candidate->changes, /*MadeVectors=*/true),
      Candidate->cycles, Candidate->original_cycles));
}

Expected<Schedule> followCostModel(const NestModel &Model, const Dependences &Graph,
                                   const Machine &Target, bool WantsSteps,
                                   std::vector<std::string> *Weighed) {
  TimeTraceScope Scope("MotzkinPlan");
  Schedule Result;
  mz_auto_options Options = Target.Options;
  Options.hints = Model.getHints();
  Options.report = Weighed ? describeCandidate : nullptr;
  Options.report_data = Weighed;
  if (Error E =
          check(mz_plan_choose(&Result.Choice, &Graph.getMatrices(), &Target.Registers, &Options),
                "planning it"))
    return E;
  if (!Result.Choice.decision.changes)
    return noGain();
  if (WantsSteps)
    Result.Steps = findSteps(Result.Choice.decision, Graph);
  return Result;
}

void Schedule::join() {
  for (const mz_plan *Part : {&Choice.plan, &Choice.copies}) {
    append_range(Statements, ArrayRef(Part->statements, Part->count));
    append_range(Bodies, ArrayRef(Part->bodies, Part->count));
  }
  Levels = {int(Statements.size()), Statements.data(), Bodies.data(), Choice.plan.cell_count,
            Choice.plan.cells};
}

} // namespace motzkin
