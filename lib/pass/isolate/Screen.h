// Quick tests that turn a nest away before anything is copied.
#ifndef MOTZKIN_PASS_ISOLATE_SCREEN_H
#define MOTZKIN_PASS_ISOLATE_SCREEN_H

#include "pass/support/Request.h"
#include "llvm/Analysis/LoopInfo.h"
#include "llvm/Analysis/TargetLibraryInfo.h"
#include "llvm/Support/Error.h"

namespace motzkin {

/// The blocks that only report an index out of range, and that the copy leaves out.
using ErrorBlocks = llvm::SmallPtrSet<const llvm::BasicBlock *, 4>;

/// Declines a nest that the request does not cover, that is too large, or that has an instruction
/// whose effects cannot be modelled.
llvm::Expected<ErrorBlocks> screen(llvm::ArrayRef<llvm::Loop *> Loops, const Request &Wanted,
                                   const llvm::LoopInfo &LI, const llvm::TargetLibraryInfo &TLI);

/// Whether an instruction is only a hint to the optimiser, which a copy can do without.
bool isDroppableHint(const llvm::Instruction &I);

} // namespace motzkin

#endif
