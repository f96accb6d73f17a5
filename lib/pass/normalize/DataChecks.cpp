// Checks that depend on tables or index arrays, such as `a.at(i).at(j)` or `assert(index[i] < n)`.
//
// The run-time check tests them table by table, which is not the original's order. Where one fails,
// the original may never have read the rest of another table.
#include "pass/normalize/Steps.h"
#include "pass/support/Decline.h"
#include "llvm/IR/PatternMatch.h"

using namespace llvm;
using namespace llvm::PatternMatch;

namespace motzkin {

static bool isOnData(const Obligation &Need, const AtomTable &Atoms) {
  return Need.Kind == Assumption::Check && Atoms.contains(Need.Value, Atom::Lookup);
}

static bool isLengthOf(Value *V, Value *Table) {
  Value *Bytes = V;
  while (match(Bytes, m_Exact(m_BinOp(m_Value(V), m_ConstantInt()))) ||
         match(Bytes, m_Trunc(m_Value(V))))
    Bytes = V;
  return match(Bytes, m_Sub(m_PtrToInt(m_Value()), m_PtrToInt(m_Specific(Table))));
}

/// Whether the program compares the entry's subscript with the length of that very table, as `at`
/// does.
static bool isCheckedEntry(const NormalNest &Nest, const Atom &Entry) {
  const AtomTable &Atoms = Nest.Atoms;
  Polynomial Parent = Atoms.getRowPointer(Entry.Left);
  auto Bounds = [&](const Polynomial &Slack) {
    auto MeasuresTable = [&](AtomId Id) {
      const Atom &A = Atoms[Id];
      return (Parent.isZero() ? A.Source && !A.Scope &&
                                    (A.Other == Entry.Other || isLengthOf(A.Source, Entry.Other))
                              : A.Kind == Atom::Span && A.Right == Parent) &&
             Atoms.mentions(Slack, Id);
    };
    return any_of(seq<AtomId>(Atoms.size()), MeasuresTable) &&
           all_of(Atoms.getLoops(Entry.Left - Parent),
                  [&](const Loop *L) { return is_contained(Atoms.getLoops(Slack), L); });
  };
  // A check that repeats a loop's own test has been folded away.
  return any_of(make_second_range(Nest.Needs),
                [&](const Obligation &Need) {
                  return Need.Kind == Assumption::Check && Bounds(Need.Value);
                }) ||
         any_of(make_second_range(Nest.Tests),
                [&](const Condition &Test) { return Bounds(Test.Value); });
}

Error screenDataChecks(const NormalNest &Nest) {
  const AtomTable &Atoms = Nest.Atoms;
  SmallPtrSet<const BasicBlock *, 2> Blocks;
  SmallPtrSet<const Loop *, 2> Loops;
  bool ReadsUnchecked = false, IsChained = false;
  for (const auto &[Block, Need] : Nest.Needs) {
    if (!isOnData(Need, Atoms))
      continue;
    Blocks.insert(Block);
    Loops.insert_range(Atoms.getLoops(Atoms.getOpaquePart(Need.Value)));
    for (AtomId Id : seq<AtomId>(Atoms.size()))
      if (Atoms[Id].Kind == Atom::Lookup && Atoms.mentions(Need.Value, Id)) {
        ReadsUnchecked |= !isCheckedEntry(Nest, Atoms[Id]);
        IsChained |= Atoms.contains(Atoms[Id].Left, Atom::Lookup);
      }
  }
  // One pass along one loop meets the entries in the original's order, and stops no later.
  if (!ReadsUnchecked || (Blocks.size() == 1 && Loops.size() == 1 && !IsChained))
    return Error::success();
  return decline(Reason::DataCheck,
                 "its checks read tables whose own subscripts are not checked, so they cannot be "
                 "tested beforehand; check every subscript, or none");
}

} // namespace motzkin
