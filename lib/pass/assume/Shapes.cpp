#include "pass/assume/Shapes.h"
#include "isl/map.h"

using namespace llvm;

namespace motzkin {

static isl::ast_expr buildOrderTest(const IndexSets &Sets, const Array &Own,
                                    ArrayRef<Touch> Touches) {
  SmallVector<isl::ast_expr, 4> Strides, Reaches;
  for (auto [Number, Stride] : drop_begin(enumerate(Own.Strides), Own.HasFields)) {
    isl::set Values = findSubscriptValues(Sets, Touches, Number);
    if (Values.is_empty().is_true())
      return toExpression(Sets, 1);
    Strides.push_back(toExpression(Sets, Stride));
    Reaches.push_back(combine(
        isl_ast_expr_mul, toExpression(Values.dim_max(0).sub(Values.dim_min(0))), Strides.back()));
  }
  auto Order = to_vector(seq<unsigned>(Strides.size() - 1));
  isl::ast_expr Any = toExpression(Sets, 0);
  do {
    isl::ast_expr All = toExpression(Sets, 1),
                  Spanned = combine(isl_ast_expr_add, Reaches.back(), Strides.back());
    for (unsigned Number : Order) {
      All = combine(isl_ast_expr_and, All, combine(isl_ast_expr_ge, Strides[Number], Spanned));
      Spanned = combine(isl_ast_expr_add, Spanned, Reaches[Number]);
    }
    Any = combine(isl_ast_expr_or, Any, All);
  } while (std::next_permutation(Order.begin(), Order.end()));
  return Any;
}

ShapeConditions findShapeConditions(const NormalNest &Nest, const IndexSets &Sets, Value *Base) {
  const Array &Own = Nest.getArray(Base);
  SmallVector<Touch, 8> Touches;
  for (const auto &[I, Access] : Nest.Accesses)
    if (Access.Base == Base)
      Touches.push_back({Access, Sets.getDomain(I->getParent()), getLoadStoreType(I)});

  ShapeConditions Result;
  if (Own.IsUnordered)
    Result.HasOrder = buildOrderTest(Sets, Own, Touches);
  for (auto [Number, Size] : enumerate(Own.Sizes)) {
    if (Size.isZero())
      continue;
    isl::set Values = findSubscriptValues(Sets, Touches, Number);
    isl::set Spans = isl::map::from_domain_and_range(Values, Values).deltas();
    isl::pw_aff Span =
        isl::pw_aff::var_on_domain(isl::local_space(Spans.get_space()), isl::dim::set, 0);
    Result.Overruns.emplace_back(
        Spans.intersect(Span.ge_set(Sets.toFunction(Size, Spans.get_space()))).params(),
        Values.params());
  }
  return Result;
}

} // namespace motzkin
