// The memory that accesses touch, as expressions of the parameters. All of this runs under the
// caller's isl quota.
#ifndef MOTZKIN_PASS_ASSUME_RANGES_H
#define MOTZKIN_PASS_ASSUME_RANGES_H

#include "pass/model/IndexSets.h"
#include "isl/ast.h"

namespace motzkin {

/// A test of the check, and what it establishes.
struct Test {
  Assumption Kind;
  isl::ast_expr Holds;
};

/// The bytes from Start up to End, counted from Pointer or, if that is a null pointer, from the
/// Lookup in Row. Where nothing is touched, the expressions have any value.
struct Range {
  llvm::Value *Pointer;
  Polynomial Row;
  isl::ast_expr Start, End;
  /// That no stride is negative, on which the two rest.
  isl::ast_expr IsOrdered;
  /// For a block of a matrix whose array rows may be longer than it is wide: the bytes of an array
  /// row, and those that it touches within each. Otherwise null.
  isl::ast_expr RowBytes = {}, ColumnStart = {}, ColumnEnd = {};
};

/// An access, and where it runs.
struct Touch {
  ArrayAccess Access;
  isl::set Domain;
  llvm::Type *Element;
};

/// The box around accesses of one array, whose subscripts must be affine. Returns nothing if they
/// never run.
std::optional<Range> findRange(const NormalNest &Nest, const IndexSets &Sets,
                               llvm::ArrayRef<Touch> Touches);

/// The values of one subscript, as a set on a line.
isl::set findSubscriptValues(const IndexSets &Sets, llvm::ArrayRef<Touch> Touches,
                             unsigned Subscript);

isl::ast_expr toExpression(const isl::pw_aff &Value);
isl::ast_expr toExpression(const IndexSets &Sets, const Polynomial &Fixed);
isl::ast_expr toExpression(const isl::set &Holds);

/// Applies one of isl's constructors, such as isl_ast_expr_add.
inline isl::ast_expr combine(isl_ast_expr *(*Operation)(isl_ast_expr *, isl_ast_expr *),
                             const isl::ast_expr &Left, const isl::ast_expr &Right) {
  return isl::manage(Operation(Left.copy(), Right.copy()));
}

} // namespace motzkin

#endif
