#include "pass/splice/Dispatch.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/Transforms/Scalar/SimplifyCFG.h"

using namespace llvm;

namespace motzkin {

static constexpr StringLiteral BarrierAttribute = "motzkin-barrier";

BasicBlock *joinEnds(const NestCopy &Nest, BasicBlock *Failed) {
  CallInst &Results = Nest.getResults();
  BasicBlock *Done = Results.getParent();
  BasicBlock *Join = Done->splitBasicBlock(&Results, "motzkin.join");
  BasicBlock *Ran = Join->splitBasicBlock(&Results, "motzkin.ran");
  BasicBlock *Fallback = BasicBlock::Create(Done->getContext(), "motzkin.fallback", Nest.Copy, Ran);
  Failed->getTerminator()->moveBefore(*Fallback, Fallback->end());
  BranchInst::Create(Join, Failed);

  Join->getTerminator()->eraseFromParent();
  IRBuilder<> Builder(Join);
  auto Choose = [&](Value *IfDone, Value *IfFailed) {
    PHINode *Phi = Builder.CreatePHI(IfDone->getType(), 2);
    Phi->addIncoming(IfDone, Done);
    Phi->addIncoming(IfFailed, Failed);
    return Phi;
  };
  for (Use &Result : Results.args())
    Result = Choose(Result, PoisonValue::get(Result->getType()));
  Value *HasRun = Choose(Builder.getTrue(), Builder.getFalse());
  auto Mark = [&](Value *Call) {
    cast<CallInst>(Call)->addFnAttr(Attribute::get(Builder.getContext(), BarrierAttribute));
    return Call;
  };
  Builder.CreateCondBr(
      Mark(Builder.CreateBinaryIntrinsic(Intrinsic::expect, HasRun, Builder.getFalse())), Ran,
      Fallback);
  // Without this block, the branch would merge with the original's test for an empty loop.
  Builder.SetInsertPoint(&Results);
  Mark(Builder.CreateIntrinsic(Intrinsic::sideeffect, {}));
  return Fallback;
}

PreservedAnalyses RemoveBarriersPass::run(Function &F, FunctionAnalysisManager &FAM) {
  bool Changed = false;
  for (Instruction &I : make_early_inc_range(instructions(F)))
    if (auto *Call = dyn_cast<IntrinsicInst>(&I);
        Call && Call->getAttributes().hasFnAttr(BarrierAttribute)) {
      if (Call->arg_size() > 0)
        Call->replaceAllUsesWith(Call->getArgOperand(0));
      Call->eraseFromParent();
      Changed = true;
    }
  if (!Changed)
    return PreservedAnalyses::all();
  SimplifyCFGPass(SimplifyCFGOptions().speculateBlocks(false)).run(F, FAM);
  return PreservedAnalyses::none();
}

} // namespace motzkin
