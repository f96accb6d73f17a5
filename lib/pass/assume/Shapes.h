// That different subscripts of a written array are different cells. Runs under the caller's isl
// quota.
#ifndef MOTZKIN_PASS_ASSUME_SHAPES_H
#define MOTZKIN_PASS_ASSUME_SHAPES_H

#include "pass/assume/Ranges.h"

namespace motzkin {

struct ShapeConditions {
  /// For each subscript, the parameters for which it spans more than an array row, and those for
  /// which it has any value at all. Where in the row it starts does not matter.
  llvm::SmallVector<std::pair<isl::set, isl::set>, 2> Overruns;
  /// For unrelated strides: that in some order, each exceeds all that the lesser ones span.
  isl::ast_expr HasOrder;
};

ShapeConditions findShapeConditions(const NormalNest &Nest, const IndexSets &Sets,
                                    llvm::Value *Base);

} // namespace motzkin

#endif
