#include "pass/model/AccessTable.h"

using namespace llvm;

namespace motzkin {

AccessTable::~AccessTable() {
  for (mz_matrix &Matrix : Matrices)
    mz_matrix_clear(&Matrix);
}

/// Appends the terms that have a column, and returns whether all did. If not, the row is a hint.
bool AccessTable::addRow(mz_matrix &Matrix, const Polynomial &P) const {
  int64_t *Row = mz_matrix_push(&Matrix);
  bool Complete = Row != nullptr;
  for (const Polynomial::Term &T : Row ? P.terms() : ArrayRef<Polynomial::Term>()) {
    const Atom *A = T.Atoms.size() == 1 ? &Nest.Atoms[T.Atoms[0]] : nullptr;
    if (T.Atoms.empty())
      Row[0] = T.Coefficient;
    else if (A && (A->Kind == Atom::Counter || A->Kind == Atom::Index))
      Row[Nest.Parameters.size() + A->Scope->getLoopDepth()] = T.Coefficient;
    else if (A && is_contained(Nest.Parameters, T.Atoms[0]))
      Row[1 + (find(Nest.Parameters, T.Atoms[0]) - Nest.Parameters.begin())] = T.Coefficient;
    else
      Complete = false;
  }
  // A subscript such as `min(i + 1, n)` still moves with its loop.
  for (AtomId Id = 0; Row && !Complete && Id < Nest.Atoms.size(); ++Id)
    if (const Atom &A = Nest.Atoms[Id];
        (A.Kind == Atom::Counter || A.Kind == Atom::Index) && Nest.Atoms.mentions(P, Id))
      if (int64_t &Step = Row[Nest.Parameters.size() + A.Scope->getLoopDepth()]; Step == 0)
        Step = 1;
  return Complete;
}

mz_access AccessTable::describe(Instruction &I, ArrayRef<Loop *> Loops) {
  const ArrayAccess *Found = Nest.findAccess(&I);
  Value *Base = Found ? Found->Base : getLoadStorePointerOperand(&I);
  const auto *Scalar = find_if(Nest.Variables, [&](const Variable &V) { return V.Slot == Base; });
  const Loop *Private = Scalar != Nest.Variables.end() ? Scalar->PrivateTo : nullptr;
  if (Bases.insert(Base))
    Arrays.push_back({int(I.getDataLayout().getTypeAllocSize(getLoadStoreType(&I))),
                      Private ? int(Private->getLoopDepth()) : 0});

  mz_access Result{int(find(Bases, Base) - Bases.begin()), isa<StoreInst>(I), true, {}, nullptr};
  mz_matrix_init(&Result.subscripts, 1 + Nest.Parameters.size() + Loops.size());
  if (Scalar != Nest.Variables.end()) {
    for (const Loop *L : Loops.take_front(Arrays[Result.array].private_depth))
      Result.is_exact &= addRow(Result.subscripts, Nest.Atoms.counter(L));
  } else {
    const ArrayAccess &Record = Nest.getAccess(&I);
    Result.is_exact = !Record.Subscripts.empty();
    for (const Polynomial &Subscript : Record.Subscripts) {
      std::optional<Polynomial> OnIndices = toIndices(Nest, Subscript, Loops);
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
    int64_t &Most = Body.most_trips[Depth] = Nest.Indices.at(L).MostTrips;
    AtomId Counter = Nest.Atoms.intern({Atom::Counter, nullptr, nullptr, L});
    for (Instruction *I : Accesses) {
      const auto *Found = Nest.Accesses.find(I);
      if (Found == Nest.Accesses.end() || Nest.HasDoubtfulShape)
        continue;
      for (auto [Row, Size] : enumerate(Found->second.Sizes))
        if (int64_t Length = Size.asConstant().value_or(0);
            Length > 0 && (Most == 0 || Length < Most) &&
            Found->second.Subscripts[Row + 1].coefficient({Counter}) != 0)
          Most = Length;
    }
    // LLVM unrolls a loop by a mere bound only if that is tiny, and the planner must not expect
    // more.
    if (Most != Nest.Indices.at(L).MostTrips && Most > MaxUnrolledBound)
      Most = std::max<int64_t>(Most, MZ_MAX_UNROLLED_TRIPS + 1);
  }
}

} // namespace motzkin
