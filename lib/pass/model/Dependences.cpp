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
Error Dependences::addFootprint(mz_access &Access, const NestModel::Statement &S, size_t Number) {
  isl::map Cells = Sets.getCells(S.Records[Number].value_or(ArrayAccess{}), S.Domain,
                                 getLoadStoreType(S.Origins[Number]));
  if (!S.ToIndices.is_null())
    Cells = Cells.apply_domain(S.ToIndices);
  Access.footprint = &Footprints.emplace_back();
  return check(
      toMatrices(Footprints.back(), simplify(Sets.alignParameters(Cells.wrap().flatten()))),
      "finding its dependences");
}

Expected<std::unique_ptr<Dependences>>
Dependences::find(const NormalNest &Nest, const NestModel &Model, const IndexSets &Sets) {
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
    for (auto [Number, Access] : enumerate(Own))
      if (IsWritten[Access.array] && IsInexact[Access.array] && S.Records[Number])
        if (Error E = Result->addFootprint(Access, S, Number))
          return E;

  auto IsUpdate = [&](int Body, int Access) {
    return Nest.Reductions.contains(Model.getStatements()[Body].Origins[Access]);
  };
  mz_updates Updates{[](int Body, int Access, void *Data) {
                       return (*static_cast<decltype(IsUpdate) *>(Data))(Body, Access);
                     },
                     &IsUpdate};
  if (Error E = check(mz_nest_find_relaxed_dependences(&Result->Matrices, &Updates),
                      "finding its dependences"))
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
