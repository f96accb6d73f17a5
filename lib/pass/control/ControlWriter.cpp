#include "pass/control/ControlWriter.h"
#include "pass/normalize/IndexWriter.h"
#include "pass/support/LoopHints.h"
#include "llvm/Analysis/DomTreeUpdater.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"

using namespace llvm;

namespace motzkin {

Value *ControlWriter::evaluate(const mz_expr &Expression) {
  Value *Left = Expression.left ? evaluate(*Expression.left) : nullptr;
  Value *Right = Expression.right ? evaluate(*Expression.right) : nullptr;
  int64_t Number = Expression.value;
  switch (Expression.kind) {
  case MZ_EXPR_CONSTANT:
    return Builder.getInt64(Number);
  case MZ_EXPR_PARAMETER:
    return Nest.getValue(Nest.Parameters[Number]);
  case MZ_EXPR_VARIABLE:
    MOTZKIN_ASSERT(Variables[Number], "a variable is bound before it is used");
    return Variables[Number];
  case MZ_EXPR_ADD:
    return Builder.CreateNSWAdd(Left, Right);
  case MZ_EXPR_SCALE:
    return Builder.CreateNSWMul(Left, Builder.getInt64(Number));
  case MZ_EXPR_FLOOR:
    return createFloorDiv(Builder, Left, Number);
  case MZ_EXPR_CEIL:
    return createFloorDiv(Builder, Builder.CreateNSWAdd(Left, Builder.getInt64(Number - 1)),
                          Number);
  case MZ_EXPR_EXACT:
    return Builder.CreateExactSDiv(Left, Builder.getInt64(Number));
  case MZ_EXPR_MOD:
    if (isPowerOf2_64(Number))
      return Builder.CreateAnd(Left, Number - 1);
    return Builder.CreateSub(
        Left, Builder.CreateMul(createFloorDiv(Builder, Left, Number), Builder.getInt64(Number)));
  case MZ_EXPR_MIN:
    return Builder.CreateBinaryIntrinsic(Intrinsic::smin, Left, Right);
  case MZ_EXPR_MAX:
    return Builder.CreateBinaryIntrinsic(Intrinsic::smax, Left, Right);
  case MZ_EXPR_AT_LEAST:
    return Builder.CreateICmpSGE(Left, Right);
  case MZ_EXPR_EQUAL:
    return Builder.CreateICmpEQ(Left, Right);
  case MZ_EXPR_AND:
    return Builder.CreateAnd(Left, Right);
  case MZ_EXPR_OR:
    return Builder.CreateOr(Left, Right);
  }
  llvm_unreachable("unknown kind of expression");
}

void ControlWriter::emitIf(Value *Condition, function_ref<void()> Then, function_ref<void()> Else) {
  Instruction *Resume = &*Builder.GetInsertPoint(), *ThenEnd = nullptr, *ElseEnd = nullptr;
  DebugLoc Location = Builder.getCurrentDebugLocation();
  DomTreeUpdater Updater(Nest.DT, DomTreeUpdater::UpdateStrategy::Eager);
  SplitBlockAndInsertIfThenElse(Condition, Resume->getIterator(), &ThenEnd, &ElseEnd, nullptr,
                                &Updater, &Nest.LI);
  auto EmitAt = [&](Instruction *Place, function_ref<void()> Body) {
    Builder.SetInsertPoint(Place);
    Builder.SetCurrentDebugLocation(Location);
    if (Body)
      Body();
  };
  EmitAt(ThenEnd, Then);
  EmitAt(ElseEnd, Else);
  EmitAt(Resume, {});
}

void ControlWriter::emitWhile(function_ref<Value *()> Condition, function_ref<void()> Body) {
  Instruction *Resume = &*Builder.GetInsertPoint();
  DebugLoc Location = Builder.getCurrentDebugLocation();
  auto Split = [&] {
    BasicBlock *Block = SplitBlock(Resume->getParent(), Resume->getIterator(), &Nest.DT, &Nest.LI);
    Builder.SetInsertPoint(Resume);
    Builder.SetCurrentDebugLocation(Location);
    return Block;
  };
  BasicBlock *Header = Split();
  Value *Stays = Condition();
  BasicBlock *Test = Resume->getParent(), *First = Split();
  Body();
  BasicBlock *Latch = Resume->getParent(), *Exit = Split();
  ReplaceInstWithInst(Test->getTerminator(), BranchInst::Create(First, Exit, Stays));
  Latch->getTerminator()->setSuccessor(0, Header);
  Latch->getTerminator()->setMetadata(
      LLVMContext::MD_loop,
      makeLoopID(Builder.getContext(), getRemainderProperties(Builder.getContext())));
  Nest.DT.changeImmediateDominator(Exit, Test);
}

AllocaInst *ControlWriter::createVariable(Value *First) {
  BasicBlock &Entry = Nest.F.getEntryBlock();
  AllocaInst *Variable = IRBuilder<>(&Entry, Entry.begin()).CreateAlloca(First->getType());
  Builder.CreateStore(First, Variable);
  return Variable;
}

} // namespace motzkin
