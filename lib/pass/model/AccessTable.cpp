#include "pass/model/AccessTable.h"

using namespace llvm;

namespace motzkin {

AccessTable::~AccessTable() {
  for (mz_matrix &Matrix : Matrices)
    mz_matrix_clear(&Matrix);
}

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
  // A subscript such as `min(i + 1, n)` still moves with its loop, and a lookup moves far.
  constexpr int64_t Far = 4;
  Polynomial Opaque = Nest.Atoms.getOpaquePart(P);
  for (const Loop *L : Row && !Complete ? Nest.Atoms.getLoops(P) : SmallVector<const Loop *, 4>()) {
    int64_t &Step = Row[Nest.Parameters.size() + L->getLoopDepth()];
    Step = is_contained(Nest.Atoms.getLoops(Opaque), L) ? Far : Step == 0 ? 1 : Step;
  }
  return Complete;
}

mz_access AccessTable::describe(Instruction &I, const ArrayAccess *Record, ArrayRef<Loop *> Loops,
                                const Loop *Part, const Loop *Private) {
  Value *Base = Record ? Record->Base : getLoadStorePointerOperand(&I);
  const auto *Scalar = find_if(Nest.Variables, [&](const Variable &V) { return V.Slot == Base; });
  Private = Scalar != Nest.Variables.end() ? Scalar->PrivateTo : Private;
  std::pair Key(Base, Private && Part && Part->contains(Private) ? Part : nullptr);
  if (Keys.insert(Key)) {
    Bases.push_back(Base);
    Arrays.push_back({int(I.getDataLayout().getTypeAllocSize(getLoadStoreType(&I))),
                      Private ? int(Private->getLoopDepth()) : 0});
  }

  mz_access Result{int(find(Keys, Key) - Keys.begin()), isa<StoreInst>(I), true, {}, nullptr};
  mz_matrix_init(&Result.subscripts, 1 + Nest.Parameters.size() + Loops.size());
  auto Add = [&](const Polynomial &Subscript) {
    std::optional<Polynomial> OnIndices = toIndices(Nest, Subscript, Loops);
    return addRow(Result.subscripts, OnIndices.value_or(Subscript)) && OnIndices;
  };
  for (const Loop *L : Loops.take_front(Arrays[Result.array].private_depth))
    Result.is_exact &= addRow(Result.subscripts, Nest.Atoms.counter(L));
  if (Record && !Record->Subscripts.empty()) {
    // Reads of an array that is never written meet nothing, so only their strides need be right.
    const Array &Own = Nest.getArray(Base);
    for (const Polynomial &Subscript :
         concat<const Polynomial>(Record->Coordinates, ArrayRef(Record->Subscripts).drop_back()))
      Result.is_exact &= Add(Subscript) || !Own.IsWritten;
    // The planner takes a step of 3 for near, but not contiguous.
    Polynomial Last = Record->Subscripts.back() * (Own.HasFields ? 3 : 1);
    Result.is_exact &= Add(Last) || (!Own.IsWritten && !Nest.Atoms.isAffine(Last));
  } else if (Record) {
    Result.is_exact = false;
  }
  Matrices.push_back(Result.subscripts);
  return Result;
}

void AccessTable::limitTrips(mz_body &Body, mz_body_hints &Hints, ArrayRef<Instruction *> Accesses,
                             ArrayRef<Loop *> Loops) {
  constexpr int64_t MaxUnrolledBound = 8;
  for (auto [Depth, L] : enumerate(Loops)) {
    int64_t &Most = Body.most_trips[Depth] = Nest.Indices.at(L).MostTrips;
    AtomId Counter = Nest.Atoms.intern({Atom::Counter, nullptr, nullptr, L});
    for (Instruction *I : Accesses) {
      const ArrayAccess *Access = Nest.findAccess(I);
      if (!Access || Nest.getArray(Access->Base).IsDoubtful)
        continue;
      for (auto [Subscript, Size] : zip(Access->Subscripts, Nest.getArray(Access->Base).Sizes))
        if (int64_t Length = Size.asConstant().value_or(0);
            Length > 0 && (Most == 0 || Length < Most) && Subscript.coefficient({Counter}) != 0)
          Hints.declared_trips[Depth] = Most = Length;
    }

    // LLVM unrolls a loop by a mere bound only if that is tiny, and the planner must not expect
    // more.
    if (Most != Nest.Indices.at(L).MostTrips && Most > MaxUnrolledBound)
      Most = std::max<int64_t>(Most, MZ_MAX_UNROLLED_TRIPS + 1);
  }
}

} // namespace motzkin
