#include "pass/assume/Ranges.h"
#include "isl/aff.h"
#include "isl/set.h"

using namespace llvm;

namespace motzkin {

/// The ends of a union of more pieces are slow to find, and its hull is nearly as tight.
static constexpr int MaxPieces = 8;
/// An array row that is at most this much longer than a block is wide has only a halo beside it.
static constexpr int64_t MaxHalo = 16;

isl::ast_expr toExpression(const isl::pw_aff &Value) {
  return getExpressionBuilder(Value.get_space()).expr_from(Value);
}

isl::ast_expr toExpression(const isl::set &Holds) {
  return getExpressionBuilder(Holds.get_space()).expr_from(Holds);
}

isl::ast_expr toExpression(const IndexSets &Sets, const Polynomial &Fixed) {
  return toExpression(isl::manage(isl_pw_aff_project_domain_on_params(
      Sets.toFunction(Fixed, isl::space(Sets.getContext(), 0, 0)).release())));
}

isl::set findSubscriptValues(const IndexSets &Sets, ArrayRef<Touch> Touches, unsigned Subscript) {
  isl::set Values = isl::set::empty(isl::space(Sets.getContext(), 0, 1));
  for (auto [Number, T] : enumerate(Touches)) {
    const Polynomial &Own = T.Access.Subscripts[Subscript];
    if (none_of(Touches.take_front(Number), [&, &T = T](const Touch &Earlier) {
          return Earlier.Domain.get() == T.Domain.get() &&
                 Earlier.Access.Subscripts[Subscript] == Own;
        }))
      Values = Values.unite(isl::map::from_pw_aff(Sets.toFunction(Own, T.Domain.get_space()))
                                .intersect_domain(T.Domain)
                                .range()
                                .remove_divs());
  }
  Values = merge(Values);
  return isl_set_n_basic_set(Values.get()) > MaxPieces ? isl::set(Values.simple_hull()) : Values;
}

/// Gives accesses without subscripts some that count bytes. Returns their strides.
static SmallVector<Polynomial, 3> addByteSubscripts(SmallVectorImpl<Touch> &Touches,
                                                    const NormalNest &Nest) {
  SmallVector<Touch, 8> Ends;
  SmallVector<Polynomial, 8> Offsets;
  for (const Touch &T : Touches) {
    int64_t Last = Nest.F.getDataLayout().getTypeStoreSize(T.Element) - 1;
    Polynomial Own = T.Access.Offset.value_or(0) - T.Access.RowStart;
    Offsets.push_back(T.Access.Offset ? Own : T.Access.Reach.front());
    Offsets.push_back((T.Access.Offset ? Own : T.Access.Reach.back()) + Last);
    Ends.append(2, T);
  }
  std::optional<ArrayShape> Shape = splitByFactors(Offsets, 1, Nest.Atoms);
  if (!Shape)
    return {};
  for (auto [End, Subscripts] : zip(Ends, Shape->Subscripts))
    End.Access.Subscripts = Subscripts;
  Touches = Ends;
  return Shape->Strides;
}

static bool mayBeBlock(const IndexSets &Sets, const isl::set &Columns, const Polynomial &Size) {
  isl::space Line = Columns.get_space();
  isl::pw_aff Column = isl::pw_aff::var_on_domain(isl::local_space(Line), isl::dim::set, 0);
  isl::set Long = Columns.intersect(Column.ge_set(Sets.toFunction(2 * MaxHalo, Line))).params();
  isl::set NearEnd =
      Columns.intersect(Column.ge_set(Sets.toFunction(Size - MaxHalo, Line))).params();
  return !Size.isZero() && Size.asConstant().value_or(INT64_MAX) > 2 * MaxHalo &&
         (Long.is_empty().is_true() || Long.is_subset(NearEnd).is_false());
}

std::optional<Range> findRange(const NormalNest &Nest, const IndexSets &Sets,
                               ArrayRef<Touch> Given) {
  SmallVector<Touch, 8> Touches(Given);
  const ArrayAccess &First = Given.front().Access;
  const Array &Own = Nest.getArray(First.Base);
  SmallVector<Polynomial, 3> Strides =
      Own.Strides.empty() ? addByteSubscripts(Touches, Nest) : Own.Strides;

  Range Result{First.Pointer, 0, {}, {}, toExpression(Sets, 1)};
  if (Own.Coordinates > 0) {
    Result.Pointer = Own.RowBase;
    Result.Row = Own.RowFunction;
  }
  auto Add = [](const isl::ast_expr &Sum, const isl::ast_expr &Term) {
    return Sum.is_null() ? Term : combine(isl_ast_expr_add, Sum, Term);
  };
  for (auto [Number, Stride] : drop_begin(enumerate(Strides), Own.HasFields)) {
    isl::set Values = findSubscriptValues(Sets, Touches, Number);
    if (Values.is_empty().is_true())
      return std::nullopt;
    bool IsLast = Number + 1 == Strides.size();
    isl::pw_aff Least = Values.dim_min(0), Most = Values.dim_max(0);
    if (Least.involves_locals().is_false() && Most.involves_locals().is_false())
      Least = Least.coalesce(), Most = Most.coalesce();
    if (IsLast)
      Most = Most.add_constant(1);
    isl::ast_expr Bytes = toExpression(Sets, Stride);
    isl::ast_expr Start = combine(isl_ast_expr_mul, toExpression(Least), Bytes),
                  End = combine(isl_ast_expr_mul, toExpression(Most), Bytes);
    Result.Start = Add(Result.Start, Start);
    Result.End = Add(Result.End, End);
    if (!Nest.Atoms.isNonNegative(Stride))
      Result.IsOrdered = combine(isl_ast_expr_and, Result.IsOrdered,
                                 combine(isl_ast_expr_ge, Bytes, toExpression(Sets, 0)));
    if (IsLast && !Own.Strides.empty() && Own.Coordinates == 0 && !Own.Sizes.back().isZero() &&
        mayBeBlock(Sets, Values, Own.Sizes.back())) {
      Result.RowBytes = toExpression(Sets, Strides[Number - 1]);
      Result.ColumnStart = Start;
      Result.ColumnEnd = End;
    }
  }
  return Result;
}

} // namespace motzkin
