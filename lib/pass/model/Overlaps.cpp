#include "pass/model/Overlaps.h"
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
/// The ends of a union of more pieces are slow to find, and its hull is nearly as tight.
static constexpr int MaxPieces = 8;

static bool mayConflict(const NormalNest &Nest, Instruction *A, Instruction *B) {
  const ArrayAccess &One = Nest.getAccess(A), &Other = Nest.getAccess(B);
  if (!(isa<StoreInst>(A) || isa<StoreInst>(B)) || One.Base == Other.Base)
    return false;
  // Where no range can be tested, the types are trusted, as everywhere in LLVM.
  return isAffine(One, Nest.Atoms) && isAffine(Other, Nest.Atoms)
             ? Nest.Aliases.mayShareStorage(*A, *B)
             : Nest.Aliases.mayOverlap(*A, *B);
}

static bool mayTouchErrno(const NormalNest &Nest, Instruction *I) {
  return Nest.SetsErrno && Nest.Aliases.mayBeErrno(*I);
}

Error screenOverlaps(const NormalNest &Nest) {
  for (const auto &[I, Access] : Nest.Accesses) {
    if (isAffine(Access, Nest.Atoms))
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
                           "; declare the pointers restrict",
                       I->getDebugLoc());
  }
  return Error::success();
}

namespace {
/// Cells of one array, and an access that shows its shape.
struct Touched {
  ArrayAccess Example;
  Type *Element;
  isl::set Cells = {};
  /// Whether there are further cells, which need not lie in their rows.
  bool IsWidened = false;
};
} // namespace

static Touched unite(const ArrayAccess &Example, Type *Element, ArrayRef<isl::map> Accesses) {
  Touched Result{Example, Element};
  for (auto [Number, Access] : enumerate(Accesses)) {
    isl::set Exact = Access.range(), Own = Exact.remove_divs();
    Result.IsWidened |= isl_set_plain_is_equal(Exact.get(), Own.get()) != isl_bool_true;
    Result.Cells = Number == 0 ? Own : Result.Cells.unite(Own);
  }
  Result.Cells = merge(Result.Cells);
  if (isl_set_n_basic_set(Result.Cells.get()) > MaxPieces) {
    Result.Cells = Result.Cells.simple_hull();
    Result.IsWidened = true;
  }
  return Result;
}

static Touched findCells(const NormalNest &Nest, const IndexSets &Sets,
                         ArrayRef<Instruction *> Accesses) {
  return unite(Nest.getAccess(Accesses.front()), getLoadStoreType(Accesses.front()),
               map_to_vector(Accesses, [&](Instruction *I) { return Sets.getCells(*I); }));
}

/// The bytes from the array's base to the start of its first cell, or to the end of its last.
/// Subscripts stay in their rows, so those have the extreme addresses.
static isl::ast_expr buildOffset(const NormalNest &Nest, const IndexSets &Sets,
                                 const Touched &Array, bool IsEnd) {
  const ArrayAccess &Access = Array.Example;
  isl::pw_multi_aff Cell =
      IsEnd ? Array.Cells.lexmax_pw_multi_aff() : Array.Cells.lexmin_pw_multi_aff();
  if (Cell.involves_locals().is_false())
    Cell = Cell.coalesce();
  auto Fixed = [&](const Polynomial &P) {
    return isl::manage(isl_pw_aff_project_domain_on_params(
        Sets.toFunction(P, isl::space(Sets.getContext(), 0, 0)).release()));
  };
  auto Build = [&](const isl::pw_aff &Value) {
    return getExpressionBuilder(Value.get_space()).expr_from(Value).release();
  };
  isl_ast_expr *Offset = Build(Cell.at(0));
  for (auto [Number, Size] : enumerate(Access.Sizes)) {
    isl::pw_aff Inner = Cell.at(Number + 1);
    if (Array.IsWidened)
      Inner = IsEnd ? Inner.max(Fixed(0)) : Inner.min(Fixed(Size - 1));
    Offset = isl_ast_expr_add(isl_ast_expr_mul(Offset, Build(Fixed(Size))), Build(Inner));
  }
  if (IsEnd)
    Offset = isl_ast_expr_add(Offset, Build(Fixed(1)));
  if (Access.Subscripts.empty())
    return isl::manage(Offset);
  int64_t Bytes = Nest.F.getDataLayout().getTypeAllocSize(Array.Element);
  return isl::manage(isl_ast_expr_mul(Offset, Build(Fixed(Bytes))));
}

static Overlaps::Range buildRange(const NormalNest &Nest, const IndexSets &Sets,
                                  const Touched &Array) {
  return {Array.Example.Base, buildOffset(Nest, Sets, Array, /*IsEnd=*/false),
          buildOffset(Nest, Sets, Array, /*IsEnd=*/true)};
}

Overlaps::Range findRange(const NormalNest &Nest, const IndexSets &Sets, const SourceStore &Store) {
  return buildRange(
      Nest, Sets,
      unite(Store.Access, Store.Element, Sets.getCells(Store.Access, Store.Block, Store.Element)));
}

Expected<Overlaps> findOverlaps(const NormalNest &Nest, const IndexSets &Sets) {
  MapVector<Value *, SmallSetVector<Instruction *, 4>> Suspects;
  SetVector<std::pair<Value *, Value *>> Pairs;
  for (const auto &[I, Access] : Nest.Accesses)
    for (const auto &[Other, OtherAccess] : Nest.Accesses)
      if (mayConflict(Nest, I, Other)) {
        Suspects[Access.Base].insert(I);
        if (!Pairs.contains({OtherAccess.Base, Access.Base}))
          Pairs.insert({Access.Base, OtherAccess.Base});
      }
  SetVector<Value *> ErrnoSuspects;
  for (const auto &[I, Access] : Nest.Accesses)
    if (mayTouchErrno(Nest, I)) {
      Suspects[Access.Base].insert(I);
      ErrnoSuspects.insert(Access.Base);
    }
  if (Pairs.size() > MaxPairs)
    return overBudget("its number of arrays that may overlap");

  DenseMap<Value *, Touched> Arrays;
  for (const auto &[Base, Accesses] : Suspects)
    Arrays.try_emplace(Base, findCells(Nest, Sets, Accesses.getArrayRef()));
  Overlaps Result;
  auto GetNumber = [&](Value *Base) -> unsigned {
    auto *Known = find_if(Result.Ranges, [&](const Overlaps::Range &R) { return R.Base == Base; });
    if (Known != Result.Ranges.end())
      return Known - Result.Ranges.begin();
    Result.Ranges.push_back(buildRange(Nest, Sets, Arrays.at(Base)));
    return Result.Ranges.size() - 1;
  };
  // Two arrays may be the same if no parameter values make the nest touch both.
  for (auto [One, Other] : Pairs)
    if (!Arrays.at(One).Cells.params().is_disjoint(Arrays.at(Other).Cells.params()).is_true())
      Result.Pairs.push_back({GetNumber(One), GetNumber(Other)});
  for (Value *Base : ErrnoSuspects)
    if (!Arrays.at(Base).Cells.is_empty().is_true())
      Result.ErrnoSuspects.push_back(GetNumber(Base));
  return Result;
}

} // namespace motzkin
