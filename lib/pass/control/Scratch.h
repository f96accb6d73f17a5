// Memory that generated code needs for a while: on the stack if it is little, and else on the heap
// if it may.
#ifndef MOTZKIN_PASS_CONTROL_SCRATCH_H
#define MOTZKIN_PASS_CONTROL_SCRATCH_H

#include "pass/control/ControlWriter.h"

namespace motzkin {

constexpr uint64_t CacheLineBytes = 64;
/// The frame has this much room for a pool, unless scalars' buffers take it.
constexpr uint64_t PoolStackBytes = 8 << 10;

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

/// Buffers that are allocated together.
class ScratchPool {
public:
  explicit ScratchPool(llvm::IRBuilderBase &Builder) : Builder(Builder) {}

  /// Returns the offset of a new buffer, of fewer than 2^48 bytes.
  llvm::Value *reserve(llvm::Value *Bytes);
  /// Makes room for all if \p IsWanted, and returns whether there is.
  llvm::Value *allocate(const NormalNest &Nest, ControlWriter &Control, llvm::Value *IsWanted,
                        uint64_t StackBytes, uint64_t MaxHeap);
  llvm::Value *get(llvm::Value *Offset) const;
  bool usesHeap() const { return Memory && Memory->usesHeap(); }
  void release();

private:
  llvm::IRBuilderBase &Builder;
  llvm::Value *Total = nullptr, *Start = nullptr;
  std::optional<Scratch> Memory;
};

} // namespace motzkin

#endif
