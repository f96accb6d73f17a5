#include "pass/splice/IdleLanes.h"
#include "llvm/Analysis/TargetTransformInfo.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;

namespace motzkin {

static bool hasIdleLanes(const Instruction &I, const TargetTransformInfo &TTI) {
  constexpr unsigned RegisterBits = 128;
  auto *Vector = dyn_cast<FixedVectorType>(I.getType());
  const auto *Call = dyn_cast<IntrinsicInst>(&I);
  if (!Vector ||
      (I.getOpcode() != Instruction::FDiv && (!Call || Call->getIntrinsicID() != Intrinsic::sqrt)))
    return false;
  return !TTI.isTypeLegal(Vector) && (!isPowerOf2_32(Vector->getNumElements()) ||
                                      Vector->getPrimitiveSizeInBits() < RegisterBits);
}

static void scalarise(Instruction &I) {
  IRBuilder<> Builder(&I);
  Builder.setFastMathFlags(I.getFastMathFlags());
  Value *Result = PoisonValue::get(I.getType());
  for (uint64_t Lane : seq(cast<FixedVectorType>(I.getType())->getNumElements())) {
    Value *First = Builder.CreateExtractElement(I.getOperand(0), Lane);
    Value *Scalar =
        isa<IntrinsicInst>(I)
            ? Builder.CreateUnaryIntrinsic(Intrinsic::sqrt, First)
            : Builder.CreateFDiv(First, Builder.CreateExtractElement(I.getOperand(1), Lane));
    Result = Builder.CreateInsertElement(Result, Scalar, Lane);
  }
  I.replaceAllUsesWith(Result);
  I.eraseFromParent();
}

PreservedAnalyses AvoidIdleLanesPass::run(Function &F, FunctionAnalysisManager &FAM) {
  if (!F.hasFnAttribute(NewLoopsAttribute))
    return PreservedAnalyses::all();
  F.removeFnAttr(NewLoopsAttribute);
  const TargetTransformInfo &TTI = FAM.getResult<TargetIRAnalysis>(F);
  for (Instruction &I : make_early_inc_range(instructions(F)))
    if (hasIdleLanes(I, TTI))
      scalarise(I);
  return PreservedAnalyses::allInSet<CFGAnalyses>();
}

} // namespace motzkin
