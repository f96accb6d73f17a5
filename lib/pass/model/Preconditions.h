// The parameter values for which the model describes the nest.
#ifndef MOTZKIN_PASS_MODEL_PRECONDITIONS_H
#define MOTZKIN_PASS_MODEL_PRECONDITIONS_H

#include "pass/model/LoadGuards.h"

namespace motzkin {

struct Preconditions {
  /// What holds once the parameters have passed their range checks.
  isl::set Known;
  /// Within Known, where the loops end and the affine obligations hold.
  isl::set Valid;
  /// Tests for the obligations on products, such as an unsigned `i * n + j`.
  llvm::SmallVector<isl::ast_expr, 2> ProductTests;
  /// One for each hoisted load.
  std::vector<LoadGuard> LoadGuards;
  Overlaps Arrays;
};

/// Declines a nest whose run-time check could pass only when there is next to nothing to do.
llvm::Expected<Preconditions> findPreconditions(const NormalNest &Nest, const IndexSets &Sets,
                                                const PollyModel &Polly);

} // namespace motzkin

#endif
