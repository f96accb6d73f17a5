// The assumptions of a nest, as the tests of its run-time check.
#ifndef MOTZKIN_PASS_ASSUME_PRECONDITIONS_H
#define MOTZKIN_PASS_ASSUME_PRECONDITIONS_H

#include "pass/assume/LoadGuards.h"
#include "pass/assume/Overlaps.h"

namespace motzkin {

struct Preconditions {
  /// Those on the parameters alone, for parameters that have passed their range checks.
  llvm::SmallVector<Test, 4> Tests;
  /// Those that take a loop, in the order in which they guard each other's loads.
  std::vector<Inspection> Inspections;
  /// One for each hoisted load.
  std::vector<LoadGuard> LoadGuards;
  Overlaps Arrays;
};

/// Declines a nest whose run-time check could pass only when there is next to nothing to do.
/// With \p RequiresWork, the original runs where no statement does.
llvm::Expected<Preconditions> findPreconditions(const NormalNest &Nest, const IndexSets &Sets,
                                                const PollyModel &Polly, bool RequiresWork);

} // namespace motzkin

#endif
