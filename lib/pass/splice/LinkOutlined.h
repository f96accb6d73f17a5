// Connects outlined calls to their bodies once inlining is over, and simplifies those bodies.
#ifndef MOTZKIN_PASS_SPLICE_LINKOUTLINED_H
#define MOTZKIN_PASS_SPLICE_LINKOUTLINED_H

#include "llvm/IR/PassManager.h"

namespace motzkin {

struct LinkOutlinedPass : llvm::PassInfoMixin<LinkOutlinedPass> {
  llvm::PreservedAnalyses run(llvm::Module &M, llvm::ModuleAnalysisManager &MAM);
  static bool isRequired() { return true; }
};

} // namespace motzkin

#endif
