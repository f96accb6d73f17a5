// The branches of a nest that are assumed never to be taken: the program's own checks.
//
// They throw, abort or trap, leave the nest early, or report an error and go on. In the copy each
// becomes a requirement, so the run-time check shows that none is taken, or else the original runs.
#ifndef MOTZKIN_PASS_ISOLATE_FAILINGPATHS_H
#define MOTZKIN_PASS_ISOLATE_FAILINGPATHS_H

#include "llvm/ADT/SetVector.h"
#include "llvm/Analysis/LoopInfo.h"

namespace motzkin {

/// Whether \p V may be a function of loop counters and of values fixed before the nest.
bool mayBeAffine(const llvm::Value *V, const llvm::Loop &Root, bool &HasCounter);

/// Whether control never comes back from the block.
bool neverReturns(const llvm::BasicBlock *Block);

/// Whether the branch at the end of \p From may be a check that fails by leaving the nest for \p
/// To.
bool mayBeCheck(const llvm::BasicBlock *From, const llvm::BasicBlock *To, const llvm::Loop &Root);

/// The blocks of the nest that are reached only where an index is found out of range, starting with
/// one that \p IsObstacle.
llvm::SmallPtrSet<const llvm::BasicBlock *, 4>
findErrorBlocks(const llvm::Loop &Root,
                llvm::function_ref<bool(const llvm::BasicBlock &)> IsObstacle);

} // namespace motzkin

#endif
