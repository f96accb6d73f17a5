#include "pass/recover/MemoryCalls.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/Support/KnownBits.h"

using namespace llvm;

namespace motzkin {

/// The size of the array's other accesses, if the length is surely a multiple of it.
static uint64_t chooseElementSize(MemIntrinsic &Call) {
  const DataLayout &DL = Call.getDataLayout();
  unsigned Zeros = computeKnownBits(Call.getLength(), DL).countMinTrailingZeros();
  uint64_t Largest = uint64_t(1) << std::min(Zeros, 3U);
  const Value *Target = getUnderlyingObject(Call.getDest());
  auto *Copy = dyn_cast<MemCpyInst>(&Call);
  const Value *Source = Copy ? getUnderlyingObject(Copy->getSource()) : nullptr;
  for (Instruction &I : instructions(*Call.getFunction()))
    if (const Value *Pointer = getLoadStorePointerOperand(&I))
      if (is_contained({Target, Source}, getUnderlyingObject(Pointer)))
        return MinAlign(Largest, DL.getTypeStoreSize(getLoadStoreType(&I)));
  return Largest;
}

static void expand(MemIntrinsic &Call) {
  uint64_t Size = chooseElementSize(Call);
  BasicBlock *Before = Call.getParent();
  BasicBlock *Header = Before->splitBasicBlock(&Call, "element");
  BasicBlock *Body = Header->splitBasicBlock(&Call, "element.body");
  BasicBlock *After = Body->splitBasicBlock(&Call, "element.end");

  IRBuilder<> Builder(Before->getTerminator());
  Builder.SetCurrentDebugLocation(Call.getDebugLoc());
  Type *Index = Call.getLength()->getType(), *Element = Builder.getIntNTy(Size * 8);
  Value *Count = Builder.CreateLShr(Call.getLength(), Log2_64(Size), "", /*isExact=*/true);

  Header->getTerminator()->eraseFromParent();
  Builder.SetInsertPoint(Header);
  PHINode *Position = Builder.CreatePHI(Index, 2);
  Builder.CreateCondBr(Builder.CreateICmpULT(Position, Count), Body, After);

  Body->getTerminator()->eraseFromParent();
  Builder.SetInsertPoint(Body);
  Value *Stored = nullptr;
  if (auto *Copy = dyn_cast<MemCpyInst>(&Call))
    Stored =
        Builder.CreateAlignedLoad(Element, Builder.CreateGEP(Element, Copy->getSource(), Position),
                                  commonAlignment(Copy->getSourceAlign().valueOrOne(), Size));
  else
    Stored = Builder.CreateMul(Builder.CreateZExt(cast<MemSetInst>(Call).getValue(), Element),
                               Builder.getInt(APInt::getSplat(Size * 8, APInt(8, 1))));
  Builder.CreateAlignedStore(Stored, Builder.CreateGEP(Element, Call.getDest(), Position),
                             commonAlignment(Call.getDestAlign().valueOrOne(), Size));
  Position->addIncoming(ConstantInt::get(Index, 0), Before);
  Position->addIncoming(Builder.CreateNSWAdd(Position, ConstantInt::get(Index, 1)), Body);
  Builder.CreateBr(Header);
  Call.eraseFromParent();
}

/// A small struct that the nest only copies is one element.
static bool copyAsElement(MemIntrinsic &Call) {
  constexpr uint64_t MaxBytes = 32;
  auto *Copy = dyn_cast<MemCpyInst>(&Call);
  auto *Length = dyn_cast<ConstantInt>(Call.getLength());
  if (!Copy || !Length || Length->isZero() || Length->getValue().ugt(MaxBytes))
    return false;
  uint64_t Bytes = Length->getZExtValue(), Part = MinAlign(Bytes, 8);
  for (Instruction &I : instructions(*Call.getFunction())) {
    auto IsCopied = [&](const Value *Pointer) {
      return Pointer && is_contained({getUnderlyingObject(Copy->getDest()),
                                      getUnderlyingObject(Copy->getSource())},
                                     getUnderlyingObject(Pointer));
    };
    auto *Other = dyn_cast<MemIntrinsic>(&I);
    if (Other ? Other->getLength() != Length && IsCopied(Other->getDest())
              : IsCopied(getLoadStorePointerOperand(&I)) && !getLoadStoreType(&I)->isArrayTy())
      return false;
  }
  if (Bytes / Part > 4)
    return false;
  IRBuilder<> Builder(&Call);
  Type *Element = ArrayType::get(Builder.getIntNTy(8 * Part), Bytes / Part);
  Builder.CreateAlignedStore(
      Builder.CreateAlignedLoad(Element, Copy->getSource(), Copy->getSourceAlign().valueOrOne()),
      Copy->getDest(), Copy->getDestAlign().valueOrOne());
  Call.eraseFromParent();
  return true;
}

void expandMemoryCalls(Function &Copy) {
  SmallVector<MemIntrinsic *, 4> Calls;
  for (Instruction &I : instructions(Copy))
    if (isa<MemSetInst, MemCpyInst>(I))
      Calls.push_back(cast<MemIntrinsic>(&I));
  for (MemIntrinsic *Call : Calls)
    if (!copyAsElement(*Call))
      expand(*Call);
}

} // namespace motzkin
