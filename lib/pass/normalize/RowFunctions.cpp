#include "pass/normalize/RowFunctions.h"
#include <numeric>

using namespace llvm;

namespace motzkin {

static const Atom &getEntry(const AtomTable &Atoms, const Polynomial &Pointer) {
  return Atoms[Pointer.terms().front().Atoms.front()];
}

RowReader::RowReader(const NormalNest &Nest, ArrayRef<Polynomial> Starts) : Nest(Nest) {
  for (const Polynomial &Start : Starts)
    measure(Nest.Atoms.getRowPointer(Start));
}

RowReader::Table RowReader::getTable(const Atom &Entry) const {
  Polynomial Parent = Nest.Atoms.getRowPointer(Entry.Left);
  if (Parent.isZero())
    return {Entry.Other, 0};
  auto [Root, Depth] = getTable(getEntry(Nest.Atoms, Parent));
  return {Root, Depth + 1};
}

void RowReader::measure(const Polynomial &Pointer) {
  if (Pointer.isZero())
    return;
  const Atom &Entry = getEntry(Nest.Atoms, Pointer);
  Polynomial Parent = Nest.Atoms.getRowPointer(Entry.Left), Place = Entry.Left - Parent;
  measure(Parent);
  int64_t &Bytes = EntryBytes[getTable(Entry)];
  for (const Polynomial::Term &T : Place.terms())
    if (!T.Atoms.empty() && T.Coefficient != INT64_MIN)
      Bytes = std::gcd(Bytes, T.Coefficient);
}

bool RowReader::isInTable(const Polynomial &Pointer) const {
  RowStart Unused;
  return EntryBytes.contains(getTable(getEntry(Nest.Atoms, Pointer))) && readTable(Pointer, Unused);
}

std::optional<Polynomial> RowReader::readTable(const Polynomial &Pointer, RowStart &Result) const {
  AtomTable &Atoms = Nest.Atoms;
  if (Pointer.isZero())
    return Pointer;
  Atom Entry = getEntry(Atoms, Pointer);
  Polynomial Parent = Atoms.getRowPointer(Entry.Left), Place = Entry.Left - Parent;
  std::optional<Polynomial> Table = readTable(Parent, Result);
  int64_t Bytes = std::max<int64_t>(EntryBytes.lookup(getTable(Entry)), 1),
          Field = mod(Place.coefficient({}), Bytes);
  auto [Subscript, Rest] = (Place - Field).divide(Bytes);
  if (!Table || !Rest.isZero() || !Atoms.isAffine(Subscript))
    return std::nullopt;
  Entry.Left = *Table + Atoms.position(Result.Coordinates.size()) * Bytes + Field;
  Entry.Scope = nullptr;
  Result.Coordinates.push_back(Atoms.linearize(Subscript));
  return Polynomial::atom(Atoms.intern(Entry));
}

RowStart RowReader::read(const Polynomial &Start, const BasicBlock *Block) const {
  AtomTable &Atoms = Nest.Atoms;
  RowStart Result;
  if (std::optional<Polynomial> Function =
          Start == Atoms.getRowPointer(Start) ? readTable(Start, Result) : std::nullopt) {
    Result.Function = *Function;
    return Result;
  }
  Result = {toIndices(Nest, Start, getLoopsAround(Nest, Block)).value_or(Start), {}};
  for (const Loop *L : Atoms.getLoops(Result.Function)) {
    AtomId Index = Atoms.intern({Atom::Index, nullptr, nullptr, L}),
           Counter = Atoms.intern({Atom::Counter, nullptr, nullptr, L});
    bool IsIndex = Atoms.mentions(Result.Function, Index);
    Result.Function = Atoms.replace(Result.Function, IsIndex ? Index : Counter,
                                    Atoms.position(Result.Coordinates.size()));
    Result.Coordinates.push_back(Atoms.counter(L) + (IsIndex ? Nest.Indices.at(L).Start : 0));
  }
  return Result;
}

} // namespace motzkin
