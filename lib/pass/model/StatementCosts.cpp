#include "pass/model/StatementCosts.h"
#include "pass/support/LoopHints.h"
#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;

namespace motzkin {

/// In units of one addition.
static constexpr int DivisionCost = 4, CallCost = 20;

SmallVector<Instruction *, 16> getDataFlow(const polly::ScopStmt &Stmt) {
  SmallVector<Instruction *, 16> Flow;
  SmallPtrSet<Value *, 16> Needed;
  for (const polly::MemoryAccess *Access : Stmt)
    if (isInUse(*Access->getAccessInstruction())) Needed.insert(Access->getAccessInstruction());
  auto Visit = [&](BasicBlock &Block) {
    for (Instruction &I : reverse(Block)) {
      if (!Needed.contains(&I) || isa<PHINode>(I))
        continue;
      Flow.push_back(&I);
      if (auto *Store = dyn_cast<StoreInst>(&I))
        Needed.insert(Store->getValueOperand());
      else if (!isa<LoadInst>(I))
        Needed.insert_range(I.operand_values());
    }
  };
  if (Stmt.isBlockStmt())
    Visit(*Stmt.getBasicBlock());
  else
    for (BasicBlock *Block : Stmt.getRegion()->blocks())
      Visit(*Block);
  std::reverse(Flow.begin(), Flow.end());
  return Flow;
}

static bool hasVectorForm(Instruction &I, const NormalNest &Nest) {
  Type *Ty = isa<StoreInst>(I) ? getLoadStoreType(&I) : I.getType();
  auto IsElement = [](Type *T) {
    return T->isFloatTy() || T->isDoubleTy() || (T->isIntegerTy() && T->getIntegerBitWidth() <= 64);
  };
  if (!IsElement(Ty))
    return false;
  if (isa<LoadInst, StoreInst>(I)) {
    const ArrayAccess *Access = Nest.findAccess(&I);
    return I.getDataLayout().getTypeAllocSizeInBits(Ty) == Ty->getPrimitiveSizeInBits() &&
           (!Access || !Access->Subscripts.empty());
  }
  if (auto *Call = dyn_cast<IntrinsicInst>(&I))
    return is_contained({Intrinsic::fmuladd, Intrinsic::fma, Intrinsic::fabs, Intrinsic::sqrt,
                         Intrinsic::smin, Intrinsic::smax, Intrinsic::umin, Intrinsic::umax,
                         Intrinsic::abs},
                        Call->getIntrinsicID());
  // Lanes that are masked off hold arbitrary values, on which an integer division could trap.
  return isa<BinaryOperator, UnaryOperator, CastInst, CmpInst, SelectInst, FreezeInst>(I) &&
         !I.isIntDivRem() && I.getOpcode() != Instruction::FRem &&
         all_of(I.operands(), [&](Value *Operand) { return IsElement(Operand->getType()); });
}

/// The code generator may turn these into branches, and whether it does is hard to foresee.
static bool mayBecomeBranch(const Instruction &I) {
  const auto *Select = dyn_cast<SelectInst>(&I);
  return isa<MinMaxIntrinsic>(I) ||
         (isa<UIToFPInst, SIToFPInst>(I) && I.getOperand(0)->getType()->isIntegerTy(1)) ||
         (Select && !(I.getType()->isFloatingPointTy() && isa<FCmpInst>(Select->getCondition())));
}

void estimateCosts(mz_body &Body, const polly::ScopStmt &Stmt, const NormalNest &Nest) {
  Body.has_branches = Stmt.isRegionStmt();
  Body.fits_lanes = !Body.has_branches;
  Body.is_guarded = any_of(Nest.Guards, [&](const BasicBlock *Guard) {
    BasicBlock *Block = Stmt.getEntryBlock();
    return Nest.LI.getLoopFor(Guard) == Stmt.getSurroundingLoop() && Guard != Block &&
           Nest.DT.dominates(Guard, Block) &&
           !Nest.DT.dominates(Block, Stmt.getSurroundingLoop()->getLoopLatch());
  });
  for (Instruction *I : getDataFlow(Stmt)) {
    Body.fits_lanes &= hasVectorForm(*I, Nest);
    Body.has_branches |= mayBecomeBranch(*I);
    if (isa<LoadInst, StoreInst, CastInst, FreezeInst>(I))
      continue;
    bool IsDivision = I->isIntDivRem() || I->getOpcode() == Instruction::FDiv;
    bool IsCall = isa<CallInst>(I) && !hasVectorForm(*I, Nest);
    Body.operations += IsCall ? CallCost : IsDivision ? DivisionCost : 1;
    Body.keeps_order |= isa<FPMathOperator>(I) && !I->hasAllowReassoc() &&
                        !allowsReordering(*Stmt.getSurroundingLoop());
  }
}

} // namespace motzkin
