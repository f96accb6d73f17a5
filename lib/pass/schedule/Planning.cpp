#include "pass/schedule/Planning.h"
#include "pass/normalize/Names.h"
#include "pass/schedule/TreeQueries.h"
#include "pass/support/Decline.h"
#include "pass/support/LoopHints.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/TimeProfiler.h"

using namespace llvm;

namespace motzkin {

/// The most instructions that the statement copies of one nest may add up to.
static constexpr uint64_t MaxGeneratedInstructions = 20000;
/// In the core's units: about a fifth of a second.
static constexpr uint64_t MaxScanWork = 200000000;

std::string toText(const mz_recipe &Recipe) {
  std::string Text(mz_recipe_print(nullptr, 0, &Recipe), '\0');
  mz_recipe_print(Text.data(), Text.size() + 1, &Recipe);
  return Text;
}

static Error explain(const mz_verdict &Verdict, NestModel &Model, const mz_recipe &Recipe) {
  std::string Quoted = "'" + toText(Recipe) + "'";
  std::string Array =
      Verdict.array < 0 ? "memory" : describeArray(Model.Polly.Nest, Model.Bases[Verdict.array]);
  switch (Verdict.kind) {
  case MZ_ACCEPTED:
    return Error::success();
  case MZ_REFUSED_DEPTH:
    return decline("TooShallow", "step " + Twine(Verdict.step + 1) + " of " + Quoted +
                                     " names a loop that is not there: the depth is " +
                                     Twine(Verdict.depth));
  case MZ_REFUSED_DEPENDENCE:
    return decline("Illegal", Quoted + " is illegal: it would reverse a dependence on " + Array);
  case MZ_REFUSED_SCALAR:
    return decline("Illegal", Quoted + " is illegal: it would interleave too many values of " +
                                  Array + "; accumulate in an array, or tile the outer loops");
  }
  llvm_unreachable("unknown verdict");
}

static Error followRecipe(Choice &Result, NestModel &Model, const mz_recipe &Recipe) {
  Result.Steps = toText(Recipe);
  if (Recipe.kind != MZ_RECIPE_STEPS)
    return check(mz_plan_keep(&Result.Schedule, &Model.getNest()), "planning it");
  if (Error E = Model.addDependences())
    return E;
  mz_verdict Verdict;
  mz_oracle Oracle = Model.getOracle();
  if (Error E =
          check(mz_plan_recipe(&Result.Schedule, &Verdict, &Model.getNest(), &Recipe, &Oracle),
                "planning it"))
    return E;
  return explain(Verdict, Model, Recipe);
}

static mz_target describeTarget(const NestModel &Model, const Request &Wanted,
                                const TargetTransformInfo &TTI) {
  using Cache = TargetTransformInfo::CacheLevel;
  int Registers = TTI.getNumberOfRegisters(TTI.getRegisterClassForType(/*Vector=*/true));
  int Bits = TTI.getRegisterBitWidth(TargetTransformInfo::RGK_FixedWidthVector).getFixedValue();
  bool HasVectors = Registers > 0 && !Model.Polly.Nest.F.hasFnAttribute(Attribute::NoImplicitFloat);
  return {HasVectors ? Bits / 8 : 0,
          Registers,
          Wanted.SmallTiles ? 1 << 10 : int(TTI.getCacheSize(Cache::L1D).value_or(32 << 10)),
          Wanted.SmallTiles ? 1 << 9 : int(TTI.getCacheSize(Cache::L2D).value_or(256 << 10)),
          Wanted.IgnoresSizes || none_of(Model.Polly.Nest.Root->getLoopsInPreorder(),
                                         [](const Loop *L) { return forbidsUnrolling(*L); }),
          Wanted.IgnoresSizes};
}

std::string summarize(const Choice &Chosen, bool MadeVectors) {
  const std::pair<unsigned, const char *> Words[] = {
      {MZ_FOLDED_GUARDS, "folded guards into bounds"},
      {MZ_SPLIT_BORDERS, "split off the borders"},
      {MZ_SPLIT_LOOP, "split a loop at its dependence"},
      {MZ_INTERCHANGED, "interchanged loops"},
      {MZ_TILED, "blocked for the cache"},
      {MZ_JAMMED, "overlapped dependent chains"},
      {MZ_REGISTER_TILED, MadeVectors ? "blocked in vector registers" : "blocked a reduction"},
      {MZ_TIME_TILED, "blocked time steps along a wavefront"}};
  SmallVector<StringRef, 4> Done;
  for (auto [Change, Word] : Words)
    if (Chosen.Decision.changes & Change)
      Done.push_back(Word);
  return Chosen.Steps + (Chosen.Steps.empty() || Done.empty() ? "" : "; ") + join(Done, ", ");
}

/// The steps describe the statements that changed. Pasted, they must suit the others too.
static std::string findSteps(const mz_decision &Decision, NestModel &Model) {
  Plan Trial;
  mz_verdict Verdict;
  if (Decision.recipe.kind == MZ_RECIPE_AUTO ||
      mz_plan_recipe(&Trial, &Verdict, &Model.getNest(), &Decision.recipe, nullptr) != MZ_OK ||
      Verdict.kind != MZ_ACCEPTED)
    return {};
  return toText(Decision.recipe);
}

static Error followCostModel(Choice &Result, NestModel &Model, const Request &Wanted,
                             const TargetTransformInfo &TTI) {
  if (Wanted.IgnoresSizes || mz_plan_may_gain(&Model.getNest())) {
    if (Error E = Model.addDependences())
      return E;
    mz_target Target = describeTarget(Model, Wanted, TTI);
    if (Error E = check(mz_plan_auto(&Result.Schedule, &Result.Decision, &Model.getNest(), &Target),
                        "planning it"))
      return E;
  }
  if (!Result.Decision.changes)
    return noGain();
  if (Wanted.Report || OptimizationRemarkEmitter::allowExtraAnalysis(Model.Polly.Nest.F, "motzkin"))
    Result.Steps = findSteps(Result.Decision, Model);
  return Error::success();
}

static uint64_t countInstructions(const mz_node *Node, const NestModel &Model,
                                  const mz_plan &Plan) {
  uint64_t Count = 0;
  for (; Node; Node = Node->next) {
    Count = SaturatingMultiplyAdd<uint64_t>(countInstructions(Node->body, Model, Plan),
                                            countCopies(*Node, Plan), Count);
    Count = SaturatingAdd(Count, countInstructions(Node->otherwise, Model, Plan));
    if (Node->kind != MZ_NODE_CALL)
      continue;
    const polly::ScopStmt &Stmt = *Model.Statements[Plan.bodies[Node->statement]].Polly;
    if (Stmt.isBlockStmt())
      Count = SaturatingAdd<uint64_t>(Count, Stmt.getInstructions().size());
    else
      for (const BasicBlock *Block : Stmt.getRegion()->blocks())
        Count = SaturatingAdd<uint64_t>(Count, Block->size());
  }
  return Count;
}

Expected<Choice> chooseLoops(NestModel &Model, const Request &Wanted,
                             const TargetTransformInfo &TTI) {
  Choice Result;
  if (Error E = Wanted.Recipe.kind == MZ_RECIPE_AUTO ? followCostModel(Result, Model, Wanted, TTI)
                                                     : followRecipe(Result, Model, Wanted.Recipe))
    return E;
  TimeTraceScope Scope("MotzkinScan");
  const mz_plan &Plan = Result.Schedule;
  // Separated copies give way to guards before the nest is declined.
  for (int MaxCalls : {32 + 6 * Plan.count, 1}) {
    mz_scan_options Options{MaxScanWork, MaxCalls};
    Result.Loops = Tree();
    mz_status Status = mz_scan(&Result.Loops, Plan.statements, Plan.count, nullptr, &Options);
    if (Status == MZ_LIMIT && MaxCalls > 1)
      continue;
    if (Error E = check(Status, "generating its loops"))
      return E;
    if (countInstructions(Result.Loops.root, Model, Plan) <= MaxGeneratedInstructions)
      return Result;
  }
  return overBudget("the size of the generated code");
}

} // namespace motzkin
