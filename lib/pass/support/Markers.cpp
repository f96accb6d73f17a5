#include "pass/support/Markers.h"
#include "llvm/IR/Module.h"

using namespace llvm;

namespace motzkin {

static constexpr StringLiteral Prefix = "motzkin.marker.";
static constexpr StringLiteral Names[] = {"require", "untiled", "pinned", "start", "failed"};

CallInst *createMarker(IRBuilderBase &Builder, Marker Kind, ArrayRef<Value *> Operands) {
  SmallVector<Type *, 2> Types;
  for (Value *Operand : Operands)
    Types.push_back(Operand->getType());
  FunctionCallee Callee = Builder.GetInsertBlock()->getModule()->getOrInsertFunction(
      (Prefix + Names[unsigned(Kind)]).str(), FunctionType::get(Builder.getVoidTy(), Types, false));
  CallInst *Call = Builder.CreateCall(Callee, Operands);
  Call->setOnlyAccessesInaccessibleMemory();
  Call->setDoesNotThrow();
  Call->setCannotMerge();
  return Call;
}

void createRequirement(IRBuilderBase &Builder, Value *Condition, Assumption Kind) {
  if (Condition != Builder.getTrue())
    createMarker(Builder, Marker::Require, {Condition, Builder.getInt32(unsigned(Kind))});
}

static StringRef getMarkerName(const Instruction &I) {
  const auto *Call = dyn_cast<CallInst>(&I);
  StringRef Name = Call && Call->getCalledFunction() ? Call->getCalledFunction()->getName() : "";
  return Name.consume_front(Prefix) ? Name : "";
}

bool isMarker(const Instruction &I) { return !getMarkerName(I).empty(); }

bool isMarker(const Instruction &I, Marker Kind) {
  return getMarkerName(I) == Names[unsigned(Kind)];
}

unsigned getMarkerNumber(const Instruction &I, unsigned Operand) {
  return cast<ConstantInt>(I.getOperand(Operand))->getZExtValue();
}

} // namespace motzkin
