#include "pass/model/NestModel.h"
#include "pass/model/StatementCosts.h"
#include "pass/support/Decline.h"
#include "llvm/Support/TimeProfiler.h"

using namespace llvm;

namespace motzkin {

NestModel::~NestModel() {
  for (mz_body &Body : Bodies)
    mz_set_clear(&Body.domain);
}

Error NestModel::addStatement(polly::ScopStmt &Stmt, const NormalNest &Nest,
                              const IndexSets &Sets) {
  if (Stmt.getNumIterators() > MZ_MAX_DEPTH)
    return overBudget("its depth");
  Statement &S = Statements.emplace_back(Statement{&Stmt, {}, {}, {}, {}});
  mz_body &Body = Bodies.emplace_back();
  isl::set Domain = Sets.getDomain(Stmt.getEntryBlock());
  isl::map ToIndices = isl::map::from_domain(Domain);
  bool IsIdentity = true;
  for (unsigned Depth = 0; Depth < Stmt.getNumIterators(); ++Depth) {
    Loop *L = S.Loops.emplace_back(Stmt.getLoopForDimension(Depth));
    LoopNumbers.insert(L);
    Body.loops[Depth] = find(LoopNumbers, L) - LoopNumbers.begin();
    const LoopIndex &Index = Nest.Indices.at(L);
    IsIdentity &= Index.Start.isZero() && Index.Step == 1;
    Polynomial Value = Index.Start + Nest.Atoms.counter(L) * Index.Step;
    ToIndices = ToIndices.flat_range_product(
        isl::map::from_pw_aff(Sets.toFunction(Value, Domain.get_space())));
  }
  if (!IsIdentity) {
    S.ToIndices = ToIndices;
    Domain = ToIndices.range();
  }
  Domain = Sets.alignParameters(merge(Domain.detect_equalities()));

  for (polly::MemoryAccess *Access : Stmt) {
    S.Origins.push_back(Access->getAccessInstruction());
    S.Accesses.push_back(Table.describe(*S.Origins.back(), S.Loops));
  }
  Body.access_count = S.Accesses.size();
  Body.accesses = S.Accesses.data();
  Table.limitTrips(Body, S.Origins, S.Loops);
  estimateCosts(Body, Stmt, Nest);
  Body.fits_lanes &= all_of(S.Accesses, [](const mz_access &Access) { return Access.is_exact; });
  return check(toMatrices(Body.domain, Domain), "modelling it");
}

Expected<std::unique_ptr<NestModel>> NestModel::build(const NormalNest &Nest, const IndexSets &Sets,
                                                      ArrayRef<polly::ScopStmt *> Statements) {
  TimeTraceScope Scope("MotzkinMatrices");
  std::unique_ptr<NestModel> Model(new NestModel(Nest));
  polly::IslMaxOperationsGuard Quota = Sets.startQuota();
  Model->Statements.reserve(Statements.size());
  for (polly::ScopStmt *Stmt : Statements)
    if (!Sets.getDomain(Stmt->getEntryBlock()).is_empty().is_true())
      if (Error E = Model->addStatement(*Stmt, Nest, Sets))
        return E;
  if (Model->Statements.empty())
    return noEffect();
  Model->Matrices = {int(Nest.Parameters.size()),
                     int(Model->Bodies.size()),
                     Model->Bodies.data(),
                     int(Model->Table.Arrays.size()),
                     Model->Table.Arrays.data(),
                     0,
                     nullptr};
  return Model;
}

} // namespace motzkin
