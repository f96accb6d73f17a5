// The branch between the new loops' results and the original nest.
//
// The original must be compiled as it would be without us. With two ways in, jump threading would
// copy its own tests away from it, and from the size test the vectoriser would learn that it is
// short. So it has one way in, behind barriers: calls that do nothing, and that no pass looks
// through.
#ifndef MOTZKIN_PASS_SPLICE_DISPATCH_H
#define MOTZKIN_PASS_SPLICE_DISPATCH_H

#include "pass/isolate/NestCopy.h"
#include "llvm/IR/PassManager.h"

namespace motzkin {

/// Leads both ends of the copy to that branch, which goes on to the results or to the returned
/// block. That takes the place of \p Failed, where the original must run.
llvm::BasicBlock *joinEnds(const NestCopy &Nest, llvm::BasicBlock *Failed);

/// Runs after the vectoriser. Where it does not run, the barriers only cost a comparison.
struct RemoveBarriersPass : llvm::PassInfoMixin<RemoveBarriersPass> {
  llvm::PreservedAnalyses run(llvm::Function &F, llvm::FunctionAnalysisManager &FAM);
};

} // namespace motzkin

#endif
