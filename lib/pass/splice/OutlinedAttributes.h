// Which functions may have code moved out of them, and what that code inherits.
//
// Both are lists of what is known to be safe. Beside anything else, such as a section, an interrupt
// handler's attribute or a coroutine's, the new loops stay in the user's function.
#ifndef MOTZKIN_PASS_SPLICE_OUTLINEDATTRIBUTES_H
#define MOTZKIN_PASS_SPLICE_OUTLINEDATTRIBUTES_H

#include "llvm/IR/Function.h"

namespace motzkin {

bool allowsOutlining(const llvm::Function &F);

/// The attributes of \p F that say how to compile its code, and not how it is entered or left.
llvm::AttributeList getOutlinedAttributes(const llvm::Function &F);

/// The vectorisers take gathers for cheap, and would turn unroll-and-jam into slower code with
/// them.
void avoidGathers(llvm::Function &Body);

} // namespace motzkin

#endif
