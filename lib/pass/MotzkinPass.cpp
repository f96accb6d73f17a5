#include "pass/MotzkinPass.h"
#include "pass/Remarks.h"
#include "pass/Report.h"
#include "pass/support/LoopHints.h"
#include "llvm/IR/Module.h"

using namespace llvm;

namespace motzkin {

static Error readPragma(const Loop &L, Request &Wanted) {
  std::optional<StringRef> Text = getRecipeText(L);
  Wanted.FromPragma = Text.has_value();
  mz_recipe_error Fault;
  if (Text && mz_recipe_parse(&Wanted.Recipe, &Fault, Text->data(), Text->size()) != MZ_OK) {
    Wanted.Recipe.kind = MZ_RECIPE_STEPS;
    return decline(Reason::BadRecipe, "its recipe '" + *Text + "' is not valid: " + Fault.message);
  }
  return Error::success();
}

void MotzkinPass::visit(Loop &L, FunctionRewriter &Rewriter, bool IsOpen) {
  if (isRewritten(L))
    return;
  if (Declined.contains(L))
    return Declined.insert(L); // for the callers of this function in turn
  if (IsOpen || getRecipeText(L))
    if (tryNest(L, Rewriter, IsOpen))
      return;
  for (Loop *Inner : L)
    visit(*Inner, Rewriter, IsOpen);
}

bool MotzkinPass::tryNest(Loop &L, FunctionRewriter &Rewriter, bool &IsOpen) {
  raw_ostream *Report = Default.Report;
  if (Report)
    *Report << nameNest(L) << ":\n";
  Request Wanted = Default;
  Error Obstacle = readPragma(L, Wanted);
  // A rewritten loop would stop the nests that inline it from being modelled.
  bool Waits = IsInDefaultPipeline && !Wanted.FromPragma && Wanted.Recipe.kind == MZ_RECIPE_KEEP &&
               mayBecomeInnerLoop(L);
  if (!Obstacle && Waits)
    Obstacle = decline(Reason::Inlined, "it is left for the loop nests that inline its function");
  Expected<Outcome> Result =
      Obstacle ? Expected<Outcome>(std::move(Obstacle)) : Rewriter.rewrite(L, Wanted);
  if (Result) {
    if (!Report)
      remarkRewritten(L, *Result);
    return true;
  }

  Decline Why = takeDecline(Result.takeError());
  if (Report)
    *Report << "  left as it was: " << describe(L, Why) << "\n";
  else
    remarkDeclined(L, Why,
                   Wanted.FromPragma && Wanted.Recipe.kind != MZ_RECIPE_OFF && !Why.isChoice());
  IsOpen &= !Why.coversInnerLoops() && Default.Recipe.kind != MZ_RECIPE_OFF;

  if (IsInDefaultPipeline && !Waits)
    Declined.insert(L);
  return false;
}

PreservedAnalyses MotzkinPass::run(Function &F, FunctionAnalysisManager &FAM) {
  LoopInfo &LI = FAM.getResult<LoopAnalysis>(F);
  if (LI.empty())
    return PreservedAnalyses::all();
  Module &M = *F.getParent();
  Function *LastDeclared = &M.getFunctionList().back();

  FunctionRewriter Rewriter(F, FAM);
  for (Loop *Root : reverse(LI))
    visit(*Root, Rewriter, true);
  bool Changed = Rewriter.splice(/*Outline=*/IsInDefaultPipeline, Default.Profiles);

  // Work on the copies declares intrinsics.
  for (Function &Added :
       make_early_inc_range(make_range(std::next(LastDeclared->getIterator()), M.end())))
    if (Added.isDeclaration() && Added.use_empty())
      Added.eraseFromParent();
  return Changed ? PreservedAnalyses::none() : PreservedAnalyses::all();
}

} // namespace motzkin
