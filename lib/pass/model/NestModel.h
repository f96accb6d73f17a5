// The model as the plain matrices that the planner and the scanner read.
//
// The normal form counts each loop's iterations from zero. Here a dimension is the loop's index
// instead, so that recipes mean what they say and `j = max(0, i - w)` gives one polyhedron, not
// two.
#ifndef MOTZKIN_PASS_MODEL_NESTMODEL_H
#define MOTZKIN_PASS_MODEL_NESTMODEL_H

#include "motzkin/plan.h"
#include "pass/model/AccessTable.h"
#include "pass/model/IslMatrices.h"
#include "pass/model/Preconditions.h"

namespace motzkin {

using Plan = Owned<mz_plan, mz_plan_clear>;
using Tree = Owned<mz_tree, mz_tree_clear>;

class NestModel : public AccessTable {
public:
  static llvm::Expected<std::unique_ptr<NestModel>> build(PollyModel &Polly);
  ~NestModel();

  /// Not every plan needs them.
  llvm::Error addDependences();
  const mz_nest &getNest() const { return Nest; }
  mz_oracle getOracle();

  struct Statement {
    polly::ScopStmt *Polly;
    llvm::SmallVector<llvm::Loop *, 4> Loops;
    /// From counters to indices; null if they are the same.
    isl::map ToIndices;
    std::vector<mz_access> Accesses;
    /// The load or store of each access.
    std::vector<llvm::Instruction *> Origins;
  };

  PollyModel &Polly;
  std::vector<Statement> Statements;

private:
  explicit NestModel(PollyModel &Polly) : AccessTable(Polly.Nest), Polly(Polly) {}
  llvm::Error addStatement(polly::ScopStmt &Stmt);
  isl::set alignParameters(isl::set Set) const;
  llvm::Error addFootprint(mz_access &Access, const Statement &S, llvm::Instruction &Origin);

  isl::space ParameterSpace;
  llvm::SmallSetVector<llvm::Loop *, 8> LoopNumbers;
  std::vector<mz_body> Bodies;
  std::deque<Owned<mz_set, mz_set_clear>> Footprints;
  mz_nest Nest{};
};

} // namespace motzkin

#endif
