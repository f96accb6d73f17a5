#include "pass/model/NestModel.h"
#include "pass/model/StatementCosts.h"
#include "pass/support/Decline.h"
#include "llvm/ADT/SmallBitVector.h"
#include "llvm/Support/TimeProfiler.h"
#include "isl/set.h"

using namespace llvm;

namespace motzkin {

NestModel::~NestModel() {
  for (mz_body &Body : Bodies)
    mz_set_clear(&Body.domain);
  mz_nest_clear_dependences(&Nest);
}

/// Puts the parameters in column order, and projects out those that only checks use.
isl::set NestModel::alignParameters(isl::set Set) const {
  Set = Set.align_params(ParameterSpace);
  int Extra = isl_set_dim(Set.get(), isl_dim_param) - int(Parameters.size());
  return Extra > 0 ? Set.project_out(isl::dim::param, Parameters.size(), Extra) : Set;
}

Error NestModel::addStatement(polly::ScopStmt &Stmt) {
  if (Stmt.getNumIterators() > MZ_MAX_DEPTH)
    return overBudget("its depth");
  Statement &S = Statements.emplace_back(Statement{&Stmt, {}, {}, {}, {}});
  mz_body &Body = Bodies.emplace_back();
  isl::set Domain = Polly.getDomain(Stmt.getEntryBlock());
  isl::map ToIndices = isl::map::from_domain(Domain);
  bool IsIdentity = true;
  for (unsigned Depth = 0; Depth < Stmt.getNumIterators(); ++Depth) {
    Loop *L = S.Loops.emplace_back(Stmt.getLoopForDimension(Depth));
    LoopNumbers.insert(L);
    Body.loops[Depth] = find(LoopNumbers, L) - LoopNumbers.begin();
    const LoopIndex &Index = Polly.Nest.Indices[L];
    IsIdentity &= Index.Start.isZero() && Index.Step == 1;
    Polynomial Value = Index.Start + Polly.Nest.Atoms.counter(L) * Index.Step;
    ToIndices = ToIndices.flat_range_product(
        isl::map::from_pw_aff(Polly.toFunction(Value, Domain.get_space())));
  }
  if (!IsIdentity) {
    S.ToIndices = ToIndices;
    Domain = ToIndices.range();
  }
  Domain = merge(Domain.detect_equalities()).align_params(ParameterSpace);
  int Foreign = isl_set_dim(Domain.get(), isl_dim_param) - int(Parameters.size());
  if (Foreign > 0 && Domain.involves_dims(isl::dim::param, Parameters.size(), Foreign).is_true())
    return decline("Internal", "its model has an unknown parameter");

  for (polly::MemoryAccess *Access : Stmt) {
    S.Origins.push_back(Access->getAccessInstruction());
    S.Accesses.push_back(describe(*S.Origins.back(), S.Loops));
  }
  Body.access_count = S.Accesses.size();
  Body.accesses = S.Accesses.data();
  limitTrips(Body, S.Origins, S.Loops);
  estimateCosts(Body, Stmt, Polly.Nest);
  Body.fits_lanes &= all_of(S.Accesses, [](const mz_access &Access) { return Access.is_exact; });
  return check(toMatrices(Body.domain, alignParameters(Domain)), "modelling it");
}

Expected<std::unique_ptr<NestModel>> NestModel::build(PollyModel &Polly) {
  std::unique_ptr<NestModel> Model(new NestModel(Polly));
  Model->ParameterSpace = isl::space::params_alloc(Polly.getContext(), 0);
  for (AtomId Id : Model->Parameters)
    Model->ParameterSpace = Model->ParameterSpace.add_param(Polly.getParameterId(Id));

  polly::IslMaxOperationsGuard Quota = Polly.startQuota();
  Model->Statements.reserve(Polly.getStatements().size());
  for (polly::ScopStmt *Stmt : Polly.getStatements())
    if (Error E = Model->addStatement(*Stmt))
      return E;
  Model->Nest = {int(Model->Parameters.size()),
                 int(Model->Bodies.size()),
                 Model->Bodies.data(),
                 int(Model->Arrays.size()),
                 Model->Arrays.data(),
                 0,
                 nullptr};
  return Model;
}

/// Says exactly what a subscript with a division or a minimum touches.
Error NestModel::addFootprint(mz_access &Access, const Statement &S, Instruction &Origin) {
  isl::map Cells = Polly.getCells(Origin);
  if (!S.ToIndices.is_null())
    Cells = Cells.apply_domain(S.ToIndices);
  Access.footprint = &Footprints.emplace_back();
  return check(toMatrices(Footprints.back(), simplify(alignParameters(Cells.wrap().flatten()))),
               "finding its dependences");
}

Error NestModel::addDependences() {
  TimeTraceScope Scope("MotzkinDependences");
  SmallBitVector IsWritten(Arrays.size()), IsInexact(Arrays.size());
  for (const Statement &S : Statements)
    for (const mz_access &Access : S.Accesses) {
      IsWritten[Access.array] = IsWritten[Access.array] || Access.writes;
      IsInexact[Access.array] = IsInexact[Access.array] || !Access.is_exact;
    }
  polly::IslMaxOperationsGuard Quota = Polly.startQuota();
  for (Statement &S : Statements)
    for (auto [Access, Origin] : zip(S.Accesses, S.Origins))
      if (IsWritten[Access.array] && IsInexact[Access.array] &&
          !isa<AllocaInst>(Bases[Access.array]))
        if (Error E = addFootprint(Access, S, *Origin))
          return E;
  return check(mz_nest_find_dependences(&Nest), "finding its dependences");
}

mz_oracle NestModel::getOracle() {
  auto IsEmpty = [](const mz_set *Set, void *Data) {
    const auto &Sets = *static_cast<PollyModel *>(Data);
    polly::IslMaxOperationsGuard Quota = Sets.startQuota();
    return fromMatrices(Sets.getContext(), *Set).is_empty().is_true();
  };
  return {IsEmpty, &Polly};
}

} // namespace motzkin
