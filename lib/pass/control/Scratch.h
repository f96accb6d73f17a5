// Memory that generated code needs for a while: on the stack if it is little, and else on the heap
// if it may.
#ifndef MOTZKIN_PASS_CONTROL_SCRATCH_H
#define MOTZKIN_PASS_CONTROL_SCRATCH_H

#include "pass/control/ControlWriter.h"

namespace motzkin {

constexpr uint64_t CacheLineBytes = 64;

class Scratch {
public:
  /// Gets \p Bytes of it at the builder, aligned to a cache line.
  Scratch(const NormalNest &Nest, ControlWriter &Control, llvm::IRBuilderBase &Builder,
          llvm::Value *Bytes, uint64_t StackBytes, uint64_t MaxHeap);

  /// The most that can be had.
  static uint64_t getCapacity(const NormalNest &Nest, uint64_t StackBytes, uint64_t MaxHeap);
  bool usesHeap() const { return Allocated; }
  /// Null if it could not be had.
  llvm::Value *get() const { return Start; }
  void release();

private:
  llvm::Value *callKeepingErrno(llvm::StringRef Name, llvm::Type *Result, llvm::Value *Argument);

  ControlWriter &Control;
  llvm::IRBuilderBase &Builder;
  llvm::AllocaInst *Stack, *Allocated = nullptr;
  llvm::Value *Start;
};

} // namespace motzkin

#endif
