// Turns `test ? a : b` back into a branch where the test is affine, so that it folds into bounds,
// or where it chooses between two arrays.
#include "pass/normalize/Steps.h"
#include "pass/support/Markers.h"
#include "llvm/Analysis/DomTreeUpdater.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"

using namespace llvm;

namespace motzkin {

/// Each one may double the statements after it.
static constexpr unsigned MaxSplits = 3;

static bool feedsBranch(Instruction &Select) {
  SmallSetVector<Instruction *, 16> Reached;
  Reached.insert(&Select);
  for (unsigned Next = 0; Next < Reached.size(); ++Next)
    for (User *U : Reached[Next]->users()) {
      if (isa<BranchInst>(U) || isMarker(*cast<Instruction>(U)))
        return true;
      if (!isa<LoadInst>(U))
        Reached.insert(cast<Instruction>(U));
    }
  return false;
}

/// Whether the test cuts the domain without a remainder. Sets \p Matters if it varies.
static bool isPlainCut(const Condition &Test, const AtomTable &Atoms, bool &Matters) {
  Matters |= Atoms.getScope(Test.Value) != nullptr;
  for (const Polynomial::Term &T : Test.Value.terms())
    if (Atoms.varies(T) && Atoms[T.Atoms.front()].Kind != Atom::Counter)
      return false;
  return all_of(Test.Operands,
                [&](const Condition &Operand) { return isPlainCut(Operand, Atoms, Matters); });
}

/// Moves the arithmetic that only one arm needs into that arm.
static void sinkOperand(Value *V, Instruction &Before) {
  auto *I = dyn_cast<Instruction>(V);
  if (!I || !I->hasOneUse() || isa<PHINode>(I) || I->mayReadOrWriteMemory() ||
      I->getParent() != Before.getParent()->getSinglePredecessor())
    return;
  I->moveBefore(Before.getIterator());
  for (Value *Operand : I->operands())
    sinkOperand(Operand, *I);
}

void splitAffineSelects(NormalNest &Nest, Reading How) {
  SmallPtrSet<Value *, 32> Slice = findAddressSlice(*Nest.Root);
  AtomTable Atoms;
  IndexAnalysis Analysis(*Nest.Root, Nest.LI, Nest.DT, Atoms,
                         {How == Reading::Likely ? &Slice : nullptr});
  SmallVector<SelectInst *, 4> Selects;
  for (BasicBlock *Block : Nest.Root->blocks())
    for (Instruction &I : *Block) {
      auto *Select = dyn_cast<SelectInst>(&I);
      if (!Select || Select->getType()->isIntegerTy(1) || feedsBranch(I) ||
          Analysis.evaluate(Select, Block))
        continue;
      Obligations Needs;
      // LLVM unswitches a fixed test by itself, but one in an address hides the subscript from us.
      bool Matters = any_of(I.users(), IsaPred<GetElementPtrInst, SExtInst, ZExtInst>);
      std::optional<Condition> Test = Analysis.evaluateTest(Select->getCondition(), Block, Needs);
      if ((Test && isPlainCut(*Test, Atoms, Matters) && Matters) ||
          (Select->getType()->isPointerTy() && programUndefinedIfPoison(Select)))
        Selects.push_back(Select);
    }
  if (Selects.size() > MaxSplits)
    return;

  DomTreeUpdater Updater(Nest.DT, DomTreeUpdater::UpdateStrategy::Eager);
  for (SelectInst *Select : Selects) {
    Instruction *Then = nullptr, *Else = nullptr;
    SplitBlockAndInsertIfThenElse(Select->getCondition(), Select->getIterator(), &Then, &Else,
                                  nullptr, &Updater, &Nest.LI);
    PHINode *Phi = PHINode::Create(Select->getType(), 2, "", Select->getIterator());
    Phi->addIncoming(Select->getTrueValue(), Then->getParent());
    Phi->addIncoming(Select->getFalseValue(), Else->getParent());
    Select->replaceAllUsesWith(Phi);
    Select->eraseFromParent();
    sinkOperand(Phi->getIncomingValue(0), *Then);
    sinkOperand(Phi->getIncomingValue(1), *Else);
  }
}

} // namespace motzkin
