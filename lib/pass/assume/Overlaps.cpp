#include "pass/assume/Overlaps.h"
#include "pass/normalize/Names.h"
#include "pass/support/Decline.h"
#include "llvm/ADT/SmallVectorExtras.h"
#include "isl/aff.h"
#include "isl/ast.h"
#include "isl/set.h"

using namespace llvm;

namespace motzkin {

/// Each pair costs two comparisons on every run of the nest.
static constexpr unsigned MaxPairs = 200;
static bool mayConflict(const NormalNest &Nest, Instruction *A, Instruction *B) {
  const ArrayAccess &One = Nest.getAccess(A), &Other = Nest.getAccess(B);
  if (!(isa<StoreInst>(A) || isa<StoreInst>(B)) || One.Base == Other.Base)
    return false;
  // Where no range can be tested, the types are trusted, as everywhere in LLVM.
  return isBounded(One) && isBounded(Other) ? Nest.Aliases.mayShareStorage(*A, *B)
                                            : Nest.Aliases.mayOverlap(*A, *B);
}

static bool mayTouchErrno(const NormalNest &Nest, Instruction *I) {
  return Nest.SetsErrno && Nest.Aliases.mayBeErrno(*I);
}

/// The check follows a chain of lookups before it knows what the stores through tables reach. If
/// one of those fills an earlier link, the check would follow what that link held before.
static Error screenChains(const NormalNest &Nest) {
  const AtomTable &Atoms = Nest.Atoms;
  for (Instruction *Link : Nest.Witnesses) {
    const ArrayAccess &Entry = Nest.getAccess(Link);
    auto IsLink = [&](AtomId Id) {
      return Atoms[Id].Kind == Atom::Lookup && Atoms[Id].Other == Entry.Pointer &&
             Atoms[Id].Source->getType() == Link->getType() &&
             any_of(seq<AtomId>(Atoms.size()), [&](AtomId Next) {
               return Atoms[Next].Kind == Atom::Lookup && Atoms.mentions(Atoms[Next].Left, Id);
             });
    };
    if (none_of(seq<AtomId>(Atoms.size()), IsLink))
      continue;
    for (const auto &[I, Access] : Nest.Accesses)
      if (isa<StoreInst>(I) && !(hasClosedRange(Access, Atoms) && hasClosedRange(Entry, Atoms)) &&
          (Link->getType()->isIntegerTy() || getLoadStoreType(I)->isPointerTy()) &&
          Nest.Aliases.mayOverlap(*Link, *I))
        return decline(Reason::DataCheck,
                       "an entry of " + describeArray(Nest, Entry.Base) +
                           " picks one of another table, and a store to " +
                           describeArray(Nest, Access.Base) + " may change it",
                       I->getDebugLoc());
  }
  return Error::success();
}

Error screenOverlaps(const NormalNest &Nest) {
  if (Error E = screenChains(Nest))
    return E;
  for (const auto &[I, Access] : Nest.Accesses) {
    if (isBounded(Access))
      continue;
    if (mayTouchErrno(Nest, I))
      return decline(Reason::Errno,
                     "a subscript of " + describeArray(Nest, Access.Base) +
                         " is not affine, and it may be errno; pass -fno-math-errno",
                     I->getDebugLoc());
    for (const auto &[Other, OtherAccess] : Nest.Accesses)
      if (mayConflict(Nest, I, Other))
        return decline(Reason::NonAffineAccess,
                       "a subscript of " + describeArray(Nest, Access.Base) +
                           " is not affine, and it may overlap " +
                           describeArray(Nest, OtherAccess.Base) +
                           (isa_and_nonnull<Argument>(Nest.Source.getOriginal(
                                Nest.Aliases.getUnderlyingBase(Access.Base)))
                                ? "; declare the pointers restrict"
                                : "; pass them to the function as restrict parameters"),
                       I->getDebugLoc());
  }
  return Error::success();
}

/// The ends of a union have a case for each order of the parameters. With many, the check had
/// better take the hull of each block's range.
static bool hasManyBounds(const IndexSets &Sets, ArrayRef<Instruction *> Accesses) {
  constexpr int MaxBounds = 6;
  SmallPtrSet<const isl_set *, 4> Domains;
  SmallDenseSet<void *, 8> Bounds;
  for (Instruction *I : Accesses) {
    isl::set Domain = Sets.getDomain(I->getParent());
    for (int Column : seq(Domains.insert(Domain.get()).second
                              ? std::max(isl_set_dim(Domain.get(), isl_dim_param), 0)
                              : 0))
      if (Domain.involves_dims(isl::dim::param, Column, 1).is_true())
        Bounds.insert(Domain.get_dim_id(isl::dim::param, Column).get_user());
  }
  return Domains.size() > 1 && Bounds.size() > MaxBounds;
}

static Expected<Overlaps::Suspect> findSuspect(const NormalNest &Nest, const IndexSets &Sets,
                                               Value *Base, ArrayRef<Instruction *> Accesses) {
  const Array &Own = Nest.getArray(Base);
  Overlaps::Suspect Result{Base, std::nullopt, {}, Own.IsWritten, Own.Coordinates > 0};
  if (hasManyBounds(Sets, Accesses) || !all_of(Accesses, [&](Instruction *I) {
        return hasClosedRange(Nest.getAccess(I), Nest.Atoms);
      })) {
    if (Error E = inspectArray(Nest, Sets, Accesses).moveInto(Result.Parts))
      return E;
    erase_if(Result.Parts, [](const Inspection &Part) { return !Part.Touched; });
    return Result;
  }
  Result.Closed = findRange(Nest, Sets, map_to_vector<4>(Accesses, [&](Instruction *I) {
                              return Touch{Nest.getAccess(I), Sets.getDomain(I->getParent()),
                                           getLoadStoreType(I)};
                            }));
  return Result;
}

static isl::set findRuns(const IndexSets &Sets, ArrayRef<Instruction *> Accesses) {
  isl::set Runs = isl::set::empty(isl::space::params_alloc(Sets.getContext(), 0));
  SmallPtrSet<BasicBlock *, 4> Seen;
  for (Instruction *I : Accesses)
    if (Seen.insert(I->getParent()).second)
      Runs = Runs.unite(Sets.getDomain(I->getParent()).remove_divs().params());
  return Runs;
}

Expected<Overlaps> findOverlaps(const NormalNest &Nest, const IndexSets &Sets) {
  MapVector<Value *, SmallSetVector<Instruction *, 4>> Accesses;
  SetVector<std::pair<Value *, Value *>> Pairs;
  SetVector<Value *> ErrnoSuspects;
  for (const auto &[I, Access] : Nest.Accesses) {
    for (const auto &[Other, OtherAccess] : Nest.Accesses)
      if (mayConflict(Nest, I, Other)) {
        Accesses[Access.Base].insert(I);
        if (!Pairs.contains({OtherAccess.Base, Access.Base}))
          Pairs.insert({Access.Base, OtherAccess.Base});
      }
    if (mayTouchErrno(Nest, I))
      ErrnoSuspects.insert(Access.Base);
    // The rows of a written array must be apart from each other too.
    if (const Array &Own = Nest.getArray(Access.Base);
        mayTouchErrno(Nest, I) || (Own.IsWritten && Own.Coordinates > 0))
      Accesses[Access.Base].insert(I);
  }
  if (Pairs.size() > MaxPairs)
    return overBudget("its number of arrays that may overlap");

  Overlaps Result;
  SmallVector<isl::set, 8> Runs;
  for (const auto &[Base, Own] : Accesses) {
    if (Error E = findSuspect(Nest, Sets, Base, Own.getArrayRef())
                      .moveInto(Result.Suspects.emplace_back()))
      return E;
    Runs.push_back(findRuns(Sets, Own.getArrayRef()));
    if (const Overlaps::Suspect &Last = Result.Suspects.back(); Last.HasRows && !Last.Parts.empty())
      Result.AroundRows.insert(Runs.size() - 1);
  }
  auto GetNumber = [&](Value *Base) -> unsigned { return Accesses.find(Base) - Accesses.begin(); };
  auto IsTouched = [&](unsigned Number) {
    return Result.Suspects[Number].Closed || !Result.Suspects[Number].Parts.empty();
  };
  for (auto [OneBase, OtherBase] : Pairs) {
    unsigned One = GetNumber(OneBase), Other = GetNumber(OtherBase);
    // Two arrays may be the same if no parameter values make the nest touch both.
    if (!IsTouched(One) || !IsTouched(Other) || Runs[One].is_disjoint(Runs[Other]).is_true())
      continue;
    if (Result.Suspects[One].HasRows || Result.Suspects[Other].HasRows)
      Result.AroundRows.insert_range(ArrayRef({One, Other}));
    else
      Result.Pairs.emplace_back(One, Other);
  }
  for (Value *Base : ErrnoSuspects)
    if (IsTouched(GetNumber(Base)))
      Result.ErrnoSuspects.push_back(GetNumber(Base));
  return Result;
}

} // namespace motzkin
