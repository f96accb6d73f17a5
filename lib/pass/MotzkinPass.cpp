#include "pass/MotzkinPass.h"
#include "pass/Remarks.h"
#include "pass/Report.h"
#include "pass/isolate/Neighbours.h"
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

static constexpr unsigned MaxFused = 6;

/// What has become of a loop. It has neither an outcome nor a reason if it was not tried.
struct MotzkinPass::Attempt {
  Loop *L;
  std::optional<Outcome> Done = {};
  std::optional<Decline> Why = {};
  bool IsClosed = false, Warns = false, MayFuse = false;
};

MotzkinPass::Attempt MotzkinPass::tryNest(Loop &L, FunctionRewriter &Rewriter, bool IsOpen) {
  Attempt Tried{&L};
  Tried.IsClosed = isRewritten(L) || Declined.contains(L);
  if (Tried.IsClosed && !isRewritten(L))
    Declined.insert(L); // for the callers of this function in turn
  if (Tried.IsClosed || !(IsOpen || getRecipeText(L)))
    return Tried;

  if (Default.Report)
    *Default.Report << nameNest(L) << ":\n";
  Request Wanted = Default;
  Error Obstacle = readPragma(L, Wanted);
  // A rewritten loop would stop the nests that inline it from being modelled.
  if (!Obstacle && IsInDefaultPipeline && !Wanted.FromPragma &&
      Wanted.Recipe.kind == MZ_RECIPE_KEEP && mayBecomeInnerLoop(L))
    Obstacle = decline(Reason::Inlined, "it is left for the loop nests that inline its function");
  Expected<Outcome> Result =
      Obstacle ? Expected<Outcome>(std::move(Obstacle)) : Rewriter.rewrite(&L, Wanted);
  if (Result) {
    Tried.Done = *Result;
    return Tried;
  }
  const Decline &Why = Tried.Why.emplace(takeDecline(Result.takeError()));
  Tried.Warns = Wanted.FromPragma && Wanted.Recipe.kind != MZ_RECIPE_OFF && !Why.isChoice();
  Tried.MayFuse =
      Why.Kind == Reason::NoGain && Wanted.isAuto() && !Wanted.FromPragma && !Default.Report;
  return Tried;
}

/// Neighbours that gain nothing alone may gain as one.
void MotzkinPass::tryFusion(MutableArrayRef<Attempt> Attempts, FunctionRewriter &Rewriter) {
  SmallVector<Loop *, MaxFused> Loops;
  for (const Attempt &Tried : Attempts)
    if (Tried.MayFuse)
      Loops.push_back(Tried.L);
  std::optional<Outcome> Done =
      Loops.size() > 1 ? expectedToOptional(Rewriter.rewrite(Loops, Default)) : std::nullopt;
  for (unsigned Number = 0; Done && Number < Loops.size(); ++Number)
    Attempts[Number].Done =
        Number == 0 ? *Done : Outcome{"together with the loop before it", Done->HasCheck, {}};
}

bool MotzkinPass::conclude(const Attempt &Tried, bool &IsOpen) {
  if (Tried.Done && !Default.Report)
    remarkRewritten(*Tried.L, *Tried.Done);
  if (Tried.Done || !Tried.Why)
    return !Tried.Done && !Tried.IsClosed;
  if (Default.Report)
    *Default.Report << "  left as it was: " << describe(*Tried.L, *Tried.Why) << "\n";
  else
    remarkDeclined(*Tried.L, *Tried.Why, Tried.Warns);
  IsOpen &= !Tried.Why->coversInnerLoops() && Default.Recipe.kind != MZ_RECIPE_OFF;
  if (IsInDefaultPipeline && Tried.Why->Kind != Reason::Inlined)
    Declined.insert(*Tried.L);
  return true;
}

void MotzkinPass::visit(ArrayRef<Loop *> Siblings, const LoopInfo &LI, FunctionRewriter &Rewriter,
                        bool IsOpen) {
  // The verdict on a loop waits for those on its neighbours.
  while (!Siblings.empty()) {
    std::vector<Attempt> Attempts;
    do
      Attempts.push_back(tryNest(*Siblings.consume_front(), Rewriter, IsOpen));
    while (!Siblings.empty() && Attempts.size() < MaxFused && Attempts.back().MayFuse &&
           findNeighbour(*Attempts.back().L, LI) == Siblings.front());
    tryFusion(Attempts, Rewriter);
    for (const Attempt &Tried : Attempts)
      if (bool IsOpenInside = IsOpen; conclude(Tried, IsOpenInside))
        visit(Tried.L->getSubLoops(), LI, Rewriter, IsOpenInside);
  }
}

PreservedAnalyses MotzkinPass::run(Function &F, FunctionAnalysisManager &FAM) {
  LoopInfo &LI = FAM.getResult<LoopAnalysis>(F);
  if (LI.empty())
    return PreservedAnalyses::all();
  Module &M = *F.getParent();
  Function *LastDeclared = &M.getFunctionList().back();

  FunctionRewriter Rewriter(F, FAM);
  visit(to_vector(reverse(LI)), LI, Rewriter, true);
  bool Changed = Rewriter.splice(/*Outline=*/IsInDefaultPipeline, Default.Profiles);

  // Work on the copies declares intrinsics.
  for (Function &Added :
       make_early_inc_range(make_range(std::next(LastDeclared->getIterator()), M.end())))
    if (Added.isDeclaration() && Added.use_empty())
      Added.eraseFromParent();
  return Changed ? PreservedAnalyses::none() : PreservedAnalyses::all();
}

} // namespace motzkin
