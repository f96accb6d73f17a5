#include "pass/assume/Inspections.h"
#include "pass/assume/Violations.h"
#include "pass/model/IslMatrices.h"
#include "pass/support/Decline.h"

using namespace llvm;

namespace motzkin {

static unsigned countLevels(const Polynomial &P, const AtomTable &Atoms) {
  unsigned Levels = 0;
  for (const Polynomial::Term &T : P.terms())
    for (AtomId Id : T.Atoms)
      Levels = std::max(Levels, std::max(countLevels(Atoms[Id].Left, Atoms),
                                         countLevels(Atoms[Id].Right, Atoms)) +
                                    (Atoms[Id].Kind == Atom::Lookup));
  return Levels;
}

static isl::set fixCoordinates(const IndexSets &Sets, AtomTable &Atoms, isl::set Domain,
                               ArrayRef<Polynomial> Coordinates) {
  for (auto [Number, Coordinate] : enumerate(Coordinates))
    Domain = Domain.intersect(
        Sets.toSet({Condition::Zero, Coordinate - Atoms.position(Number)}, Domain.get_space()));
  return Domain;
}

static isl::set findPositions(const IndexSets &Sets, const isl::set &Domain,
                              ArrayRef<Polynomial> Coordinates) {
  isl::map Map = isl::map::from_domain(Domain);
  for (const Polynomial &Coordinate : Coordinates)
    Map = Map.flat_range_product(
        isl::map::from_pw_aff(Sets.toFunction(Coordinate, Domain.get_space())));
  return Map.range();
}

static Expected<Inspection> startInspection(const IndexSets &Sets, const isl::set &Positions,
                                            unsigned Level) {
  Inspection Result{{}, Level};
  if (Error E = check(toMatrices(Result.Positions, Sets.alignParameters(simplify(Positions))),
                      "its run-time check"))
    return E;
  return Result;
}

static SmallVector<Polynomial, 4> getCounters(AtomTable &Atoms, ArrayRef<const Loop *> Loops) {
  SmallVector<Polynomial, 4> Counters;
  for (const Loop *L : Loops)
    Counters.push_back(Atoms.counter(L));
  return Counters;
}

Slice::Slice(const NormalNest &Nest, const IndexSets &Sets, BasicBlock *Block,
             ArrayRef<Polynomial> Values)
    : Atoms(&Nest.Atoms), Block(Block) {
  for (const Loop *L : getLoopsAround(Nest, Block))
    if (any_of(Values, [&](const Polynomial &P) {
          return is_contained(Atoms->getLoops(Atoms->getOpaquePart(P)), L);
        }))
      Loops.push_back(L);
  for (const Polynomial &P : Values)
    Level = std::max(Level, countLevels(P, *Atoms));
  Domain = fixCoordinates(Sets, *Atoms, Sets.getDomain(Block), getCounters(*Atoms, Loops));
}

Polynomial Slice::fix(Polynomial P) const {
  for (auto [Number, L] : enumerate(Loops))
    P = Atoms->replace(P, Atoms->intern({Atom::Counter, nullptr, nullptr, L}),
                       Atoms->position(Number));
  return P;
}

Expected<Inspection> Slice::start(const IndexSets &Sets) const {
  return startInspection(
      Sets, findPositions(Sets, Sets.getDomain(Block), getCounters(*Atoms, Loops)), Level);
}

/// What the types of its lookups say.
static isl::set findTypeRanges(const NormalNest &Nest, const IndexSets &Sets, const Polynomial &P,
                               isl::set Known) {
  isl::space Space(Sets.getContext(), 0, 0);
  for (AtomId Id = 0; Id < Nest.Atoms.size(); ++Id) {
    const Atom &A = Nest.Atoms[Id];
    if (!Nest.Atoms.mentions(P, Id) ||
        (A.Kind != Atom::Span && (A.Kind != Atom::Lookup || A.Source->getType()->isPointerTy())))
      continue;
    unsigned Bits = A.Kind == Atom::Span ? 64 : A.Source->getType()->getIntegerBitWidth();
    bool IsUnsigned = A.Kind == Atom::Lookup && !A.Right.isZero();
    isl::pw_aff Value = Sets.toFunction(Polynomial::atom(Id), Space);
    Known =
        Known
            .intersect(
                Value.ge_set(Sets.toFunction(IsUnsigned ? 0 : minIntN(Bits), Space)).params())
            .intersect(
                Value.le_set(Sets.toFunction(IsUnsigned ? maxUIntN(Bits) : maxIntN(Bits), Space))
                    .params());
  }
  return Known;
}

Expected<std::vector<Inspection>> inspectObligations(const NormalNest &Nest, const IndexSets &Sets,
                                                     const isl::set &Known) {
  std::vector<Slice> Slices;
  std::vector<Inspection> Result;
  for (auto [Block, Need] : Nest.Needs) {
    if (Nest.Atoms.getOpaquePart(Need.Value).isZero() || Sets.getDomain(Block).is_empty().is_true())
      continue;
    Slice Part(Nest, Sets, Block, Need.Value);
    Need.Value = Part.fix(Need.Value);
    isl::ast_expr Holds;
    if (!Nest.Atoms.isAffine(Need.Value)) {
      Holds = buildProductTest(Sets, Nest.Atoms, Part.Domain, Need);
    } else if (findViolations(Sets, Part.Domain, Need)
                   .intersect(findTypeRanges(Nest, Sets, Need.Value, Known))
                   .is_empty()
                   .is_true()) {
      continue;
    } else {
      Holds = toExpression(simplify(findViolations(Sets, Part.Domain, clampBounds(Need)))
                               .complement()
                               .gist(Part.Domain.params()));
    }
    size_t Number = find(Slices, Part) - Slices.begin();
    if (Number == Slices.size())
      if (Error E = Slices.emplace_back(Part).start(Sets).moveInto(Result.emplace_back()))
        return E;
    Result[Number].Tests.push_back({Need.Kind, Holds});
  }
  // Where a check of the program's own fails, the original reads no further.
  auto Rank = [](const Inspection &Loop) {
    return std::pair(Loop.Level, none_of(Loop.Tests, [](const Test &Own) {
                       return Own.Kind == Assumption::Check;
                     }));
  };
  for (auto Next = Result.begin(); Next != Result.end(); ++Next)
    std::rotate(std::partition_point(
                    Result.begin(), Next,
                    [&](const Inspection &Earlier) { return Rank(Earlier) <= Rank(*Next); }),
                Next, Next + 1);
  return Result;
}

static Expected<Inspection> inspectRows(const NormalNest &Nest, const IndexSets &Sets,
                                        ArrayRef<Instruction *> Accesses) {
  SmallVector<Touch, 8> Touches;
  isl::set Positions;
  for (Instruction *I : Accesses) {
    const ArrayAccess &Access = Nest.getAccess(I);
    isl::set Domain = Sets.getDomain(I->getParent()),
             Own = findPositions(Sets, Domain, Access.Coordinates);
    Positions = Touches.empty() ? Own : Positions.unite(Own);
    Touches.push_back({Access, fixCoordinates(Sets, Nest.Atoms, Domain, Access.Coordinates),
                       getLoadStoreType(I)});
  }
  Expected<Inspection> Result = startInspection(Sets, Positions, 0);
  if (Result)
    Result->Touched = findRange(Nest, Sets, Touches);
  return Result;
}

Expected<std::vector<Inspection>> inspectArray(const NormalNest &Nest, const IndexSets &Sets,
                                               ArrayRef<Instruction *> Accesses) {
  std::vector<Inspection> Result;
  if (!Nest.getAccess(Accesses.front()).Coordinates.empty()) {
    if (Error E = inspectRows(Nest, Sets, Accesses).moveInto(Result.emplace_back()))
      return E;
    return Result;
  }

  std::vector<std::pair<Slice, SmallVector<Touch, 4>>> Parts;
  for (Instruction *I : Accesses) {
    ArrayAccess Access = Nest.getAccess(I);
    Slice Part(Nest, Sets, I->getParent(),
               Access.Offset ? ArrayRef(*Access.Offset) : ArrayRef(Access.Reach));
    for (Polynomial &P : concat<Polynomial>(Access.Subscripts, Access.Reach))
      P = Part.fix(P);
    if (Access.Offset)
      Access.Offset = Part.fix(*Access.Offset);
    auto Found = find_if(Parts, [&](const auto &Earlier) { return Earlier.first == Part; });
    auto &[Own, Touches] =
        Found == Parts.end() ? Parts.emplace_back(Part, SmallVector<Touch, 4>()) : *Found;
    Touches.push_back({Access, Own.Domain, getLoadStoreType(I)});
  }
  for (const auto &[Part, Touches] : Parts) {
    if (Error E = Part.start(Sets).moveInto(Result.emplace_back()))
      return E;
    Result.back().Touched = findRange(Nest, Sets, Touches);
  }
  return Result;
}

} // namespace motzkin
