// LLVM's own clean-up passes, run on a nest's copy.
#ifndef MOTZKIN_PASS_ISOLATE_SIMPLIFIER_H
#define MOTZKIN_PASS_ISOLATE_SIMPLIFIER_H

#include "llvm/IR/Function.h"

namespace motzkin {

/// Brings the copy to one form, whether it has had only mem2reg or a whole pipeline. The analyses
/// are private: the pipeline's own hold facts about globals that the copy's arguments break.
void simplifyCopy(llvm::Function &Copy, bool PropagatesConstants = false);

/// Removes every instruction that no side effect and none of \p Kept needs, phi cycles included.
void removeDeadCode(llvm::Function &F, llvm::ArrayRef<llvm::Instruction *> Kept = {});

} // namespace motzkin

#endif
