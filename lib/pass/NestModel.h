// Polly's model as the plain matrices that the planner and the scanner read.
//
// Polly counts each loop's iterations from zero. Here a dimension is the loop's index instead, so
// that recipes mean what they say and `j = max(0, i - w)` gives one polyhedron, not two.
#ifndef MOTZKIN_PASS_NESTMODEL_H
#define MOTZKIN_PASS_NESTMODEL_H

#include "IslMatrices.h"
#include "Preconditions.h"
#include "motzkin/plan.h"

namespace motzkin {

using Plan = Owned<mz_plan, mz_plan_clear>;
using Tree = Owned<mz_tree, mz_tree_clear>;

class NestModel {
public:
  static llvm::Expected<std::unique_ptr<NestModel>> build(PollyModel &Polly);
  ~NestModel();

  /// Not every plan needs them.
  llvm::Error addDependences();
  const mz_nest &getNest() const { return Nest; }
  mz_oracle getOracle();

  /// A polynomial on the counters of a body's loops, rewritten on the loops' indices. A counter
  /// stays where it is the index. Returns nothing if a strided loop gets in the way.
  std::optional<Polynomial> toIndices(const Polynomial &P, unsigned Body);

  struct Statement {
    polly::ScopStmt *Polly;
    llvm::SmallVector<llvm::Loop *, 4> Loops;
    /// From counters to indices; null if they are the same.
    isl::map ToIndices;
    std::vector<mz_access> Accesses;
    std::vector<polly::MemoryAccess *> Origins;
  };

  PollyModel &Polly;
  std::vector<Statement> Statements;
  /// What each parameter column stands for, and the base of each array.
  llvm::SmallVector<AtomId, 8> Parameters;
  llvm::SmallSetVector<llvm::Value *, 8> Bases;

private:
  explicit NestModel(PollyModel &Polly) : Polly(Polly) {}
  llvm::Error addStatement(polly::ScopStmt &Stmt);
  void addAccess(polly::MemoryAccess &Access, unsigned Body);
  bool addRow(mz_matrix &Matrix, const Polynomial &P) const;
  isl::set alignParameters(isl::set Set) const;
  llvm::Error addFootprint(mz_access &Access, const Statement &S, polly::MemoryAccess &Origin);

  isl::space ParameterSpace;
  llvm::SmallSetVector<llvm::Loop *, 8> LoopNumbers;
  std::vector<mz_body> Bodies;
  std::vector<mz_array> Arrays;
  std::deque<Owned<mz_set, mz_set_clear>> Footprints;
  mz_nest Nest{};
};

} // namespace motzkin

#endif
