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

Error NestModel::addStatement(polly::ScopStmt &Stmt, const NormalNest &Nest, const IndexSets &Sets,
                              const Interior *Split, bool IsInside, const WorkArrays *Work) {
  if (Stmt.getNumIterators() > MZ_MAX_DEPTH)
    return overBudget("its depth");
  isl::set Domain = Sets.getDomain(Stmt.getEntryBlock());
  if (Split) {
    isl::set Inside = Split->Points.add_dims(isl::dim::set,
                                             Stmt.getNumIterators() - Split->Along->getLoopDepth());
    Domain = merge(IsInside ? Domain.intersect(Inside) : Domain.subtract(Inside));
  }
  if (Domain.is_empty().is_true())
    return Error::success();
  Statement &S = Statements.emplace_back(Statement{&Stmt, {}, {}, {}, {}, {}, Domain});
  mz_body &Body = Bodies.emplace_back();

  isl::map ToIndices = isl::map::from_domain(Domain);
  bool IsIdentity = true;
  for (unsigned Depth = 0; Depth < Stmt.getNumIterators(); ++Depth) {
    Loop *L = S.Loops.emplace_back(Stmt.getLoopForDimension(Depth));
    // The interior has inner loops of its own.
    std::pair<Loop *, unsigned> Key(L, IsInside && Depth >= Split->Along->getLoopDepth());
    LoopNumbers.insert(Key);
    Body.loops[Depth] = find(LoopNumbers, Key) - LoopNumbers.begin();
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
    if (!isInUse(*Access->getAccessInstruction()))
      continue;
    Instruction *I = S.Origins.emplace_back(Access->getAccessInstruction());
    std::optional<ArrayAccess> &Record = S.Records.emplace_back();
    if (const ArrayAccess *Own = Nest.findAccess(I))
      Record = IsInside && !Work ? getInteriorAccess(Nest, *Own, Split->Along) : *Own;
    bool IsCopy = Work && Record && (IsInside || !Split) && is_contained(Work->Bases, Record->Base);
    S.Accesses.push_back(Table.describe(*I, Record ? &*Record : nullptr, S.Loops,
                                        IsInside ? Split->Along : nullptr,
                                        IsCopy ? Work->PrivateTo : nullptr));
  }
  Body.access_count = S.Accesses.size();
  Body.accesses = S.Accesses.data();
  mz_body_hints &Known = Hints.emplace_back();
  Table.limitTrips(Body, Known, S.Origins, S.Loops);
  Known.is_border = Split && !IsInside;
  Known.is_interior = IsInside && !Work;
  Known.is_pinned = Nest.Pinned.contains(S.Loops.back());
  Known.is_hindered = Nest.Hindered.contains(S.Loops.back());
  Known.allows_packing =
      all_of(S.Loops, [&](const Loop *L) { return Nest.Indices.at(L).Step == 1; });
  estimateCosts(Body, Known, Stmt, Nest);
  Body.fits_lanes &= all_of(S.Accesses, [](const mz_access &Access) { return Access.is_exact; });

  return check(toMatrices(Body.domain, Domain), "modelling it");
}

Expected<std::unique_ptr<NestModel>> NestModel::build(const NormalNest &Nest, const IndexSets &Sets,
                                                      ArrayRef<polly::ScopStmt *> Statements,
                                                      bool SplitsBorders, const WorkArrays *Work) {
  TimeTraceScope Scope("MotzkinMatrices");
  std::unique_ptr<NestModel> Model(new NestModel(Nest));
  polly::IslMaxOperationsGuard Quota = Sets.startQuota();
  Model->Statements.reserve(2 * Statements.size());
  SmallVector<Interior, 2> Interiors;
  if (Work && !Work->Early.is_null())
    Interiors.push_back({Work->PrivateTo, Work->Early});
  else if (SplitsBorders && !Work)
    Interiors = findInteriors(Nest, Sets);
  // All of a loop's statements come in the order of the text, for the interior and then for the
  // borders.
  for (ArrayRef<polly::ScopStmt *> Rest = Statements; !Rest.empty();) {
    auto FindSplit = [&](polly::ScopStmt *Stmt) -> const Interior * {
      const auto *Found = find_if(Interiors, [&](const Interior &Own) {
        return Own.Along->contains(Stmt->getEntryBlock());
      });
      return Found == Interiors.end() ? nullptr : Found;
    };
    const Interior *Split = FindSplit(Rest.front());
    ArrayRef<polly::ScopStmt *> Run =
        Rest.take_while([&](polly::ScopStmt *Stmt) { return FindSplit(Stmt) == Split; });
    Rest = Rest.drop_front(Run.size());
    for (bool IsInside : {true, false})
      for (polly::ScopStmt *Stmt : Split || !IsInside ? Run : Run.take_front(0))
        if (Error E = Model->addStatement(*Stmt, Nest, Sets, Split, IsInside, Work))
          return E;
  }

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
