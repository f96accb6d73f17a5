// Whether generated code may allocate.
#ifndef MOTZKIN_PASS_SUPPORT_HEAP_H
#define MOTZKIN_PASS_SUPPORT_HEAP_H

#include "llvm/Analysis/TargetLibraryInfo.h"

namespace motzkin {

/// Freestanding code has no heap, and an allocator must not call itself.
bool hasHeap(const llvm::Function &F, const llvm::TargetLibraryInfo &TLI);

} // namespace motzkin

#endif
