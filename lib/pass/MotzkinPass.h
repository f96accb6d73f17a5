// The function passes `motzkin` and `print<motzkin>`.
#ifndef MOTZKIN_PASS_MOTZKINPASS_H
#define MOTZKIN_PASS_MOTZKINPASS_H

#include "pass/Inlining.h"
#include "pass/Rewrite.h"
#include "pass/support/Request.h"
#include "llvm/Analysis/LoopInfo.h"
#include "llvm/IR/PassManager.h"

namespace motzkin {

class MotzkinPass : public llvm::PassInfoMixin<MotzkinPass> {
public:
  explicit MotzkinPass(const Request &Default) : Default(Default) {}

  llvm::PreservedAnalyses run(llvm::Function &F, llvm::FunctionAnalysisManager &FAM);

  /// There a declined nest comes by again in each caller that inlines it, and LinkOutlinedPass is
  /// sure to follow.
  MotzkinPass &&inDefaultPipeline() && {
    IsInDefaultPipeline = true;
    return std::move(*this);
  }

private:
  struct Attempt;

  /// Inside a declined nest, loops are nests of their own if \p IsOpen or if they have a pragma.
  void visit(llvm::ArrayRef<llvm::Loop *> Siblings, const llvm::LoopInfo &LI,
             FunctionRewriter &Rewriter, bool IsOpen);
  Attempt tryNest(llvm::Loop &L, FunctionRewriter &Rewriter, bool IsOpen);
  void tryFusion(llvm::MutableArrayRef<Attempt> Attempts, FunctionRewriter &Rewriter);
  /// Returns whether the loops inside are still to be tried.
  bool conclude(const Attempt &Tried, bool &IsOpen);

  Request Default;
  bool IsInDefaultPipeline = false;
  DeclinedNests Declined;
};

} // namespace motzkin

#endif
