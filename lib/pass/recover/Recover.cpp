#include "pass/recover/Recover.h"
#include "pass/isolate/LoopForm.h"
#include "pass/isolate/Simplifier.h"
#include "pass/recover/LoopSurgery.h"
#include "pass/recover/MemoryCalls.h"
#include "pass/recover/Steps.h"
#include "pass/support/Decline.h"
#include "pass/support/Markers.h"
#include "llvm/Support/TimeProfiler.h"

using namespace llvm;

namespace motzkin {

/// Steps that copy loops may not make the nest larger than this.
static constexpr unsigned MaxInstructions = 4000, MaxLoops = 48;

static constexpr unsigned MaxRepeats = 4;

static Expected<std::unique_ptr<Survey>> survey(Function &F, CopyAnalyses &Analyses) {
  Expected<Loop *> Root = findLoops(F, Analyses.DT, Analyses.LI);
  if (!Root)
    return Root.takeError();
  if (F.getInstructionCount() > 2 * MaxInstructions ||
      (*Root)->getLoopsInPreorder().size() > MaxLoops)
    return overBudget("its number of statements");
  return std::make_unique<Survey>(**Root, Analyses.LI, Analyses.DT);
}

Expected<Recovery> recover(const NestCopy &Copy, CopyAnalyses &Analyses, const Request &Wanted,
                           Strides Which, bool RemovesTiles) {
  TimeTraceScope Scope("MotzkinRecover");
  Function &F = *Copy.Copy;
  simplifyCopy(F);
  if (F.getArg(Copy.Inputs.size())->use_empty())
    return decline(Reason::Exit, "the loop never ends");
  expandMemoryCalls(F);

  IRBuilder<> Builder(F.getEntryBlock().getTerminator());
  CallInst *Start = createMarker(Builder, Marker::Start);

  if (Copy.Loops.size() > 1)
    wrapInLoop(F, Copy.getResults());
  Recovery Result;
  bool IsAuto = Wanted.isAuto(), MayUnroll = Wanted.Recipe.kind != MZ_RECIPE_STEPS;
  bool Keeps = Wanted.Recipe.kind == MZ_RECIPE_KEEP;
  struct Step {
    /// It is repeated for as long as it changes something, up to this often.
    unsigned Runs;
    std::function<bool(Survey &)> Run;
  };
  const Step Steps[] = {
      {1, roundRealBounds},
      {MayUnroll,
       [&](Survey &Nest) { return forwardSwappedCells(Nest, Analyses.Aliases, *Start); }},
      {MayUnroll, unrollPeriods},
      {1, assumeEqualLengths},
      {IsAuto, flattenChoices},
      {IsAuto ? MaxRepeats : 0, splitCollapsedLoop},
      {Keeps ? 0 : MaxRepeats, [&](Survey &Nest) { return mapLocalArray(Nest, Copy); }},
      {IsAuto && RemovesTiles, removeTiles},
      {1, assumePowersOfTwo},
      {Which == Strides::Any ? 0U : 2U,
       [&](Survey &Nest) { return assumeStrides(Nest, Which) && (Result.AssumesStrides = true); }},
      {1, sinkDataGuards}};

  std::unique_ptr<Survey> Nest;
  for (const auto &[Runs, Run] : Steps)
    for (unsigned Done = 0; Done < Runs; ++Done) {
      if (!Nest)
        if (Error E = survey(F, Analyses).moveInto(Nest))
          return E;
      if (!Run(*Nest))
        break;
      Nest.reset();
      simplifyCopy(F, /*PropagatesConstants=*/true);
      if (F.getArg(Copy.Inputs.size())->use_empty())
        return decline(Reason::Exit, "the loop never ends");
      wrapInLoop(F, Copy.getResults());
    }
  Start->eraseFromParent();
  return Result;
}

} // namespace motzkin
