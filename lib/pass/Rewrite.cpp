#include "pass/Rewrite.h"
#include "pass/Report.h"
#include "pass/codegen/CodeGeneration.h"
#include "pass/isolate/Screen.h"
#include "pass/schedule/Planning.h"
#include "pass/schedule/Profitability.h"
#include "pass/support/Decline.h"
#include "pass/support/LazyFlint.h"
#include "llvm/Support/TimeProfiler.h"

using namespace llvm;

namespace motzkin {

template <typename Work> static auto traced(StringRef Phase, Work Run) {
  TimeTraceScope Scope(Phase);
  return Run();
}

static Error loadFlint(LLVMContext &Context) {
  static const char *const Message = mz_load_flint();
  static const std::string Failure = Message ? Message : "";
  if (Failure.empty())
    return Error::success();
  Context.emitError("Motzkin cannot load FLINT: " + Failure);
  return decline("Off", "FLINT is missing");
}

static Expected<std::string> regenerate(NormalNest &Nest, const Request &Wanted,
                                        const TargetTransformInfo &TTI) {
  if (Error E = screenOverlaps(Nest))
    return E;
  bool IsChoice = Wanted.Recipe.kind == MZ_RECIPE_AUTO && !Wanted.Report;
  if (IsChoice && !Wanted.IgnoresSizes && !mayGain(Nest))
    return noGain();
  auto Polly = traced("MotzkinModel", [&] { return PollyModel::build(Nest); });
  if (!Polly)
    return Polly.takeError();
  Preconditions Conditions;
  auto FindConditions = [&] {
    return traced("MotzkinPreconditions",
                  [&] { return findPreconditions(**Polly).moveInto(Conditions); });
  };
  // A model that never holds must not give the verdict, since another reading may follow. Otherwise
  // the cost model goes first: it declines most nests, which then need no conditions.
  bool PlansFirst = IsChoice && !Nest.DoubtsRows;
  if (!PlansFirst)
    if (Error E = FindConditions())
      return E;
  if (Error E = loadFlint(Nest.F.getContext()))
    return E;
  auto Model = traced("MotzkinMatrices", [&] { return NestModel::build(**Polly); });
  if (!Model)
    return Model.takeError();
  if (Wanted.Report)
    printModel(*Wanted.Report, **Model);

  auto Chosen = traced("MotzkinPlan", [&] { return chooseLoops(**Model, Wanted, TTI); });
  if (!Chosen)
    return Chosen.takeError();
  if (Error E = PlansFirst ? FindConditions() : Error::success())
    return E;
  auto Code = traced("MotzkinEmit",
                     [&] { return generateCode(**Model, Conditions, *Chosen, Wanted, TTI); });
  if (!Code)
    return Code.takeError();
  if (IsChoice && !Wanted.IgnoresSizes && Chosen->Decision.changes & MZ_REGISTER_TILED &&
      !Code->HasVectors)
    return noGain();
  std::string Summary = summarize(*Chosen, Code->HasVectors);
  if (Wanted.Report && Summary != "keep")
    printLoops(*Wanted.Report, "loops after " + Summary, **Model, Chosen->Schedule, Chosen->Loops);
  return Summary;
}

static Expected<Rewritten> attempt(Loop &Root, const Request &Wanted, FunctionAnalysisManager &FAM,
                                   bool &GuessRows) {
  Function &F = *Root.getHeader()->getParent();
  Expected<std::unique_ptr<NestCopy>> Copy = NestCopy::create(Root, FAM.getResult<LoopAnalysis>(F));
  if (!Copy)
    return Copy.takeError();
  NormalNest Nest(**Copy, FAM.getResult<AAManager>(F), FAM.getResult<TargetLibraryAnalysis>(F));
  Error Failure = traced("MotzkinNormalize", [&] {
    return normalize(Nest, GuessRows, Wanted.Recipe.kind == MZ_RECIPE_KEEP);
  });
  GuessRows = Nest.GuessedRows;
  if (Failure)
    return Failure;
  Expected<std::string> Summary = regenerate(Nest, Wanted, FAM.getResult<TargetIRAnalysis>(F));
  if (!Summary)
    return Summary.takeError();
  finishCode(Nest);
  return Rewritten{std::move(*Copy), std::move(*Summary)};
}

static Error screen(Loop &Root, const Request &Wanted, FunctionAnalysisManager &FAM) {
  Function &F = *Root.getHeader()->getParent();
  if (Wanted.Recipe.kind == MZ_RECIPE_OFF)
    return decline("Off", "the recipe is 'off'");
  if (F.hasFnAttribute(Attribute::StrictFP))
    return decline("StrictFP", "its floating-point exceptions must keep their order");
  if (Wanted.Recipe.kind == MZ_RECIPE_AUTO && !Wanted.Report) {
    if (F.hasOptSize())
      return decline("Size", "the function is optimised for size");
    if (Root.isInnermost() && !mayHaveAffineGuard(Root, FAM.getResult<LoopAnalysis>(F)))
      return decline("NoGain", "it is a single loop with no guard to fold");
  }
  if (Error E = screenDirectives(Root, Wanted.FromPragma))
    return E;
  return screenInstructions(Root, FAM.getResult<TargetLibraryAnalysis>(F));
}

Expected<Rewritten> rewriteNest(Loop &Root, const Request &Wanted, FunctionAnalysisManager &FAM) {
  if (Error E = screen(Root, Wanted, FAM))
    return E;
  bool GuessedRows = true;
  Expected<Rewritten> Result = attempt(Root, Wanted, FAM, GuessedRows);
  if (Result || !GuessedRows)
    return Result;
  // The first reading of an array's shape may be the wrong one.
  return handleExpected(
      std::move(Result), [&] { return attempt(Root, Wanted, FAM, GuessedRows = false); },
      [](std::unique_ptr<Decline> Why) -> Error {
        return Why->isOneOf({"NeverValid"}) ? Error::success() : Error(std::move(Why));
      });
}

} // namespace motzkin
