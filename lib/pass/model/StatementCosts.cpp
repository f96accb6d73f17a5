#include "pass/model/StatementCosts.h"
#include "pass/model/NarrowProduct.h"
#include "pass/support/LoopHints.h"
#include "pass/support/MathCalls.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/ProfDataUtils.h"

using namespace llvm;

namespace motzkin {

/// In units of one addition.
static constexpr int DivisionCost = 4, CallCost = 20;

SmallVector<Instruction *, 16> getDataFlow(const polly::ScopStmt &Stmt) {
  SmallVector<Instruction *, 16> Flow;
  SmallPtrSet<Value *, 16> Needed;
  for (const polly::MemoryAccess *Access : Stmt)
    if (isInUse(*Access->getAccessInstruction()))
      Needed.insert(Access->getAccessInstruction());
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

bool isSquareRootCall(const Instruction &I, const NormalNest &Nest) {
  return !Nest.Errno && isSquareRootCall(I, Nest.TLI);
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
                         Intrinsic::abs, Intrinsic::copysign, Intrinsic::sadd_sat,
                         Intrinsic::uadd_sat, Intrinsic::ssub_sat, Intrinsic::usub_sat},
                        Call->getIntrinsicID());
  if (isSquareRootCall(I, Nest))
    return true;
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

/// Whether it becomes a call, which no vectoriser takes.
static bool isSlowCall(const Instruction &I) {
  const auto *Call = dyn_cast<CallInst>(&I);
  if (!Call)
    return I.getOpcode() == Instruction::FRem;
  return is_contained({Intrinsic::not_intrinsic, Intrinsic::exp, Intrinsic::exp2, Intrinsic::exp10,
                       Intrinsic::log, Intrinsic::log2, Intrinsic::log10, Intrinsic::pow,
                       Intrinsic::powi, Intrinsic::sin, Intrinsic::cos, Intrinsic::tan,
                       Intrinsic::tanh, Intrinsic::atan2},
                      Call->getIntrinsicID());
}

static bool isDivision(const Instruction &I, const NormalNest &Nest) {
  const auto *Call = dyn_cast<IntrinsicInst>(&I);
  return I.isIntDivRem() || I.getOpcode() == Instruction::FDiv || isSquareRootCall(I, Nest) ||
         (Call && Call->getIntrinsicID() == Intrinsic::sqrt);
}

/// Whether its statement branches around it nearly always, as around the slow path of a complex
/// product.
static bool isSeldomRun(const Instruction &I, const polly::ScopStmt &Stmt) {
  constexpr uint64_t Seldom = 100;
  for (const BasicBlock *Block = I.getParent(), *Test = nullptr;
       Block != Stmt.getEntryBlock() && (Test = Block->getSinglePredecessor()); Block = Test) {
    uint64_t Own = 0, Other = 0;
    if (!isa<BranchInst>(Test->getTerminator()) ||
        !extractBranchWeights(*Test->getTerminator(), Own, Other))
      continue;
    if (Test->getTerminator()->getSuccessor(0) != Block)
      std::swap(Own, Other);
    if (Own * Seldom < Other)
      return true;
  }
  return false;
}

/// As on the faster of today's processors.
static int getLatency(const Instruction &I, const NormalNest &Nest) {
  if (isa<LoadInst, StoreInst, FreezeInst, TruncInst, ZExtInst, BitCastInst>(I))
    return 0;
  if (isDivision(I, Nest) || isSlowCall(I))
    return isDivision(I, Nest) ? 12 : 2 * CallCost;
  if (isa<CallInst>(I) && I.getType()->isFloatingPointTy())
    return 4;
  if (I.getOpcode() == Instruction::Mul || I.getOpcode() == Instruction::FMul ||
      isa<SIToFPInst, UIToFPInst, FPToSIInst, FPToUIInst, FPExtInst, FPTruncInst>(I))
    return 3;
  return I.getType()->isFloatingPointTy() && !isa<SelectInst>(I) ? 2 : 1;
}

/// The longest path from a load of an array that the nest writes.
static int findLatency(ArrayRef<Instruction *> Flow, const NormalNest &Nest) {
  DenseMap<Value *, int> Ready;
  int Longest = 1;
  for (Instruction *I : Flow) {
    const ArrayAccess *Access = Nest.findAccess(I);
    auto IsWrittenHere = [&](Instruction *Store) {
      const ArrayAccess *Own = Nest.findAccess(Store);
      return isa<StoreInst>(Store) &&
             (Access ? Own && Own->Base == Access->Base : Store->getOperand(1) == I->getOperand(0));
    };
    if (isa<LoadInst>(I) && any_of(Flow, IsWrittenHere))
      Ready[I] = 0;
    for (Value *Operand : I->operands())
      if (auto Found = Ready.find(Operand); Found != Ready.end() && !isa<LoadInst>(I)) {
        int Cycles = Found->second + getLatency(*I, Nest);
        Longest = std::max(Longest, Ready[I] = std::max(Ready.lookup(I), Cycles));
      }
  }
  // LLVM reassociates integers, so that the latest operand comes last.
  return none_of(Flow, IsaPred<FPMathOperator>) ? (Longest + 1) / 2 : Longest;
}

/// For each value, a bit for each depth of loop in which it may vary.
static DenseMap<Value *, unsigned> findVariation(ArrayRef<Instruction *> Flow,
                                                 const NormalNest &Nest) {
  DenseMap<Value *, unsigned> Depths;
  for (Instruction *I : Flow) {
    const ArrayAccess *Access = Nest.findAccess(I);
    unsigned Own = isa<LoadInst>(I) && (!Access || !Access->Offset) ? ~0U : 0;
    if (Access && Access->Offset)
      for (const Loop *L : Nest.Atoms.getLoops(*Access->Offset))
        Own |= 1U << (L->getLoopDepth() - 1);
    for (Value *Operand : I->operands())
      Own |= isa<PHINode>(Operand) ? ~0U : Depths.lookup(Operand);
    Depths[I] = Own;
  }
  return Depths;
}

void estimateCosts(mz_body &Body, mz_body_hints &Hints, const polly::ScopStmt &Stmt,
                   const NormalNest &Nest) {
  Body.has_branches = Stmt.isRegionStmt();
  Body.fits_lanes = !Body.has_branches;
  Body.is_guarded = any_of(Nest.Guards, [&](const BasicBlock *Guard) {
    BasicBlock *Block = Stmt.getEntryBlock();
    return Nest.LI.getLoopFor(Guard) == Stmt.getSurroundingLoop() && Guard != Block &&
           Nest.DT.dominates(Guard, Block) &&
           !Nest.DT.dominates(Block, Stmt.getSurroundingLoop()->getLoopLatch());
  });
  SmallVector<Instruction *, 16> Flow = getDataFlow(Stmt);
  Hints.has_calls = any_of(Flow, [&](Instruction *I) {
    return isSlowCall(*I) && !(Stmt.isBlockStmt() && isSquareRootCall(*I, Nest));
  });
  Hints.has_roots =
      any_of(Flow, [&](Instruction *I) { return setsErrno(*I) && isSquareRootCall(*I, Nest); });
  erase_if(Flow, [&](Instruction *I) { return isSeldomRun(*I, Stmt); });
  Hints.latency = findLatency(Flow, Nest);
  Hints.is_narrow_product = findNarrowProduct(Stmt).has_value();
  DenseMap<Value *, unsigned> Varies = findVariation(Flow, Nest);
  for (Instruction *I : Flow) {
    Hints.is_recurrence |= isa<StoreInst>(I) && !Nest.Updates.contains(I) &&
                           !allowsReordering(*Stmt.getSurroundingLoop());

    if (I->getType()->isFloatingPointTy() ||
        (isa<BinaryOperator>(I) && I->getType()->getScalarSizeInBits() <= 32))
      Hints.widest_bytes =
          std::max<int>(Hints.widest_bytes, I->getType()->getScalarSizeInBits() / 8);
    Body.fits_lanes &= hasVectorForm(*I, Nest);
    Body.has_branches |= mayBecomeBranch(*I);
    if (isa<LoadInst, StoreInst, CastInst, FreezeInst>(I))
      continue;
    int Cost = isDivision(*I, Nest) ? DivisionCost : isSlowCall(*I) ? CallCost : 1;
    Body.operations += Cost;
    for (auto [Depth, Invariant] : enumerate(Hints.invariant_operations))
      Invariant += Varies[I] >> Depth & 1 ? 0 : Cost;

    Body.keeps_order |= isa<FPMathOperator>(I) && !I->hasAllowReassoc() &&
                        !allowsReordering(*Stmt.getSurroundingLoop());
  }
}

} // namespace motzkin
