// The test that chooses between the generated loops and the original nest.
#ifndef MOTZKIN_PASS_RUNTIMECHECK_H
#define MOTZKIN_PASS_RUNTIMECHECK_H

#include "NestModel.h"
#include "polly/CodeGen/IslNodeBuilder.h"

namespace motzkin {

/// Polly's code generator, opened up for loops that come from elsewhere.
class PollyBuilder : public polly::IslNodeBuilder {
public:
  using IslNodeBuilder::IslNodeBuilder;

  void bindParameter(const isl::id &Id, llvm::Value *V) { IDToValue[Id.get()] = V; }
  /// Statement copies and checks use \p New for \p Old, or Old itself again if New is null.
  void substitute(llvm::Value *Old, llvm::Value *New);
  void copyStatement(polly::ScopStmt &Stmt, polly::LoopToScevMapT &Counters);
};

/// Emits, at the builder, the former contents \p Prelude of the entry block with each hoisted load
/// under its guard, and then the check. It covers the ranges of the parameters, the preconditions
/// and Polly's alias checks.
llvm::Expected<llvm::Value *> emitRuntimeCheck(PollyModel &Model, const Preconditions &Conditions,
                                               unsigned ParameterLimit, llvm::BasicBlock &Prelude,
                                               PollyBuilder &Polly, polly::PollyIRBuilder &Builder);

} // namespace motzkin

#endif
