#include "pass/model/AccessTable.h"

using namespace llvm;

namespace motzkin {

AccessTable::AccessTable(NormalNest &Normal) : Normal(Normal) {
  for (AtomId Id : make_first_range(Normal.Values))
    if (!Normal.Atoms[Id].Scope)
      Parameters.push_back(Id);
}

AccessTable::~AccessTable() {
  for (mz_matrix &Matrix : Matrices)
    mz_matrix_clear(&Matrix);
}

std::optional<Polynomial> AccessTable::toIndices(const Polynomial &P, ArrayRef<Loop *> Loops) {
  Polynomial Result = P;
  // Inner loops go first, since their starts are in terms of the outer counters.
  for (const Loop *L : reverse(Loops)) {
    const LoopIndex &Index = Normal.Indices[L];
    AtomId Counter = Normal.Atoms.intern({Atom::Counter, nullptr, nullptr, L});
    if (Index.Step != 1 && Normal.Atoms.mentions(Result, Counter))
      return std::nullopt;
    if (Index.Start.isZero())
      continue;
    AtomId Own = Normal.Atoms.intern({Atom::Index, nullptr, nullptr, L});
    Result = Normal.Atoms.replace(Result, Counter, Polynomial::atom(Own) - Index.Start);
  }
  return Result.isValid() ? std::optional(Result) : std::nullopt;
}

/// Appends the terms that have a column, and returns whether all did. If not, the row is a hint.
bool AccessTable::addRow(mz_matrix &Matrix, const Polynomial &P) const {
  int64_t *Row = mz_matrix_push(&Matrix);
  bool Complete = Row != nullptr;
  for (const Polynomial::Term &T : Row ? P.terms() : ArrayRef<Polynomial::Term>()) {
    const Atom *A = T.Atoms.size() == 1 ? &Normal.Atoms[T.Atoms[0]] : nullptr;
    if (T.Atoms.empty())
      Row[0] = T.Coefficient;
    else if (A && (A->Kind == Atom::Counter || A->Kind == Atom::Index))
      Row[Parameters.size() + A->Scope->getLoopDepth()] = T.Coefficient;
    else if (A && is_contained(Parameters, T.Atoms[0]))
      Row[1 + (find(Parameters, T.Atoms[0]) - Parameters.begin())] = T.Coefficient;
    else
      Complete = false;
  }
  // A subscript such as `min(i + 1, n)` still moves with its loop.
  for (AtomId Id = 0; Row && !Complete && Id < Normal.Atoms.size(); ++Id)
    if (const Atom &A = Normal.Atoms[Id];
        (A.Kind == Atom::Counter || A.Kind == Atom::Index) && Normal.Atoms.mentions(P, Id))
      if (int64_t &Step = Row[Parameters.size() + A.Scope->getLoopDepth()]; Step == 0)
        Step = 1;
  return Complete;
}

mz_access AccessTable::describe(Instruction &I, ArrayRef<Loop *> Loops) {
  const auto *Found = Normal.Accesses.find(&I);
  Value *Base =
      Found == Normal.Accesses.end() ? getLoadStorePointerOperand(&I) : Found->second.Base;
  const auto *Scalar = find_if(Normal.Variables, [&](const Variable &V) { return V.Slot == Base; });
  const Loop *Private = Scalar != Normal.Variables.end() ? Scalar->PrivateTo : nullptr;
  if (Bases.insert(Base))
    Arrays.push_back({int(I.getDataLayout().getTypeAllocSize(getLoadStoreType(&I))),
                      Private ? int(Private->getLoopDepth()) : 0});

  mz_access Result{int(find(Bases, Base) - Bases.begin()), isa<StoreInst>(I), true, {}, nullptr};
  mz_matrix_init(&Result.subscripts, 1 + Parameters.size() + Loops.size());
  if (Scalar != Normal.Variables.end()) {
    for (const Loop *L : Loops.take_front(Arrays[Result.array].private_depth))
      Result.is_exact &= addRow(Result.subscripts, Normal.Atoms.counter(L));
  } else {
    const ArrayAccess &Record = Normal.Accesses[&I];
    Result.is_exact = !Record.Subscripts.empty();
    for (const Polynomial &Subscript : Record.Subscripts) {
      std::optional<Polynomial> OnIndices = toIndices(Subscript, Loops);
      Result.is_exact &= addRow(Result.subscripts, OnIndices.value_or(Subscript)) && OnIndices;
    }
  }
  Matrices.push_back(Result.subscripts);
  return Result;
}

void AccessTable::limitTrips(mz_body &Body, ArrayRef<Instruction *> Accesses,
                             ArrayRef<Loop *> Loops) {
  constexpr int64_t MaxUnrolledBound = 8;
  for (auto [Depth, L] : enumerate(Loops)) {
    int64_t &Most = Body.most_trips[Depth] = Normal.Indices[L].MostTrips;
    AtomId Counter = Normal.Atoms.intern({Atom::Counter, nullptr, nullptr, L});
    for (Instruction *I : Accesses) {
      const auto *Found = Normal.Accesses.find(I);
      if (Found == Normal.Accesses.end() || Normal.DoubtsRows)
        continue;
      for (auto [Row, Size] : enumerate(Found->second.Sizes))
        if (int64_t Length = Size.asConstant().value_or(0);
            Length > 0 && (Most == 0 || Length < Most) &&
            Found->second.Subscripts[Row + 1].coefficient({Counter}) != 0)
          Most = Length;
    }
    // LLVM unrolls a loop by a mere bound only if that is tiny, and the planner must not expect
    // more.
    if (Most != Normal.Indices[L].MostTrips && Most > MaxUnrolledBound)
      Most = std::max<int64_t>(Most, MZ_MAX_UNROLLED_TRIPS + 1);
  }
}

} // namespace motzkin
