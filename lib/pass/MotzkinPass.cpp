#include "pass/MotzkinPass.h"
#include "pass/Remarks.h"
#include "pass/splice/Splice.h"
#include "pass/support/LoopHints.h"
#include "llvm/IR/Module.h"

using namespace llvm;

namespace motzkin {

struct MotzkinPass::Run {
  FunctionAnalysisManager &FAM;
  std::vector<std::unique_ptr<NestCopy>> Nests;
};

static Error readPragma(const Loop &L, Request &Wanted) {
  std::optional<StringRef> Text = getRecipeText(L);
  Wanted.FromPragma = Text.has_value();
  mz_recipe_error Fault;
  if (Text && mz_recipe_parse(&Wanted.Recipe, &Fault, Text->data(), Text->size()) != MZ_OK) {
    Wanted.Recipe.kind = MZ_RECIPE_STEPS;
    return decline("BadRecipe", "its recipe '" + *Text + "' is not valid: " + Fault.message);
  }
  return Error::success();
}

static void printHeading(raw_ostream &OS, const Loop &L) {
  OS << "nest in '" << L.getHeader()->getParent()->getName() << "' at ";
  if (DebugLoc Start = L.getStartLoc())
    OS << "line " << Start.getLine();
  else
    L.getHeader()->printAsOperand(OS, false);
  OS << ":\n";
}

void MotzkinPass::visit(Loop &L, Run &State, bool IsOpen) {
  if (isRewritten(L))
    return;
  if (Declined.contains(L))
    return Declined.insert(L); // for the callers of this function in turn
  if (IsOpen || getRecipeText(L))
    if (tryNest(L, State, IsOpen))
      return;
  for (Loop *Inner : L)
    visit(*Inner, State, IsOpen);
}

bool MotzkinPass::tryNest(Loop &L, Run &State, bool &IsOpen) {
  raw_ostream *Report = Default.Report;
  if (Report)
    printHeading(*Report, L);
  Request Wanted = Default;
  Error Obstacle = readPragma(L, Wanted);
  // A rewritten loop would stop the nests that inline it from being modelled.
  bool Waits = IsInDefaultPipeline && !Wanted.FromPragma && Wanted.Recipe.kind == MZ_RECIPE_KEEP &&
               mayBecomeInnerLoop(L);
  if (!Obstacle && Waits)
    Obstacle = decline("Inlined", "it is left for the loop nests that inline its function");
  Expected<Rewritten> Result =
      Obstacle ? Expected<Rewritten>(std::move(Obstacle)) : rewriteNest(L, Wanted, State.FAM);
  if (Result) {
    if (!Report) {
      remarkRewritten(L, *Result);
      State.Nests.push_back(std::move(Result->Nest));
    }
    return true;
  }
  handleAllErrors(Result.takeError(), [&](const Decline &Why) {
    if (Report)
      *Report << "  left as it was: " << describe(L, Why) << "\n";
    else
      remarkDeclined(L, Why,
                     Wanted.FromPragma && Wanted.Recipe.kind != MZ_RECIPE_OFF && !Why.isChoice());
    IsOpen &= !Why.coversInnerLoops() && Default.Recipe.kind != MZ_RECIPE_OFF;
  });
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

  Run State{FAM, {}};
  for (Loop *Root : reverse(LI))
    visit(*Root, State, true);
  bool Changed = !State.Nests.empty();
  if (Changed)
    spliceNests(State.Nests, IsInDefaultPipeline);
  State.Nests.clear();

  // Work on the copies declares intrinsics.
  for (Function &Added :
       make_early_inc_range(make_range(std::next(LastDeclared->getIterator()), M.end())))
    if (Added.isDeclaration() && Added.use_empty())
      Added.eraseFromParent();
  return Changed ? PreservedAnalyses::none() : PreservedAnalyses::all();
}

} // namespace motzkin
