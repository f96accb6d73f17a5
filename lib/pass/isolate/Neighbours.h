// Loops that follow each other, and that may be taken as one nest so that they can fuse.
#ifndef MOTZKIN_PASS_ISOLATE_NEIGHBOURS_H
#define MOTZKIN_PASS_ISOLATE_NEIGHBOURS_H

#include "llvm/Analysis/LoopInfo.h"

namespace motzkin {

/// The loop that runs right after \p L, if the two are alike and share an array. Otherwise null.
llvm::Loop *findNeighbour(const llvm::Loop &L, const llvm::LoopInfo &LI);

/// The blocks of one loop, or of neighbours and between them.
llvm::SmallVector<llvm::BasicBlock *, 16> listBlocks(llvm::ArrayRef<llvm::Loop *> Loops);

} // namespace motzkin

#endif
