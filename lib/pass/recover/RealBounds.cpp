// Loops that run to a floating-point bound, as in `i < n - radius` or `i <= 0.5 * n`.
#include "pass/recover/Steps.h"
#include "pass/support/Markers.h"

using namespace llvm;

namespace motzkin {

/// The integer comparison that equals \p Compare, whose operand \p Side is a converted counter.
static Value *compareIntegers(FCmpInst &Compare, unsigned Side) {
  CmpInst::Predicate Predicate = Side == 0
                                     ? Compare.getOrderedPredicate()
                                     : CmpInst::getSwappedPredicate(Compare.getOrderedPredicate());
  if (!is_contained({CmpInst::FCMP_OLT, CmpInst::FCMP_OLE, CmpInst::FCMP_OGT, CmpInst::FCMP_OGE},
                    Predicate))
    return nullptr;
  IRBuilder<> Builder(&Compare);
  auto *Counter = cast<CastInst>(Compare.getOperand(Side));
  Value *Real = Compare.getOperand(1 - Side);

  // Below this limit every integer converts exactly, and a greater one converts to no less.
  double Limit = Real->getType()->isFloatTy() ? 1 << 23 : 1 << 30;
  Value *IsModerate = Builder.CreateFCmpOLT(Builder.CreateUnaryIntrinsic(Intrinsic::fabs, Real),
                                            ConstantFP::get(Real->getType(), Limit));
  createRequirement(Builder, IsModerate, Assumption::Range);
  Real = Builder.CreateSelect(IsModerate, Real, Constant::getNullValue(Real->getType()));
  Value *Whole = Builder.CreateFPToSI(Real, Builder.getInt32Ty()),
        *Back = Builder.CreateSIToFP(Whole, Real->getType());
  bool RoundsUp = Predicate == CmpInst::FCMP_OLT || Predicate == CmpInst::FCMP_OGE;
  Value *Step = RoundsUp ? Builder.CreateZExt(Builder.CreateFCmpOLT(Back, Real), Whole->getType())
                         : Builder.CreateSExt(Builder.CreateFCmpOGT(Back, Real), Whole->getType());
  Value *Bound = Builder.CreateSExt(Builder.CreateFreeze(Builder.CreateAdd(Whole, Step)),
                                    Builder.getInt64Ty());

  bool IsSigned = isa<SIToFPInst>(Counter) || Counter->hasNonNeg();
  Value *Index = Builder.CreateIntCast(Counter->getOperand(0), Builder.getInt64Ty(), IsSigned);
  if (!IsSigned)
    createRequirement(Builder, Builder.CreateIsNotNeg(Index), Assumption::Range);
  return Builder.CreateICmp(Predicate == CmpInst::FCMP_OLT   ? CmpInst::ICMP_SLT
                            : Predicate == CmpInst::FCMP_OLE ? CmpInst::ICMP_SLE
                            : Predicate == CmpInst::FCMP_OGT ? CmpInst::ICMP_SGT
                                                             : CmpInst::ICMP_SGE,
                            Index, Bound);
}

bool roundRealBounds(Survey &Nest) {
  bool Changed = false;
  for (const Loop *L : Nest.Root.getLoopsInPreorder()) {
    BasicBlock *Exiting = L->getExitingBlock();
    auto *Compare = Exiting ? dyn_cast<FCmpInst>(Exiting->getTerminator()->getOperand(0)) : nullptr;
    for (unsigned Side = 0; Compare && Side < 2; ++Side) {
      auto *Counter = dyn_cast<CastInst>(Compare->getOperand(Side));
      if (!Counter || !isa<SIToFPInst, UIToFPInst>(Counter) ||
          !(Counter->getType()->isFloatTy() || Counter->getType()->isDoubleTy()) ||
          !Nest.findFixed(Compare->getOperand(1 - Side)) || !Nest.read(Counter->getOperandUse(0)))
        continue;
      if (Value *Test = compareIntegers(*Compare, Side)) {
        Compare->replaceAllUsesWith(Test);
        Changed = true;
      }
    }
  }
  return Changed;
}

} // namespace motzkin
