// Copies and rewires whole loops. Their phis go to the stack first, and the next simplification
// brings them back.
#ifndef MOTZKIN_PASS_RECOVER_LOOPSURGERY_H
#define MOTZKIN_PASS_RECOVER_LOOPSURGERY_H

#include "llvm/Analysis/LoopInfo.h"
#include "llvm/IR/Dominators.h"
#include "llvm/Transforms/Utils/ValueMapper.h"

namespace motzkin {

/// Afterwards no value passes between iterations of \p L, or out of it, except through memory.
/// Returns the variable of \p Wanted, a phi of the header, if one is given.
llvm::AllocaInst *demotePhis(llvm::Loop &L, llvm::DominatorTree &DT, llvm::LoopInfo &LI,
                             llvm::PHINode *Wanted = nullptr);

/// Nothing leads to the copies yet. They leave for the same blocks as the originals.
void cloneBlocks(llvm::ArrayRef<llvm::BasicBlock *> Blocks, llvm::ValueToValueMapTy &Map);

/// Sends a latch somewhere else, where it closes no loop.
void redirectLatch(llvm::BasicBlock *Latch, llvm::BasicBlock *Header, llvm::BasicBlock *To);

/// Makes the header's test leave the loop.
void leaveAt(llvm::BasicBlock *Header, llvm::BasicBlock *Exit);

/// Unless the copy is one loop, puts all that follows the Start marker in a loop that runs once.
void wrapInLoop(llvm::Function &Copy, llvm::CallInst &Results);

} // namespace motzkin

#endif
