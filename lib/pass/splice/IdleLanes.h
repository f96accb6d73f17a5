// Divisions that LLVM's vectorisers make of the new loops, on vectors that do not fill a register.
//
// The code generator pads such a vector with lanes that may hold anything, usually zeros, and 0 / 0
// raises an exception. Padding them ourselves is undone, so its lanes are divided one by one.
#ifndef MOTZKIN_PASS_SPLICE_IDLELANES_H
#define MOTZKIN_PASS_SPLICE_IDLELANES_H

#include "llvm/IR/PassManager.h"

namespace motzkin {

/// On a function that holds new loops, until the pass has seen it.
inline constexpr llvm::StringLiteral NewLoopsAttribute = "motzkin-new-loops";

struct AvoidIdleLanesPass : llvm::PassInfoMixin<AvoidIdleLanesPass> {
  llvm::PreservedAnalyses run(llvm::Function &F, llvm::FunctionAnalysisManager &FAM);
};

} // namespace motzkin

#endif
