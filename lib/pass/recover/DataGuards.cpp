// A test on data around an innermost loop, as where zero factors are skipped.
//
// The loop runs whatever the test says, and its statements take the test with them. The planner
// keeps such a loop innermost and whole, so that LLVM can move the test out again.
#include "pass/recover/Steps.h"
#include "pass/support/Markers.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"
#include "llvm/Transforms/Utils/Local.h"

using namespace llvm;

namespace motzkin {

namespace {

/// The blocks that run only if Branch takes one of its ways. The other way leads to Join.
struct Guarded {
  BranchInst *Branch;
  bool RunsIfTrue;
  BasicBlock *Join;
  SmallVector<BasicBlock *, 8> Blocks;
  /// What their loops' exits are computed from, which must run whatever the test says.
  SmallSetVector<Instruction *, 16> Control;
  SmallVector<Loop *, 2> Loops;
};

} // namespace

static std::optional<Guarded> findGuarded(Survey &Nest, BranchInst &Branch, bool RunsIfTrue) {
  BasicBlock *First = Branch.getSuccessor(!RunsIfTrue);
  Guarded Found{&Branch, RunsIfTrue, Branch.getSuccessor(RunsIfTrue), {}, {}, {}};
  Loop *Around = Nest.LI.getLoopFor(Branch.getParent());
  if (!First->getSinglePredecessor() || !Around->contains(First) || !Around->contains(Found.Join) ||
      Found.Join == Around->getHeader())
    return std::nullopt;
  Nest.DT.getDescendants(First, Found.Blocks);
  for (BasicBlock *Block : Found.Blocks) {
    if (any_of(successors(Block), [&](BasicBlock *Next) {
          return Next != Found.Join && !is_contained(Found.Blocks, Next);
        }))
      return std::nullopt;
    if (Nest.LI.isLoopHeader(Block))
      Found.Loops.push_back(Nest.LI.getLoopFor(Block));
  }
  // A deeper nest is better taken on its own.
  if (Found.Loops.empty() ||
      !all_of(Found.Loops, [](Loop *L) { return L->isInnermost() && readHeaderTest(*L); }) ||
      Nest.isAffineTest(Branch))
    return std::nullopt;

  for (Loop *L : Found.Loops) {
    for (PHINode &Phi : L->getHeader()->phis())
      if (Nest.read(&Phi, L->getHeader()))
        Found.Control.insert(&Phi);
    if (auto *Test = dyn_cast<Instruction>(L->getHeader()->getTerminator()->getOperand(0)))
      Found.Control.insert(Test);
  }
  // Addresses stay outside the test too, so that they need no variables.
  for (BasicBlock *Block : Found.Blocks)
    for (Instruction &I : *Block)
      if (!isa<PHINode>(I) && Nest.AddressSlice.contains(&I) && Nest.read(&I, Block) &&
          isSafeToSpeculativelyExecute(&I))
        Found.Control.insert(&I);
  for (unsigned Next = 0; Next < Found.Control.size(); ++Next) {
    Instruction *I = Found.Control[Next];
    if (isa<PHINode>(I)
            ? !Nest.LI.isLoopHeader(I->getParent())
            : !isSafeToSpeculativelyExecute(I) || (isa<LoadInst>(I) && !Nest.findFixed(I)))
      return std::nullopt;
    for (Value *Operand : I->operands())
      if (auto *Source = dyn_cast<Instruction>(Operand);
          Source && is_contained(Found.Blocks, Source->getParent()))
        Found.Control.insert(Source);
  }
  return Found;
}

static void sink(const Guarded &Found) {
  IRBuilder<> Builder(Found.Branch);
  Value *Runs = Found.RunsIfTrue ? Found.Branch->getCondition()
                                 : Builder.CreateNot(Found.Branch->getCondition());
  for (Loop *L : Found.Loops) {
    Builder.SetInsertPoint(L->getLoopLatch()->getTerminator());
    createMarker(Builder, Marker::Pinned);
  }

  // Values that pass between blocks go through variables, which keep what they had if the test
  // fails.
  SmallVector<Instruction *, 32> Work;
  for (BasicBlock *Block : Found.Blocks)
    for (Instruction &I : *Block)
      if (!Found.Control.contains(&I))
        Work.push_back(&I);
  for (PHINode &Phi : make_early_inc_range(Found.Join->phis()))
    DemotePHIToStack(&Phi);
  for (Instruction *I : Work)
    if (isa<PHINode>(I))
      DemotePHIToStack(cast<PHINode>(I));
  Work.clear();
  for (BasicBlock *Block : Found.Blocks)
    for (Instruction &I : *Block)
      if (!Found.Control.contains(&I) &&
          any_of(I.users(), [&](User *U) { return cast<Instruction>(U)->getParent() != Block; }))
        Work.push_back(&I);
  for (Instruction *I : Work)
    DemoteRegToStack(*I);

  for (BasicBlock *Block : Found.Blocks) {
    Instruction *End = Block->getTerminator();
    SmallVector<Instruction *, 16> Moved;
    for (Instruction &I : *Block)
      if (&I != End && !Found.Control.contains(&I) && !isMarker(I, Marker::Pinned))
        Moved.push_back(&I);
      else if (&I != End)
        I.dropUBImplyingAttrsAndUnknownMetadata({LLVMContext::MD_tbaa});
    if (Moved.empty())
      continue;
    Instruction *Then = SplitBlockAndInsertIfThen(Runs, End->getIterator(), false);
    for (Instruction *I : Moved)
      I->moveBefore(Then->getIterator());
    // Where the guard fails, a test inside it may go either way.
    if (auto *Test =
            End->getNumSuccessors() > 1 ? dyn_cast<Instruction>(End->getOperand(0)) : nullptr;
        Test && is_contained(Moved, Test)) {
      PHINode *Either = PHINode::Create(Test->getType(), 2, "", End->getParent()->begin());
      Either->addIncoming(Test, Then->getParent());
      Either->addIncoming(Builder.getFalse(), Block);
      End->setOperand(0, Either);
    }
  }
  Found.Branch->setCondition(Builder.getInt1(Found.RunsIfTrue));
}

bool sinkDataGuards(Survey &Nest) {
  SmallVector<Guarded, 2> All;
  for (Instruction *I : Nest.Body)
    if (auto *Branch = dyn_cast<BranchInst>(I);
        Branch && Branch->isConditional() && !Nest.LI.getLoopFor(I->getParent())->isInnermost() &&
        none_of(All, [&](const Guarded &Outer) {
          return is_contained(Outer.Blocks, I->getParent()) || Outer.Join == I->getParent();
        }))
      for (bool RunsIfTrue : {true, false})
        if (std::optional<Guarded> Found = findGuarded(Nest, *Branch, RunsIfTrue)) {
          All.push_back(*Found);
          break;
        }
  for_each(All, sink);
  return !All.empty();
}

} // namespace motzkin
