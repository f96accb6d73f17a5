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

  void bindParameter(const isl::id &Id, llvm::Value *V) {
    IDToValue[Bound.emplace_back(Id).get()] = V;
  }
  /// Statement copies use \p New for \p Old, or Old itself again if New is null.
  void substitute(llvm::Value *Old, llvm::Value *New);
  void copyStatement(polly::ScopStmt &Stmt, polly::LoopToScevMapT &Counters);

private:
  /// Polly knows an identifier by its address, and does not keep it alive.
  llvm::SmallVector<isl::id, 8> Bound;
};

/// Emits at the builder. The former entry block, the prelude, is drained on the way: its
/// instructions move here when they are needed, each hoisted load under its guard.
class CheckEmitter {
public:
  CheckEmitter(NestModel &Matrices, const Preconditions &Conditions, llvm::BasicBlock &Prelude,
               PollyBuilder &Polly, polly::PollyIRBuilder &Builder);

  /// Whether the parameters satisfy these inequalities. It moves no more than they need.
  llvm::Expected<llvm::Value *> emitSizeTest(llvm::ArrayRef<const int64_t *> Rows);
  /// Whether the parameters are in range, the preconditions hold and the arrays are disjoint.
  llvm::Expected<llvm::Value *> emitCheck(unsigned ParameterLimit);

private:
  isl::ast_expr buildTest(const isl::set &Holds) const;
  llvm::Error place(llvm::Value *V);
  llvm::Error placeGuardedLoad(llvm::LoadInst &Load, const isl::set &Guard);
  void require(llvm::Value *Condition);
  void requireRanges(unsigned ParameterLimit);
  llvm::Error requireDisjointArrays();
  llvm::Expected<llvm::Value *> evaluate(isl::ast_expr Expression, llvm::Value **IsSound = nullptr);

  NestModel &Matrices;
  PollyModel &Model;
  NormalNest &Nest;
  const Preconditions &Conditions;
  llvm::BasicBlock &Prelude;
  PollyBuilder &Polly;
  polly::PollyIRBuilder &Builder;
  llvm::SmallPtrSet<llvm::Value *, 8> InProgress;
  llvm::Value *Passes = nullptr;
};

} // namespace motzkin

#endif
