// The whole way through for one nest, from the user's loops to a copy that holds the new ones.
#ifndef MOTZKIN_PASS_REWRITE_H
#define MOTZKIN_PASS_REWRITE_H

#include "pass/isolate/NestCopy.h"
#include "pass/support/Request.h"
#include "llvm/IR/PassManager.h"

namespace motzkin {

struct Rewritten {
  std::unique_ptr<NestCopy> Nest;
  std::string Summary;
};

/// Leaves the user's function as it is. Fails only with a Decline.
llvm::Expected<Rewritten> rewriteNest(llvm::Loop &Root, const Request &Wanted,
                                      llvm::FunctionAnalysisManager &FAM);

} // namespace motzkin

#endif
