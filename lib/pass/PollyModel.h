// Polly's model of a nest in normal form, and the analyses that it rests on.
#ifndef MOTZKIN_PASS_POLLYMODEL_H
#define MOTZKIN_PASS_POLLYMODEL_H

#include "NormalNest.h"
#include "PollyOptions.h"
#include "polly/ScopInfo.h"
#include "llvm/Analysis/AssumptionCache.h"
#include "llvm/Analysis/DominanceFrontier.h"
#include "llvm/Analysis/OptimizationRemarkEmitter.h"
#include "llvm/Analysis/PostDominators.h"
#include "llvm/Analysis/RegionInfo.h"

namespace motzkin {

/// The isl operations allowed for each of our own phases.
inline constexpr unsigned long MaxIslOperations = 300000;

/// For expressions of something in \p Space. isl needs its parameters in the very same order.
isl::ast_build getExpressionBuilder(const isl::space &Space);

class PollyModel {
public:
  static llvm::Expected<std::unique_ptr<PollyModel>> build(NormalNest &Nest);

  polly::Scop &getScop() const { return *Scop; }
  llvm::ScalarEvolution &getSE() { return SE; }

  isl::id getParameterId(AtomId Parameter);
  /// The points at which a block runs, on the counters of the loops around it. A block that a
  /// test on data guards gets the points at which that test runs.
  isl::set getDomain(llvm::BasicBlock *Block) const;
  /// From those points to the cells that a load or store may touch: its subscripts, or the bytes
  /// from the base if its array has no shape.
  isl::map getCells(llvm::Instruction &I);
  bool dependsOnData(llvm::BasicBlock *Block) const;
  /// An affine polynomial as a function on the space of such a domain.
  isl::pw_aff toFunction(const Polynomial &P, const isl::space &Space);

  NormalNest &Nest;

private:
  explicit PollyModel(NormalNest &Nest);
  llvm::Error explainRejection() const;
  isl::pw_aff atomToFunction(AtomId Id, const isl::space &Space);

  PollyOptions Options;
  llvm::AssumptionCache AC;
  llvm::ScalarEvolution SE;
  llvm::PostDominatorTree PDT;
  llvm::DominanceFrontier DF;
  llvm::RegionInfo RI;
  llvm::OptimizationRemarkEmitter ORE;
  polly::ScopDetection Detection;
  std::unique_ptr<polly::Scop> Scop;
};

} // namespace motzkin

#endif
