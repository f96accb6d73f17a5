// A nest's statements as Polly divides them, and the analyses that it needs to copy them.
#ifndef MOTZKIN_PASS_MODEL_POLLYMODEL_H
#define MOTZKIN_PASS_MODEL_POLLYMODEL_H

#include "pass/model/PollyOptions.h"
#include "pass/normalize/NormalNest.h"
#include "polly/ScopInfo.h"
#include "llvm/Analysis/AssumptionCache.h"
#include "llvm/Analysis/DominanceFrontier.h"
#include "llvm/Analysis/OptimizationRemarkEmitter.h"
#include "llvm/Analysis/PostDominators.h"
#include "llvm/Analysis/RegionInfo.h"

namespace motzkin {

class PollyModel {
public:
  static llvm::Expected<std::unique_ptr<PollyModel>> build(const NormalNest &Nest);

  polly::Scop &getScop() const { return *Scop; }
  llvm::ScalarEvolution &getSE() { return SE; }

  /// In the order of the text.
  llvm::ArrayRef<polly::ScopStmt *> getStatements() const { return Statements; }
  /// Whether a test on data decides if the block runs.
  bool dependsOnData(llvm::BasicBlock *Block) const;
  /// Whether the block's branch is copied with a statement, and not folded into domains.
  bool keepsBranch(llvm::BasicBlock *Block) const;

private:
  explicit PollyModel(const NormalNest &Nest);
  llvm::Error explainRejection() const;
  llvm::Error buildScop(bool WithPlaceholders);
  void listStatements();

  const NormalNest &Nest;
  PollyOptions Options;
  llvm::AssumptionCache AC;
  llvm::ScalarEvolution SE;
  llvm::PostDominatorTree PDT;
  llvm::DominanceFrontier DF;
  llvm::RegionInfo RI;
  llvm::OptimizationRemarkEmitter ORE;
  polly::ScopDetection Detection;
  std::unique_ptr<polly::Scop> Scop;
  llvm::SmallVector<polly::ScopStmt *, 8> Statements;
};

} // namespace motzkin

#endif
