// The parameter values for which the model describes the nest.
#ifndef MOTZKIN_PASS_PRECONDITIONS_H
#define MOTZKIN_PASS_PRECONDITIONS_H

#include "Overlaps.h"

namespace motzkin {

struct Preconditions {
  /// What holds once the parameters have passed their range checks.
  isl::set Known;
  /// Within Known, where the loops end and the affine obligations hold.
  isl::set Valid;
  /// Tests for the obligations on products, such as an unsigned `i * n + j`.
  llvm::SmallVector<isl::ast_expr, 2> ProductTests;
  /// For each hoisted load, where the nest performs it; null if it is always safe.
  llvm::SmallVector<isl::set, 4> LoadGuards;
  Overlaps Arrays;
};

/// Declines a nest whose run-time check could pass only when there is next to nothing to do.
llvm::Expected<Preconditions> findPreconditions(PollyModel &Model);

} // namespace motzkin

#endif
