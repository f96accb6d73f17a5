// The pipeline: from the nests of one function to the new loops in their place.
#ifndef MOTZKIN_PASS_REWRITE_H
#define MOTZKIN_PASS_REWRITE_H

#include "pass/recover/Recover.h"
#include "pass/splice/Splice.h"
#include "pass/support/Request.h"
#include "llvm/IR/PassManager.h"

namespace motzkin {

struct Outcome {
  /// What was done, for the remark.
  std::string Summary;
  bool HasCheck;
  /// The run-time check in the source's terms, if analysis remarks are on.
  std::vector<std::string> Check;
};

class FunctionRewriter {
public:
  FunctionRewriter(llvm::Function &F, llvm::FunctionAnalysisManager &FAM) : F(F), FAM(FAM) {}

  /// Makes a nest's new loops, in a copy. The user's function stays as it is, so that its analyses
  /// hold for the next nest. Several loops are neighbours, which are rewritten only if some fuse.
  /// Fails only with a Decline.
  llvm::Expected<Outcome> rewrite(llvm::ArrayRef<llvm::Loop *> Loops, const Request &Wanted);

  /// The last phase, for all nests together. Returns whether the function changed.
  bool splice(bool Outline, bool Profiles);

private:
  struct Job;
  struct Version;
  llvm::Expected<Version> rewriteAs(const Job &Task, Strides Which, Reading How, bool RemovesTiles);
  llvm::Expected<Version> rewriteFor(const Job &Task, Strides Which);

  llvm::Function &F;
  llvm::FunctionAnalysisManager &FAM;
  std::vector<RewrittenNest> Rewritten;
};

} // namespace motzkin

#endif
