// Keeps the cost model's loops out of the user's function.
//
// Small sizes then run the very code that they would without us, after one comparison: no larger
// frame, no more registers to save. The function is as cheap to inline as before, and the new
// loops are optimised once, by the few passes that they need.
//
// A function pass may not add to the call graph. So the call first goes to a declaration, and
// LinkOutlinedPass connects it to its body once inlining is over.
#ifndef MOTZKIN_PASS_SPLICE_OUTLINE_H
#define MOTZKIN_PASS_SPLICE_OUTLINE_H

#include "pass/isolate/NestCopy.h"

namespace motzkin {

struct OutlinedCode {
  llvm::SmallVector<llvm::BasicBlock *, 16> Blocks;
  llvm::SmallVector<llvm::AllocaInst *, 2> Buffers;
  bool MayKeepPointers;
};

/// On a body, the name of the declaration that is called in its place.
inline constexpr llvm::StringLiteral OutlinedCallAttribute = "motzkin-stand-in";

/// Call these two before any copy is spliced, and `outline` after all are.
bool mayOutline(const NestCopy &Nest);
OutlinedCode findCodeToOutline(const NestCopy &Nest);
void outline(const NestCopy &Nest, const OutlinedCode &Code);

} // namespace motzkin

#endif
