// The parameter values for which the model describes the nest.
#ifndef MOTZKIN_PASS_PRECONDITIONS_H
#define MOTZKIN_PASS_PRECONDITIONS_H

#include "PollyModel.h"

namespace motzkin {

struct Preconditions {
  /// What holds once the parameters have passed their range checks: those ranges, and the
  /// definitions of row lengths.
  isl::set Known;
  /// Within Known, where Polly's assumptions and the affine obligations hold.
  isl::set Valid;
  /// Tests for the obligations on products, such as an unsigned `i * n + j`.
  llvm::SmallVector<isl::ast_expr, 2> ProductTests;
  /// For each hoisted load, where the nest performs it; null if it is always safe.
  llvm::SmallVector<isl::set, 4> LoadGuards;
};

/// For expressions of something in \p Space. isl needs its parameters in the very same order.
isl::ast_build getExpressionBuilder(const isl::space &Space);

/// Declines a nest whose run-time
/// check could pass only when there is next to nothing to do.
llvm::Expected<Preconditions> findPreconditions(PollyModel &Model);

} // namespace motzkin

#endif
