#include "pass/recover/LoopSurgery.h"
#include "pass/support/Markers.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"
#include "llvm/Transforms/Utils/Cloning.h"
#include "llvm/Transforms/Utils/Local.h"
#include "llvm/Transforms/Utils/LoopSimplify.h"
#include "llvm/Transforms/Utils/LoopUtils.h"

using namespace llvm;

namespace motzkin {

AllocaInst *demotePhis(Loop &L, DominatorTree &DT, LoopInfo &LI, PHINode *Wanted) {
  formLCSSARecursively(L, DT, &LI, nullptr);
  AllocaInst *Result = nullptr;
  for (BasicBlock *Block : {L.getUniqueExitBlock(), L.getHeader()})
    for (PHINode &Phi : make_early_inc_range(Block->phis())) {
      bool IsWanted = &Phi == Wanted;
      AllocaInst *Slot = DemotePHIToStack(&Phi);
      Result = IsWanted ? Slot : Result;
    }
  return Result;
}

void cloneBlocks(ArrayRef<BasicBlock *> Blocks, ValueToValueMapTy &Map) {
  SmallVector<BasicBlock *, 16> Clones;
  for (BasicBlock *Block : Blocks)
    Map[Block] = Clones.emplace_back(CloneBasicBlock(Block, Map, "", Block->getParent()));
  remapInstructionsInBlocks(Clones, Map);
}

void redirectLatch(BasicBlock *Latch, BasicBlock *Header, BasicBlock *To) {
  Latch->getTerminator()->replaceSuccessorWith(Header, To);
  Latch->getTerminator()->setMetadata(LLVMContext::MD_loop, nullptr);
}

void leaveAt(BasicBlock *Header, BasicBlock *Exit) {
  ReplaceInstWithInst(Header->getTerminator(), BranchInst::Create(Exit));
}

void wrapInLoop(Function &Copy, CallInst &Results) {
  BasicBlock &Entry = Copy.getEntryBlock();
  auto Start = find_if(Entry, [](Instruction &I) { return isMarker(I, Marker::Start); });
  DominatorTree DT(Copy);
  LoopInfo LI(DT);
  if (LI.empty())
    return;
  DebugLoc Where = (*LI.begin())->getHeader()->getTerminator()->getDebugLoc();
  auto IsModelled = [](Instruction &I) {
    return I.mayReadOrWriteMemory() || I.mayHaveSideEffects();
  };
  BasicBlock *Done = Results.getParent();
  if (LI.getTopLevelLoops().size() == 1 && Copy.size() == (*LI.begin())->getNumBlocks() + 2 &&
      Entry.getSingleSuccessor() && std::none_of(std::next(Start), Entry.end(), IsModelled) &&
      std::none_of(Done->begin(), Results.getIterator(), IsModelled))
    return;

  BasicBlock *Header = Entry.splitBasicBlock(std::next(Start), "once");
  BasicBlock *Latch = Results.getParent();
  Done = Latch->splitBasicBlock(&Results, "motzkin.done");
  Latch->getTerminator()->eraseFromParent();
  IRBuilder<> Builder(Header, Header->begin());
  PHINode *Counter = Builder.CreatePHI(Builder.getInt64Ty(), 2, "once");
  Builder.SetInsertPoint(Latch);
  Builder.SetCurrentDebugLocation(Where);
  Value *Next = Builder.CreateNSWAdd(Counter, Builder.getInt64(1));
  Builder.CreateCondBr(Builder.CreateICmpSLT(Next, Builder.getInt64(1)), Header, Done);
  Counter->addIncoming(Builder.getInt64(0), &Entry);
  Counter->addIncoming(Next, Latch);
  Header->getTerminator()->setDebugLoc(Where);
}

} // namespace motzkin
