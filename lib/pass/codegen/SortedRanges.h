// Code that sorts the written ranges, and looks others up among them.
//
// Array rows mostly come in the order of their addresses, and then each takes a few instructions.
#ifndef MOTZKIN_PASS_CODEGEN_SORTEDRANGES_H
#define MOTZKIN_PASS_CODEGEN_SORTEDRANGES_H

#include "pass/codegen/RuntimeCheck.h"
#include "pass/control/Scratch.h"

namespace motzkin {

class SortedRanges {
public:
  /// Makes room for \p Count of them: on the stack for a few, and else on the heap if it may.
  SortedRanges(const NormalNest &Nest, ControlWriter &Control, llvm::IRBuilderBase &Builder,
               llvm::Value *Count, uint64_t MaxHeap);

  /// The most that can have room.
  static uint64_t getCapacity(const NormalNest &Nest, uint64_t MaxHeap);
  bool usesHeap() const { return Entries.usesHeap(); }

  /// All but `release` may run only if this is true.
  llvm::Value *hasRoom() { return Builder.CreateIsNotNull(Entries.get()); }
  void add(Bytes Range);
  /// Returns whether they are disjoint, which `misses` needs.
  llvm::Value *sort();
  llvm::Value *misses(Bytes Range);
  void release() { Entries.release(); }

private:
  llvm::Value *getField(llvm::Value *Index, unsigned Field);
  Bytes load(llvm::Value *Index);
  void store(Bytes Range, llvm::Value *Index);
  llvm::Value *isAscending();
  void insertionPass(llvm::Value *Gap);

  ControlWriter &Control;
  llvm::IRBuilderBase &Builder;
  llvm::AllocaInst *Size, *Cursor;
  Scratch Entries;
};

} // namespace motzkin

#endif
