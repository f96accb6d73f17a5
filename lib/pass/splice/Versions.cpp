#include "pass/splice/Versions.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"

using namespace llvm;

namespace motzkin {

void appendVersion(RewrittenNest &First, const RewrittenNest &Second) {
  Function &Target = *First.Copy->Copy, &Source = *Second.Copy->Copy;
  MOTZKIN_ASSERT(First.Code.Fallback && Target.getFunctionType() == Source.getFunctionType(),
                 "the first version has a check, and both have the same inputs");
  CallInst &Results = First.Copy->getResults(), &OtherResults = Second.Copy->getResults();
  BasicBlock *Done = Results.getParent(), *OtherDone = OtherResults.getParent();
  BasicBlock *Join = Done->splitBasicBlock(&Results, "motzkin.versions");
  for (auto [Result, Other] : zip(Results.args(), OtherResults.args())) {
    PHINode *Either = PHINode::Create(Result->getType(), 2, "", Join->begin());
    Either->addIncoming(Result, Done);
    Either->addIncoming(Other, OtherDone);
    Result = Either;
  }
  OtherResults.eraseFromParent();
  ReplaceInstWithInst(OtherDone->getTerminator(), BranchInst::Create(Join));

  for (auto [Own, Other] : zip(Target.args(), Source.args()))
    Other.replaceAllUsesWith(&Own);
  BasicBlock *Entry = &Source.getEntryBlock();
  for (Instruction &I : make_early_inc_range(*Entry))
    if (isa<AllocaInst>(I))
      I.moveBefore(Target.getEntryBlock().begin());
  Target.splice(Target.end(), &Source);
  ReplaceInstWithInst(First.Code.Fallback->getTerminator(), BranchInst::Create(Entry));

  GeneratedCode &Code = First.Code;
  Code.Fallback = Second.Code.Fallback;
  append_range(Code.AfterSizeTests, Second.Code.AfterSizeTests);
  Code.NeedsGathers |= Second.Code.NeedsGathers;
  Code.UsesHeap |= Second.Code.UsesHeap;
  Code.NeedsUnswitching |= Second.Code.NeedsUnswitching;
}

} // namespace motzkin
