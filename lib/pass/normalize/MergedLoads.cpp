// Instcombine turns `test ? a[i] : b[j]` into one load from a chosen address, which is not affine.
// This gives each arm its own load again.
#include "pass/normalize/Steps.h"
#include "llvm/Analysis/ValueTracking.h"

using namespace llvm;

namespace motzkin {

static constexpr unsigned MaxAddressSteps = 16;

/// Collects the block's own part of an address, operands first. Fails if it cannot be repeated.
static bool collect(Value *V, const BasicBlock &Block, SmallSetVector<Instruction *, 8> &Steps,
                    bool &IsChosen, unsigned Depth = 0) {
  auto *I = dyn_cast<Instruction>(V);
  if (!I || I->getParent() != &Block || Steps.contains(I))
    return true;
  if (isa<PHINode>(I))
    return IsChosen = true;
  return Depth < MaxAddressSteps && !I->mayReadFromMemory() && isSafeToSpeculativelyExecute(I) &&
         all_of(
             I->operands(),
             [&](Value *Operand) { return collect(Operand, Block, Steps, IsChosen, Depth + 1); }) &&
         Steps.insert(I);
}

static void separate(LoadInst &Load) {
  BasicBlock &Block = *Load.getParent();
  SmallSetVector<Instruction *, 8> Steps;
  bool IsChosen = false;
  if (!collect(Load.getPointerOperand(), Block, Steps, IsChosen) || !IsChosen)
    return;
  Steps.insert(&Load);

  PHINode *Loaded = PHINode::Create(Load.getType(), 2, Load.getName(), Block.begin());
  for (BasicBlock *Arm : predecessors(&Block)) {
    DenseMap<Value *, Value *> Copies;
    for (Instruction *Step : Steps) {
      Instruction *Copy = Step->clone();
      Copy->insertBefore(Arm->getTerminator()->getIterator());
      for (Use &Operand : Copy->operands())
        Operand = Copies.lookup_or(Operand, Operand->DoPHITranslation(&Block, Arm));
      Copies[Step] = Copy;
    }
    Loaded->addIncoming(Copies[&Load], Arm);
  }
  Load.replaceAllUsesWith(Loaded);
  Load.eraseFromParent();
}

void separateMergedLoads(NormalNest &Nest) {
  for (BasicBlock *Block : Nest.Root->blocks()) {
    if (Nest.LI.isLoopHeader(Block) || !isa<PHINode>(Block->front()) ||
        !all_of(predecessors(Block), [](BasicBlock *Arm) { return Arm->getSingleSuccessor(); }))
      continue;
    for (Instruction &I : make_early_inc_range(*Block)) {
      if (I.mayWriteToMemory())
        break;
      if (isa<LoadInst>(I) && !is_contained(Nest.Witnesses, &I))
        separate(cast<LoadInst>(I));
    }
  }
}

} // namespace motzkin
