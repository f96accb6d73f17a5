// A function pass may not add to the call graph. So the call of an outlined body first goes to a
// declaration, and is connected to the body once inlining is over.
#ifndef MOTZKIN_PASS_SPLICE_LINKOUTLINED_H
#define MOTZKIN_PASS_SPLICE_LINKOUTLINED_H

#include "llvm/IR/PassManager.h"

namespace motzkin {

/// On a body with a loop that a fixed test must leave.
inline constexpr llvm::StringLiteral UnswitchAttribute = "motzkin-unswitch";

/// Sends the body's only call to such a declaration.
void callThroughDeclaration(llvm::Function &Body, bool MayKeepPointers);

/// Connects those calls, and simplifies the bodies.
struct LinkOutlinedPass : llvm::PassInfoMixin<LinkOutlinedPass> {
  llvm::PreservedAnalyses run(llvm::Module &M, llvm::ModuleAnalysisManager &MAM);
  static bool isRequired() { return true; }
};

} // namespace motzkin

#endif
