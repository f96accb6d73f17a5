#include "pass/Rewrite.h"
#include "pass/Dump.h"
#include "pass/Report.h"
#include "pass/isolate/Screen.h"
#include "pass/schedule/Profitability.h"
#include "pass/schedule/Scanning.h"
#include "pass/schedule/Summary.h"
#include "pass/schedule/Target.h"
#include "pass/support/Decline.h"
#include "llvm/Analysis/OptimizationRemarkEmitter.h"

using namespace llvm;

namespace motzkin {

static Expected<Schedule> schedule(const NormalNest &Nest, const IndexSets &Sets,
                                   const NestModel &Model, const Request &Wanted,
                                   const TargetTransformInfo &TTI, const Dumper &Dump) {
  bool Keeps = Wanted.Recipe.kind == MZ_RECIPE_KEEP;
  if (Keeps && !Dump.shows(Phase::Dependences))
    return keepOrder(Model);
  if (Wanted.isAuto() && !Wanted.IgnoresSizes && !mz_plan_may_gain(&Model.getMatrices()))
    return noGain();

  std::unique_ptr<Dependences> Graph;
  Error Failure = Dependences::find(Model, Sets).moveInto(Graph);
  if (Graph)
    Dump.dependences(Nest, Model, *Graph);
  if (Keeps) {
    consumeError(std::move(Failure));
    return keepOrder(Model);
  }
  if (Failure)
    return Failure;

  if (!Wanted.isAuto())
    return followRecipe(Nest, Model, *Graph, Wanted.Recipe);
  return followCostModel(*Graph, describeTarget(Nest, Wanted, TTI),
                         Wanted.Report ||
                             OptimizationRemarkEmitter::allowExtraAnalysis(Nest.F, "motzkin"));
}

/// From the normal form to the generated code and its summary.
static Expected<std::pair<GeneratedCode, std::string>> regenerate(const NormalNest &Nest,
                                                                  const Request &Wanted,
                                                                  const TargetTransformInfo &TTI,
                                                                  const Dumper &Dump) {
  if (Error E = screenOverlaps(Nest))
    return E;
  if (Wanted.weighsGain() && !mayGain(Nest))
    return noGain();

  std::unique_ptr<PollyModel> Statements;
  std::unique_ptr<IndexSets> Sets;
  std::unique_ptr<NestModel> Model;
  if (Error E = PollyModel::build(Nest).moveInto(Statements))
    return E;
  if (Error E = IndexSets::build(Nest).moveInto(Sets))
    return E;
  if (Error E = NestModel::build(Nest, *Sets, Statements->getStatements()).moveInto(Model))
    return E;
  Dump.model(Nest, *Model);

  // If a delinearisation's conditions are unsatisfiable we retry with flat subscripts, so where
  // that is likely they come before the plan. Otherwise they wait, since most nests get no plan.
  bool PlansFirst = Wanted.isAuto() && !Wanted.Report && !Nest.HasDoubtfulShape;
  Preconditions Conditions;
  if (!PlansFirst)
    if (Error E = findPreconditions(Nest, *Sets, *Statements).moveInto(Conditions))
      return E;

  if (Error E = loadFlint(Nest.F.getContext()))
    return E;
  if (Wanted.Report)
    printModel(*Wanted.Report, Nest, *Model);
  Schedule Chosen;
  if (Error E = schedule(Nest, *Sets, *Model, Wanted, TTI, Dump).moveInto(Chosen))
    return E;
  Dump.plan(Nest, *Model, Chosen);

  Tree Loops;
  if (Error E = scanLoops(*Model, Chosen.Levels).moveInto(Loops))
    return E;
  Dump.loops(Nest, *Model, Chosen, Loops);

  if (PlansFirst)
    if (Error E = findPreconditions(Nest, *Sets, *Statements).moveInto(Conditions))
      return E;
  Dump.check(Nest, Conditions, Chosen);

  GeneratedCode Code{};
  if (Error E =
          generateCode(Nest, *Statements, *Sets, *Model, Conditions, Chosen, Loops, Wanted, TTI)
              .moveInto(Code))
    return E;
  if (Wanted.weighsGain() && (Chosen.Decision.changes & MZ_REGISTER_TILED) && !Code.HasVectors)
    return noGain();

  std::string Summary = summarize(Chosen, Code.HasVectors);
  if (Wanted.Report && Summary != "keep")
    printLoops(*Wanted.Report, "loops after " + Summary, Nest, *Model, Chosen.Levels, Loops);
  return std::pair(Code, Summary);
}

Expected<Outcome> FunctionRewriter::rewriteAs(Reading How, Loop &Root, const Request &Wanted) {
  Dumper Dump(Root, Wanted);
  std::unique_ptr<NestCopy> Copy;
  if (Error E = NestCopy::create(Root, FAM.getResult<LoopAnalysis>(F)).moveInto(Copy))
    return E;
  Dump.copy(*Copy);

  CopyAnalyses Analyses(*Copy, FAM.getResult<AAManager>(F),
                        FAM.getResult<TargetLibraryAnalysis>(F));
  Expected<NormalNest> Nest = normalize(*Copy, Analyses, How, Wanted.Recipe.kind == MZ_RECIPE_KEEP);
  if (!Nest)
    return Nest.takeError();
  Dump.normalized(*Nest);

  auto Result = regenerate(*Nest, Wanted, FAM.getResult<TargetIRAnalysis>(F), Dump);
  if (!Result)
    return Result.takeError();
  auto &[Code, Summary] = *Result;
  finishCode(*Nest, Code);
  Dump.newIR(*Copy);

  if (!Wanted.Report)
    Rewritten.push_back({std::move(Copy), Code});
  return Outcome{std::move(Summary), Code.Fallback != nullptr};
}

Expected<Outcome> FunctionRewriter::rewrite(Loop &Root, const Request &Wanted) {
  if (Error E = screen(Root, Wanted, FAM.getResult<LoopAnalysis>(F),
                       FAM.getResult<TargetLibraryAnalysis>(F)))
    return E;
  Decline Why(Reason::Internal, "", {});
  for (Reading How : {Reading::Likely, Reading::Flat}) {
    Expected<Outcome> Result = rewriteAs(How, Root, Wanted);
    if (Result)
      return Result;
    Why = takeDecline(Result.takeError());
    if (Why.Kind != Reason::NeverValid)
      break;
  }
  return make_error<Decline>(Why);
}

bool FunctionRewriter::splice(bool Outline) {
  std::vector<RewrittenNest> Nests = std::exchange(Rewritten, {});
  if (!Nests.empty())
    spliceNests(Nests, Outline);
  return !Nests.empty();
}

} // namespace motzkin
