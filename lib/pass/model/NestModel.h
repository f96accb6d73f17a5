// The model as the plain matrices that the planner and the scanner read.
//
// The normal form counts each loop's iterations from zero. Here a dimension is the loop's index
// instead, so that recipes mean what they say and `j = max(0, i - w)` gives one polyhedron, not
// two.
#ifndef MOTZKIN_PASS_MODEL_NESTMODEL_H
#define MOTZKIN_PASS_MODEL_NESTMODEL_H

#include "pass/model/AccessTable.h"
#include "pass/model/IndexSets.h"
#include "pass/model/Interiors.h"
#include "pass/model/IslMatrices.h"
#include "pass/model/WorkArrays.h"

namespace motzkin {

class NestModel {
public:
  struct Statement {
    polly::ScopStmt *Code;
    llvm::SmallVector<llvm::Loop *, 4> Loops;
    /// From counters to indices; null if they are the same.
    isl::map ToIndices;
    std::vector<mz_access> Accesses;
    /// The load or store of each access.
    std::vector<llvm::Instruction *> Origins;
    /// The record of each, as it is in this statement's domain; none for a scalar.
    std::vector<std::optional<ArrayAccess>> Records;
    /// On the counters.
    isl::set Domain;

    size_t findAccess(const llvm::Instruction &I) const {
      return llvm::find(Origins, &I) - Origins.begin();
    }
  };

  /// With \p SplitsBorders, a statement that has an Interior becomes two. So does one around which
  /// \p Work has early iterations.
  static llvm::Expected<std::unique_ptr<NestModel>>
  build(const NormalNest &Nest, const IndexSets &Sets, llvm::ArrayRef<polly::ScopStmt *> Statements,
        bool SplitsBorders, const WorkArrays *Work = nullptr);
  ~NestModel();

  /// The nest without dependences.
  const mz_nest &getMatrices() const { return Matrices; }
  /// One for each body: the statements that may run.
  llvm::ArrayRef<Statement> getStatements() const { return Statements; }
  /// The base of each array.
  llvm::ArrayRef<llvm::Value *> getBases() const { return Table.Bases; }
  /// One for each body.
  const mz_body_hints *getHints() const { return Hints.data(); }
  const AccessTable &getTable() const { return Table; }

private:
  explicit NestModel(const NormalNest &Nest) : Table(Nest) {}
  llvm::Error addStatement(polly::ScopStmt &Stmt, const NormalNest &Nest, const IndexSets &Sets,
                           const Interior *Split, bool IsInside, const WorkArrays *Work);

  AccessTable Table;
  std::vector<Statement> Statements;
  llvm::SmallSetVector<std::pair<llvm::Loop *, unsigned>, 8> LoopNumbers;
  std::vector<mz_body> Bodies;
  std::vector<mz_body_hints> Hints;
  mz_nest Matrices{};
};

} // namespace motzkin

#endif
