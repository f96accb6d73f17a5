// The shape that a copy's loops must have.
#ifndef MOTZKIN_PASS_ISOLATE_LOOPFORM_H
#define MOTZKIN_PASS_ISOLATE_LOOPFORM_H

#include "llvm/Analysis/LoopInfo.h"
#include "llvm/IR/Dominators.h"
#include "llvm/Support/Error.h"

namespace motzkin {

/// Recomputes both analyses, gives each loop one preheader and one latch, and returns the loop that
/// holds all blocks but the first and the last.
llvm::Expected<llvm::Loop *> findLoops(llvm::Function &Copy, llvm::DominatorTree &DT,
                                       llvm::LoopInfo &LI);

} // namespace motzkin

#endif
