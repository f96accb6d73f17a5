// The whole way through for one nest, from the user's loops to a copy that holds the new ones.
#ifndef MOTZKIN_PASS_REWRITE_H
#define MOTZKIN_PASS_REWRITE_H

#include "NestCopy.h"
#include "motzkin/recipe.h"
#include "llvm/IR/PassManager.h"

namespace motzkin {

struct Request {
  mz_recipe Recipe;
  bool FromPragma = false;
  /// Where to print the model and the loops, if anywhere.
  llvm::raw_ostream *Report = nullptr;
};

struct Rewritten {
  std::unique_ptr<NestCopy> Nest;
  std::string Summary;
};

/// Leaves the user's function as it is. Fails only with a Decline.
llvm::Expected<Rewritten> rewriteNest(llvm::Loop &Root, const Request &Wanted,
                                      llvm::FunctionAnalysisManager &FAM);

} // namespace motzkin

#endif
