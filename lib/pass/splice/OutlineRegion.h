// Which blocks of a nest's copy may move to a function of their own.
#ifndef MOTZKIN_PASS_SPLICE_OUTLINEREGION_H
#define MOTZKIN_PASS_SPLICE_OUTLINEREGION_H

#include "pass/codegen/CodeGeneration.h"

namespace motzkin {

struct OutlineRegion {
  llvm::SmallVector<llvm::BasicBlock *, 16> Blocks;
  llvm::SmallVector<llvm::AllocaInst *, 2> Buffers;
  bool MayKeepPointers, NeedsGathers, NeedsUnswitching;
};

/// The code that only large sizes reach, in each version, or nothing if it must stay in the user's
/// function. Call it before any copy is spliced.
std::vector<OutlineRegion> findOutlineRegions(const NestCopy &Nest, const GeneratedCode &Code);

} // namespace motzkin

#endif
