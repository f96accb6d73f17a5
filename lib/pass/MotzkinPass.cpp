#include "MotzkinPass.h"
#include "LoopHints.h"
#include "Remarks.h"
#include "Splice.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/Module.h"

using namespace llvm;

namespace motzkin {

struct MotzkinPass::Run {
  FunctionAnalysisManager &FAM;
  std::vector<std::unique_ptr<NestCopy>> Nests;
};

bool MotzkinPass::wasInlinedAfterDecline(const Loop &L) {
  const MDNode *ID = getAnyLoopID(L);
  if (!IsInDefaultPipeline || !ID)
    return false;
  // Inlining keeps a loop's identifier, unless that holds a location, which then gains a caller.
  const auto *Start = ID->getNumOperands() > 1 ? dyn_cast<DILocation>(ID->getOperand(1)) : nullptr;
  if (Start && Start->getInlinedAt())
    return Seen.count({Start->getScope(), Start->getLine(), Start->getColumn()});
  const Function *F = L.getHeader()->getParent();
  auto [Entry, IsNew] =
      Start ? Seen.try_emplace({Start->getScope(), Start->getLine(), Start->getColumn()}, F)
            : Seen.try_emplace({ID, 0, 0}, F);
  return Entry->second != F;
}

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
  if (isRewritten(L) || wasInlinedAfterDecline(L))
    return;
  if (IsOpen || getRecipeText(L))
    if (tryNest(L, State, IsOpen))
      return;
  for (Loop *Inner : L)
    visit(*Inner, State, IsOpen);
}

bool MotzkinPass::tryNest(Loop &L, Run &State, bool &IsOpen) {
  if (Report)
    printHeading(*Report, L);
  Request Wanted{Default, false, Report};
  Error BadPragma = readPragma(L, Wanted);
  Expected<Rewritten> Result =
      BadPragma ? Expected<Rewritten>(std::move(BadPragma)) : rewriteNest(L, Wanted, State.FAM);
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
    IsOpen &= !Why.coversInnerLoops();
  });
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
