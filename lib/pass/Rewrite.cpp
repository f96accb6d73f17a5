#include "pass/Rewrite.h"
#include "pass/Dump.h"
#include "pass/Remarks.h"
#include "pass/Report.h"
#include "pass/assume/CheckText.h"
#include "pass/isolate/Screen.h"
#include "pass/model/Permutability.h"
#include "pass/schedule/Profitability.h"
#include "pass/schedule/Scanning.h"
#include "pass/schedule/Summary.h"
#include "pass/schedule/Target.h"
#include "pass/schedule/Temporaries.h"
#include "pass/splice/Versions.h"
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
  if (Wanted.isAuto() && !Wanted.IgnoresSizes && Nest.Source.Loops.size() == 1 &&
      !mz_plan_may_gain(&Model.getMatrices()) &&
      none_of(ArrayRef(Model.getHints(), Model.getStatements().size()), [](mz_body_hints Hints) {
        return Hints.is_interior || Hints.is_hindered || Hints.has_roots;
      }))
    return noGain();

  std::unique_ptr<Dependences> Graph;
  Error Failure = Dependences::find(Nest, Model, Sets).moveInto(Graph);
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
  if (Error E = proveUntiling(Nest, Model, *Graph))
    return E;
  bool Explains = OptimizationRemarkEmitter::allowExtraAnalysis(Nest.F, "motzkin");
  std::vector<std::string> Weighed;
  Expected<Schedule> Chosen =
      followCostModel(Model, *Graph, describeTarget(Nest, Wanted, TTI), Wanted.Report || Explains,
                      Explains ? &Weighed : nullptr);
  if (Chosen && Nest.Source.Loops.size() > 1 && !(Chosen->Choice.decision.changes & MZ_FUSED))
    return noGain();
  remarkCandidates(Nest.Source.Root, Weighed);
  if (Chosen)
    shrinkTemporaries(*Chosen, Nest, Model);
  return Chosen;
}

/// Plans with a copy of each work array for each iteration. That model replaces \p Model if its
/// plan interleaves the copies.
static std::optional<Schedule>
scheduleWithCopies(std::unique_ptr<NestModel> &Model, const NormalNest &Nest, const IndexSets &Sets,
                   const PollyModel &Statements, const Request &Wanted,
                   const TargetTransformInfo &TTI, const Dumper &Dump) {
  if (!Wanted.isAuto() || Wanted.Report || !Nest.Untiled.empty() ||
      describeTarget(Nest, Wanted, TTI).Options.max_heap_bytes == 0)
    return std::nullopt;
  std::optional<WorkArrays> Work = findWorkArrays(Nest, Sets, Statements.getStatements());
  std::unique_ptr<NestModel> Private;
  if (!Work || errorToBool(NestModel::build(Nest, Sets, Statements.getStatements(),
                                            /*SplitsBorders=*/false, &*Work)
                               .moveInto(Private)))
    return std::nullopt;
  Dump.model(Nest, *Private);
  std::optional<Schedule> Chosen =
      expectedToOptional(schedule(Nest, Sets, *Private, Wanted, TTI, Dump));
  if (!Chosen || !hasCellsForCopies(Chosen->Choice.plan, Nest, *Private))
    return std::nullopt;
  Chosen->Choice.decision.changes |= MZ_PRIVATISED;
  // A recipe would be refused.
  Chosen->Steps.clear();
  Model = std::move(Private);
  return Chosen;
}

/// From the normal form to the generated code and its summary.
static Expected<std::pair<GeneratedCode, Outcome>> regenerate(const NormalNest &Nest,
                                                              const Request &Wanted,
                                                              const TargetTransformInfo &TTI,
                                                              const Dumper &Dump) {
  if (Error E = screenOverlaps(Nest))
    return E;
  if (Wanted.weighsGain() && Nest.Source.Loops.size() == 1 && !mayGain(Nest))
    return noGain();

  std::unique_ptr<PollyModel> Statements;
  std::unique_ptr<IndexSets> Sets;
  std::unique_ptr<NestModel> Model;
  if (Error E = PollyModel::build(Nest).moveInto(Statements))
    return E;
  if (Error E = IndexSets::build(Nest).moveInto(Sets))
    return E;
  if (Error E = NestModel::build(Nest, *Sets, Statements->getStatements(), Wanted.isAuto())
                    .moveInto(Model))
    return E;
  Dump.model(Nest, *Model);

  // If a delinearisation's conditions are unsatisfiable we retry with flat subscripts, so where
  // that is likely they come before the plan. Otherwise they wait, since most nests get no plan.
  bool PlansFirst = Wanted.isAuto() && !Wanted.Report && !Nest.HasDoubtfulShape;
  Preconditions Conditions;
  if (!PlansFirst)
    if (Error E = findPreconditions(Nest, *Sets, *Statements, Wanted.isAuto()).moveInto(Conditions))
      return E;

  if (Error E = loadFlint(Nest.F.getContext()))
    return E;
  if (Wanted.Report)
    printModel(*Wanted.Report, Nest, *Model);
  Schedule Chosen;
  if (std::optional<Schedule> Own =
          scheduleWithCopies(Model, Nest, *Sets, *Statements, Wanted, TTI, Dump))
    Chosen = std::move(*Own);
  else if (Error E = schedule(Nest, *Sets, *Model, Wanted, TTI, Dump).moveInto(Chosen))
    return E;
  Chosen.join();
  Dump.plan(Nest, *Model, Chosen);

  Tree Loops;
  if (Error E = scanLoops(*Model, Chosen.Levels).moveInto(Loops))
    return E;
  Dump.loops(Nest, *Model, Chosen, Loops);

  if (PlansFirst)
    if (Error E = findPreconditions(Nest, *Sets, *Statements, Wanted.isAuto()).moveInto(Conditions))
      return E;
  Dump.check(Nest, Conditions, Chosen);

  GeneratedCode Code{};
  if (Error E =
          generateCode(Nest, *Statements, *Sets, *Model, Conditions, Chosen, Loops, Wanted, TTI)
              .moveInto(Code))
    return E;
  if (Wanted.weighsGain() && (Chosen.Choice.decision.changes & MZ_REGISTER_TILED) &&
      !Code.HasVectors)
    return noGain();

  Chosen.Choice.decision.changes |= Code.TransposesRows ? MZ_TRANSPOSED : 0;
  std::string Summary = summarize(Chosen, Code.HasVectors);
  if (Wanted.Report && Summary != "keep")
    printLoops(*Wanted.Report, "loops after " + Summary, Nest, *Model, Chosen.Levels, Loops);
  Outcome Done{Summary, Code.Fallback != nullptr, {}};
  if (Done.HasCheck && OptimizationRemarkEmitter::allowExtraAnalysis(Nest.F, "motzkin"))
    Done.Check = describe(Nest, Conditions);
  return std::pair(Code, Done);
}

