// Quick tests that turn a nest away before anything is copied.
#ifndef MOTZKIN_PASS_ISOLATE_SCREEN_H
#define MOTZKIN_PASS_ISOLATE_SCREEN_H

#include "llvm/Analysis/LoopInfo.h"
#include "llvm/Analysis/TargetLibraryInfo.h"
#include "llvm/Support/Error.h"

namespace motzkin {

/// Declines a nest that is too large, or has an instruction whose effects cannot be modelled.
llvm::Error screenInstructions(const llvm::Loop &Root, const llvm::TargetLibraryInfo &TLI);

/// Declines a nest with a loop that someone else directs. The root's own pragma outranks
/// `#pragma clang loop`, whose hints then pass to the generated loops.
llvm::Error screenDirectives(const llvm::Loop &Root, bool HasPragma);

/// Whether an instruction is only a hint to the optimiser, which a copy can do without.
bool isDroppableHint(const llvm::Instruction &I);

/// Whether a branch other than a loop's exit may test the loop counters.
bool mayHaveAffineGuard(const llvm::Loop &Root, const llvm::LoopInfo &LI);

} // namespace motzkin

#endif
