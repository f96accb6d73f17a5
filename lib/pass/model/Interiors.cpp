#include "pass/model/Interiors.h"
#include "isl/set.h"

using namespace llvm;

namespace motzkin {

/// A constant period from which a remainder marks an edge, and not a pattern.
static constexpr int64_t MinPeriod = 16;

namespace {

/// Replaces each choice that depends on one counter by the arm that holds away from the edges.
class EdgeRemover {
public:
  EdgeRemover(const NormalNest &Nest, const Loop *Along)
      : Atoms(Nest.Atoms), Counter(Atoms.intern({Atom::Counter, nullptr, nullptr, Along})),
        Trips(Nest.Indices.at(Along).MostTrips) {}

  Polynomial remove(const Polynomial &P) {
    return P.substitute([&](AtomId Id) { return removeAtom(Id); });
  }

  /// Where those arms hold.
  std::vector<Condition> Conditions;

private:
  Polynomial removeAtom(AtomId Id);

  AtomTable &Atoms;
  AtomId Counter;
  int64_t Trips;
};

} // namespace

Polynomial EdgeRemover::removeAtom(AtomId Id) {
  Polynomial Own = Polynomial::atom(Id);
  const Atom &A = Atoms[Id];
  if (!Atoms.mentions(Own, Counter) || A.Kind == Atom::Counter || A.Kind == Atom::Span)
    return Own;
  Polynomial Left = remove(A.Left), Right = remove(A.Right);
  if (A.Kind == Atom::Lookup)
    return Polynomial::atom(Atoms.intern({A.Kind, A.Source, A.Other, nullptr, Left, Right}));
  int64_t LeftStep = Left.coefficient({Counter}), RightStep = Right.coefficient({Counter});
  auto Keep = [&] { return Atoms.apply(A.Kind, Left, Right); };
  if (!Atoms.isAffine(Left) || !Atoms.isAffine(Right))
    return Keep();

  switch (A.Kind) {
  case Atom::Min:
  case Atom::Max: {
    bool TakesLeft = RightStep == 0 || (LeftStep != 0 && LeftStep > RightStep);
    Conditions.push_back(
        {Condition::NonNegative, TakesLeft == (A.Kind == Atom::Max) ? Left - Right : Right - Left});
    return TakesLeft ? Left : Right;
  }
  case Atom::IfNonNegative:
    Conditions.push_back({Condition::NonNegative, -Left - 1});
    return 0;
  case Atom::IfZero:
    Conditions.push_back({Condition::NonZero, Left});
    return 0;
  default:
    // Only a loop that runs for about one period wraps just at its ends.
    int64_t Period = Right.coefficient({}),
            Turns = divideFloorSigned(Left.coefficient({}) / 2 + Period / 4,
                                      std::max<int64_t>(Period / 2, 1));
    if (Period < MinPeriod || LeftStep != 1 || Trips < Period / 2 || Trips > Period)
      return Keep();
    Conditions.push_back({Condition::NonNegative, Left - Polynomial(Period) * Turns});
    Conditions.push_back({Condition::NonNegative, Polynomial(Period) * (Turns + 1) - 1 - Left});
    return Turns;
  }
}

static bool hasEdges(const NormalNest &Nest, const ArrayAccess &Access, const Loop *L) {
  EdgeRemover Remover(Nest, L);
  Remover.remove(Access.Offset.value_or(0));
  return !Remover.Conditions.empty();
}

/// Whether the loop's iterations have results of their own, as those over a filter's taps do not.
static bool movesResults(const NormalNest &Nest, const Loop *L) {
  return any_of(Nest.Accesses, [&](const auto &Entry) {
    const ArrayAccess &Access = Entry.second;
    return isa<StoreInst>(Entry.first) && L->contains(Entry.first) && Access.Offset &&
           is_contained(Nest.Atoms.getLoops(*Access.Offset), L);
  });
}

/// Whether the edges are only those of a band's bounds, around a loop that has vectors already.
static bool isInBand(const NormalNest &Nest, Instruction &I, const Loop *Along) {
  SmallVector<Loop *, 4> Loops;
  for (Loop *L = Nest.LI.getLoopFor(I.getParent()); L; L = L->getParentLoop())
    Loops.insert(Loops.begin(), L);
  ArrayAccess OnIndices = *Nest.findAccess(&I);
  OnIndices.Offset = toIndices(Nest, OnIndices.Offset.value_or(0), Loops);
  return OnIndices.Offset && !hasEdges(Nest, OnIndices, Along) &&
         any_of(drop_begin(Loops, Along->getLoopDepth()), [&](const Loop *Inner) {
           return Nest.Indices.at(Inner).MostTrips == 0 && movesResults(Nest, Inner);
         });
}

const Loop *findEdgeLoop(const NormalNest &Nest, Instruction &I) {
  const ArrayAccess *Access = Nest.findAccess(&I);
  if (!Access || Access->Subscripts.empty())
    return nullptr;
  // Past the channels of a pixel, the last subscript that moves with the results.
  for (const Polynomial &Subscript : reverse(Access->Subscripts)) {
    SmallVector<const Loop *, 4> Loops = Nest.Atoms.getLoops(Subscript);
    for (const Loop *L : reverse(Loops))
      if (int64_t Trips = Nest.Indices.at(L).MostTrips;
          (Trips == 0 || Trips >= MinPeriod) && movesResults(Nest, L))
        return hasEdges(Nest, *Access, L) && !isInBand(Nest, I, L) ? L : nullptr;
  }
  return nullptr;
}

SmallVector<Interior, 2> findInteriors(const NormalNest &Nest, const IndexSets &Sets) {
  SmallVector<Interior, 2> Found;
  for (Instruction *I : make_first_range(Nest.Accesses)) {
    const Loop *L = findEdgeLoop(Nest, *I);
    if (!L || any_of(Found, [&](const Interior &Other) {
          return Other.Along->contains(L) || L->contains(Other.Along);
        }))
      continue;
    isl::set Points = isl::set::universe(isl::space(Sets.getContext(), 0, L->getLoopDepth()));
    for (const auto &[Other, Access] : Nest.Accesses) {
      if (!L->contains(Other))
        continue;
      EdgeRemover Remover(Nest, L);
      for (const Polynomial &P : concat<const Polynomial>(Access.Coordinates, Access.Subscripts))
        Remover.remove(P);
      Remover.remove(Access.Offset.value_or(0));
      isl::set Domain = Sets.getDomain(Other->getParent());
      unsigned Inner = Nest.LI.getLoopDepth(Other->getParent()) - L->getLoopDepth();
      // Where the inner loops do not run, it does not matter on which side a point falls.
      isl::set Runs = Domain.project_out(isl::dim::set, L->getLoopDepth(), Inner);
      for (const Condition &Holds : Remover.Conditions) {
        isl::set Edge = Domain.intersect(Sets.toSet(!Holds, Domain.get_space()))
                            .project_out(isl::dim::set, L->getLoopDepth(), Inner);
        Points = simplify(Points.subtract(Edge.remove_divs().gist(Runs.remove_divs())));
      }
    }
    Points = simplify(Points.gist(Sets.getDomain(L->getHeader())));
    if (!Points.is_null() && isl_set_n_basic_set(Points.get()) <= 2 && Points.is_empty().is_false())
      Found.push_back({L, Points});
  }
  return Found;
}

ArrayAccess getInteriorAccess(const NormalNest &Nest, ArrayAccess Access, const Loop *Along) {
  EdgeRemover Remover(Nest, Along);
  for (Polynomial &P : concat<Polynomial>(Access.Coordinates, Access.Subscripts))
    P = Remover.remove(P);
  if (Access.Offset)
    Access.Offset = Remover.remove(*Access.Offset);
  Access.RowStart = Remover.remove(Access.RowStart);
  return Access;
}

} // namespace motzkin