struct FunctionRewriter::Job {
  ArrayRef<Loop *> Loops;
  const Request &Wanted;
  ErrorBlocks Errors;
};

struct FunctionRewriter::Version {
  RewrittenNest Nest;
  Outcome Done;
  bool AssumesStrides;
};

Expected<FunctionRewriter::Version> FunctionRewriter::rewriteAs(const Job &Task, Strides Which,
                                                                Reading How, bool RemovesTiles) {
  const Request &Wanted = Task.Wanted;
  Dumper Dump(*Task.Loops.front(), Wanted);
  std::unique_ptr<NestCopy> Copy;
  if (Error E =
          NestCopy::create(Task.Loops, FAM.getResult<LoopAnalysis>(F), Task.Errors).moveInto(Copy))
    return E;
  Dump.ir(Phase::Copy, *Copy);

  CopyAnalyses Analyses(*Copy, FAM.getResult<AAManager>(F),
                        FAM.getResult<TargetLibraryAnalysis>(F));
  Recovery Recovered;
  if (Error E = recover(*Copy, Analyses, Wanted, Which, RemovesTiles).moveInto(Recovered))
    return E;
  Dump.ir(Phase::Recovered, *Copy);

  Expected<NormalNest> Nest = normalize(*Copy, Analyses, How, Wanted);
  if (!Nest)
    return Nest.takeError();
  Dump.normalized(*Nest);

  auto Result = regenerate(*Nest, Wanted, FAM.getResult<TargetIRAnalysis>(F), Dump);
  if (!Result)
    return Result.takeError();
  auto &[Code, Done] = *Result;
  finishCode(*Nest, Code);
  Dump.ir(Phase::IR, *Copy);
  return Version{{std::move(Copy), Code}, Done, Recovered.AssumesStrides};
}

/// Tries the readings of a nest in turn, for as long as a failure may be the reading's fault.
Expected<FunctionRewriter::Version> FunctionRewriter::rewriteFor(const Job &Task, Strides Which) {
  Decline Why(Reason::Internal, "", {});
  for (bool RemovesTiles : {true, false}) {
    for (Reading How : {Reading::Likely, Reading::Flat}) {
      Expected<Version> Result = rewriteAs(Task, Which, How, RemovesTiles);
      if (Result)
        return Result;
      Why = takeDecline(Result.takeError());
      if (Why.Kind != Reason::NeverValid)
        break;
    }
    if (Why.Kind != Reason::Tiled)
      break;
  }
  return make_error<Decline>(Why);
}

Expected<Outcome> FunctionRewriter::rewrite(ArrayRef<Loop *> Loops, const Request &Wanted) {
  Job Task{Loops, Wanted, {}};
  if (Error E = screen(Loops, Wanted, FAM.getResult<LoopAnalysis>(F),
                       FAM.getResult<TargetLibraryAnalysis>(F))
                    .moveInto(Task.Errors))
    return E;
  // A recipe is followed for any strides. The cost model needs to know them.
  Expected<Version> First = rewriteFor(Task, Wanted.isAuto() ? Strides::Usual : Strides::Any);
  if (!First)
    return First.takeError();
  if (First->AssumesStrides && First->Nest.Code.Fallback && !Wanted.Report) {
    if (Expected<Version> Second = rewriteFor(Task, Strides::Second))
      appendVersion(First->Nest, Second->Nest);
    else
      consumeError(Second.takeError());
  }
  if (!Wanted.Report)
    Rewritten.push_back(std::move(First->Nest));
  return First->Done;
}

bool FunctionRewriter::splice(bool Outline, bool Profiles) {
  std::vector<RewrittenNest> Nests = std::exchange(Rewritten, {});
  if (!Nests.empty())
    spliceNests(Nests, Outline, Profiles);
  return !Nests.empty();
}

} // namespace motzkin
