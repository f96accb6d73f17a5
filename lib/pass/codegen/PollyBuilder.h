// Polly's code generator, opened up for loops that come from elsewhere.
#ifndef MOTZKIN_PASS_CODEGEN_POLLYBUILDER_H
#define MOTZKIN_PASS_CODEGEN_POLLYBUILDER_H

#include "polly/CodeGen/IslNodeBuilder.h"

namespace motzkin {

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

} // namespace motzkin

#endif
