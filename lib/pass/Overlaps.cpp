#include "Overlaps.h"
#include "Decline.h"
#include "Names.h"
#include "isl/aff.h"
#include "isl/ast.h"
#include "isl/set.h"

using namespace llvm;

namespace motzkin {

/// Each pair costs two comparisons on every run of the nest.
static constexpr unsigned MaxPairs = 200;
/// The ends of a union of more pieces are slow to find, and its hull is nearly as tight.
static constexpr int MaxPieces = 8;

static bool mayConflict(NormalNest &Nest, Instruction *A, Instruction *B) {
  return (isa<StoreInst>(A) || isa<StoreInst>(B)) &&
         Nest.Accesses[A].Base != Nest.Accesses[B].Base && Nest.Aliases.mayOverlap(*A, *B);
}

Error screenOverlaps(NormalNest &Nest) {
  for (const auto &[I, Access] : Nest.Accesses) {
    if (isAffine(Access, Nest.Atoms))
      continue;
    for (const auto &[Other, OtherAccess] : Nest.Accesses)
      if (mayConflict(Nest, I, Other))
        return decline("NonAffineAccess",
                       "a subscript of " + describeArray(Nest, Access.Base) +
                           " is not affine, and it may overlap " +
                           describeArray(Nest, OtherAccess.Base) +
                           "; declare the pointers restrict",
                       I->getDebugLoc());
  }
  return Error::success();
}

/// The bytes from the array's base to the cell that lies \p Further cells after \p Cell.
static isl::ast_expr buildOffset(PollyModel &Model, Instruction &Example,
                                 const isl::pw_multi_aff &Cell, int64_t Further) {
  const ArrayAccess &Access = Model.Nest.Accesses[&Example];
  isl::space Parameters(Cell.ctx(), 0, 0);
  auto Build = [&](const isl::pw_aff &Value) {
    return getExpressionBuilder(Value.get_space()).expr_from(Value).release();
  };
  auto BuildFixed = [&](const Polynomial &P) {
    return Build(isl::manage(
        isl_pw_aff_project_domain_on_params(Model.toFunction(P, Parameters).release())));
  };
  isl_ast_expr *Offset = Build(Cell.at(0));
  for (auto [Number, Size] : enumerate(Access.Sizes))
    Offset =
        isl_ast_expr_add(isl_ast_expr_mul(Offset, BuildFixed(Size)), Build(Cell.at(Number + 1)));
  if (Further != 0)
    Offset = isl_ast_expr_add(Offset, BuildFixed(Further));
  if (Access.Subscripts.empty())
    return isl::manage(Offset);
  int64_t Bytes = Example.getDataLayout().getTypeAllocSize(getLoadStoreType(&Example));
  return isl::manage(isl_ast_expr_mul(Offset, BuildFixed(Bytes)));
}

/// Subscripts stay in their rows, so the first and the last cell have the extreme addresses.
static std::optional<Overlaps::Range> findRange(PollyModel &Model,
                                                ArrayRef<Instruction *> Accesses) {
  isl::set Cells;
  for (Instruction *I : Accesses) {
    isl::set Own = Model.getCells(*I).range().remove_divs();
    Cells = Cells.is_null() ? Own : Cells.unite(Own);
  }
  Cells = Cells.detect_equalities().remove_divs().coalesce();
  if (Cells.is_empty().is_true())
    return std::nullopt;
  if (isl_set_n_basic_set(Cells.get()) > MaxPieces)
    Cells = Cells.simple_hull();
  Instruction &Example = *Accesses.front();
  return Overlaps::Range{Model.Nest.Accesses[&Example].Base,
                         buildOffset(Model, Example, Cells.lexmin_pw_multi_aff().coalesce(), 0),
                         buildOffset(Model, Example, Cells.lexmax_pw_multi_aff().coalesce(), 1)};
}

Expected<Overlaps> findOverlaps(PollyModel &Model) {
  NormalNest &Nest = Model.Nest;
  MapVector<Value *, SmallSetVector<Instruction *, 4>> Suspects;
  SetVector<std::pair<Value *, Value *>> Pairs;
  for (const auto &[I, Access] : Nest.Accesses)
    for (const auto &[Other, OtherAccess] : Nest.Accesses)
      if (mayConflict(Nest, I, Other)) {
        Suspects[Access.Base].insert(I);
        if (!Pairs.contains({OtherAccess.Base, Access.Base}))
          Pairs.insert({Access.Base, OtherAccess.Base});
      }
  if (Pairs.size() > MaxPairs)
    return overBudget("its number of arrays that may overlap");

  Overlaps Result;
  DenseMap<Value *, unsigned> Numbers;
  for (const auto &[Base, Accesses] : Suspects)
    if (std::optional<Overlaps::Range> Range = findRange(Model, Accesses.getArrayRef())) {
      Numbers[Base] = Result.Ranges.size();
      Result.Ranges.push_back(std::move(*Range));
    }
  for (auto [One, Other] : Pairs)
    if (Numbers.contains(One) && Numbers.contains(Other))
      Result.Pairs.emplace_back(Numbers[One], Numbers[Other]);
  return Result;
}

} // namespace motzkin
