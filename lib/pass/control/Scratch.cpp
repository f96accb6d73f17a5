#include "pass/control/Scratch.h"
#include "pass/support/Heap.h"
#include "pass/support/MathCalls.h"
#include "llvm/IR/Module.h"

using namespace llvm;

namespace motzkin {

uint64_t Scratch::getCapacity(const NormalNest &Nest, uint64_t StackBytes, uint64_t MaxHeap) {
  return std::max(StackBytes, hasHeap(Nest.F, Nest.TLI) && MaxHeap > CacheLineBytes
                                  ? std::min<uint64_t>(MaxHeap, INT32_MAX) - CacheLineBytes
                                  : 0);
}

Value *Scratch::callKeepingErrno(StringRef Name, Type *Result, Value *Argument) {
  Value *Errno = createErrnoAddress(Builder),
        *Before = Builder.CreateLoad(Builder.getInt32Ty(), Errno, /*isVolatile=*/true);
  CallInst *Call = Builder.CreateCall(
      Builder.GetInsertBlock()->getModule()->getOrInsertFunction(Name, Result, Argument->getType()),
      Argument);
  Call->setDoesNotThrow();
  Builder.CreateStore(Before, Errno, /*isVolatile=*/true);
  return Call;
}

Scratch::Scratch(const NormalNest &Nest, ControlWriter &Control, IRBuilderBase &Builder,
                 Value *Bytes, uint64_t StackBytes, uint64_t MaxHeap)
    : Control(Control), Builder(Builder) {
  BasicBlock &Entry = Nest.F.getEntryBlock();
  Stack = IRBuilder<>(&Entry, Entry.begin())
              .CreateAlloca(ArrayType::get(Builder.getInt8Ty(), StackBytes), nullptr,
                            "motzkin.scratch");
  Stack->setAlignment(Align(CacheLineBytes));
  Builder.CreateLifetimeStart(Stack);
  Value *Null = Constant::getNullValue(Stack->getType()),
        *IsLittle = Builder.CreateICmpULE(Bytes, Builder.getInt64(StackBytes));
  AllocaInst *Place = Control.createVariable(Builder.CreateSelect(IsLittle, Stack, Null));
  if (uint64_t Capacity = getCapacity(Nest, StackBytes, MaxHeap); Capacity > StackBytes) {
    Allocated = Control.createVariable(Null);
    Control.emitIf(
        Builder.CreateAnd(Builder.CreateNot(IsLittle),
                          Builder.CreateICmpULE(Bytes, Builder.getInt64(Capacity))),
        [&] {
          Type *Size = Builder.getIntPtrTy(Nest.F.getDataLayout());
          Value *Block = callKeepingErrno(
              "malloc", Builder.getPtrTy(),
              Builder.CreateTrunc(Builder.CreateAdd(Bytes, Builder.getInt64(CacheLineBytes)),
                                  Size));
          Builder.CreateStore(Block, Allocated);
          Builder.CreateStore(
              Builder.CreatePtrAdd(
                  Block, Builder.CreateAnd(Builder.CreateNeg(Builder.CreatePtrToInt(Block, Size)),
                                           CacheLineBytes - 1)),
              Place);
        });
  }
  Start = Control.read(Place);
}

void Scratch::release() {
  if (Allocated)
    Control.emitIf(Builder.CreateIsNotNull(Control.read(Allocated)),
                   [&] { callKeepingErrno("free", Builder.getVoidTy(), Control.read(Allocated)); });
  Builder.CreateLifetimeEnd(Stack);
}

Value *ScratchPool::reserve(Value *Bytes) {
  Value *Offset = Total ? Total : Builder.getInt64(0);
  Total = Builder.CreateAdd(
      Offset, Builder.CreateAnd(Builder.CreateAdd(Bytes, Builder.getInt64(CacheLineBytes - 1)),
                                ~(CacheLineBytes - 1)));
  return Offset;
}

Value *ScratchPool::allocate(const NormalNest &Nest, ControlWriter &Control, Value *IsWanted,
                             uint64_t StackBytes, uint64_t MaxHeap) {
  if (!Total)
    return Builder.getTrue();
  Start =
      Memory
          .emplace(Nest, Control, Builder,
                   Builder.CreateSelect(IsWanted, Total, Builder.getInt64(0)), StackBytes, MaxHeap)
          .get();
  return Builder.CreateIsNotNull(Start);
}

Value *ScratchPool::get(Value *Offset) const { return Builder.CreatePtrAdd(Start, Offset); }

void ScratchPool::release() {
  if (Memory)
    Memory->release();
}

} // namespace motzkin
