// The function passes `motzkin` and `print<motzkin>`.
#ifndef MOTZKIN_PASS_MOTZKINPASS_H
#define MOTZKIN_PASS_MOTZKINPASS_H

#include "motzkin/recipe.h"
#include "llvm/Analysis/LoopInfo.h"
#include "llvm/IR/PassManager.h"
#include <map>

namespace motzkin {

class MotzkinPass : public llvm::PassInfoMixin<MotzkinPass> {
public:
  /// With \p Report, the pass prints what it would do and changes nothing.
  MotzkinPass(const mz_recipe &Default, llvm::raw_ostream *Report = nullptr)
      : Default(Default), Report(Report) {}

  llvm::PreservedAnalyses run(llvm::Function &F, llvm::FunctionAnalysisManager &FAM);

  /// There a declined nest comes by again in each caller that inlines it, and LinkOutlinedPass is
  /// sure to follow.
  MotzkinPass &&inDefaultPipeline() && {
    IsInDefaultPipeline = true;
    return std::move(*this);
  }

private:
  struct Run;
  bool wasInlinedAfterDecline(const llvm::Loop &L);
  /// Inside a declined nest, loops are nests of their own if \p IsOpen or if they have a pragma.
  void visit(llvm::Loop &L, Run &State, bool IsOpen);
  bool tryNest(llvm::Loop &L, Run &State, bool &IsOpen);

  mz_recipe Default;
  llvm::raw_ostream *Report;
  bool IsInDefaultPipeline = false;
  /// The function in which each nest was first seen, by its source position or loop identifier.
  std::map<std::tuple<const llvm::Metadata *, unsigned, unsigned>, const llvm::Function *> Seen;
};

} // namespace motzkin

#endif
