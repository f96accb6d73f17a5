#include "pass/model/Dependences.h"
#include "llvm/ADT/SmallBitVector.h"
#include "llvm/Support/TimeProfiler.h"

using namespace llvm;

namespace motzkin {

Dependences::Dependences(const NestModel &Model, const IndexSets &Sets)
    : Sets(Sets), Matrices(Model.getMatrices()) {
  Bodies.assign(Matrices.bodies, Matrices.bodies + Matrices.body_count);
  Matrices.bodies = Bodies.data();
  Accesses.reserve(Bodies.size());
  for (auto [Body, S] : zip(Bodies, Model.getStatements()))
    Body.accesses = Accesses.emplace_back(S.Accesses).data();
}

/// Says exactly what a subscript with a division or a minimum touches.
Error Dependences::addFootprint(mz_access &Access, const NestModel::Statement &S,
                                Instruction &Origin) {
  isl::map Cells = Sets.getCells(Origin);
  if (!S.ToIndices.is_null())
    Cells = Cells.apply_domain(S.ToIndices);
  Access.footprint = &Footprints.emplace_back();
  return check(
      toMatrices(Footprints.back(), simplify(Sets.alignParameters(Cells.wrap().flatten()))),
      "finding its dependences");
}

Expected<std::unique_ptr<Dependences>> Dependences::find(const NestModel &Model,
                                                         const IndexSets &Sets) {
  TimeTraceScope Scope("MotzkinDependences");
  SmallBitVector IsWritten(Model.getBases().size()), IsInexact(Model.getBases().size());
  for (const NestModel::Statement &S : Model.getStatements())
    for (const mz_access &Access : S.Accesses) {
      IsWritten[Access.array] = IsWritten[Access.array] || Access.writes;
      IsInexact[Access.array] = IsInexact[Access.array] || !Access.is_exact;
    }

  std::unique_ptr<Dependences> Result(new Dependences(Model, Sets));
  polly::IslMaxOperationsGuard Quota = Sets.startQuota();
  for (auto [S, Own] : zip(Model.getStatements(), Result->Accesses))
    for (auto [Access, Origin] : zip(Own, S.Origins))
      if (IsWritten[Access.array] && IsInexact[Access.array] &&
          !isa<AllocaInst>(Model.getBases()[Access.array]))
        if (Error E = Result->addFootprint(Access, S, *Origin))
          return E;
  if (Error E = check(mz_nest_find_dependences(&Result->Matrices), "finding its dependences"))
    return E;
  return Result;
}

mz_oracle Dependences::getOracle() const {
  auto IsEmpty = [](const mz_set *Set, void *Data) {
    const auto &Sets = *static_cast<const IndexSets *>(Data);
    polly::IslMaxOperationsGuard Quota = Sets.startQuota();
    return fromMatrices(Sets.getContext(), *Set).is_empty().is_true();
  };
  return {IsEmpty, const_cast<IndexSets *>(&Sets)};
}

} // namespace motzkin
