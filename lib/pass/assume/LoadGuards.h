// When the run-time check may perform a hoisted load: only if the original nest would perform it.
//
// The model says when that is, but it is right only while the obligations hold and no store has
// changed a value that was loaded before. So whatever could mislead it *before the load's first
// run* is tested first. The rest needs the loaded values, and waits for the end of the check.
#ifndef MOTZKIN_PASS_ASSUME_LOADGUARDS_H
#define MOTZKIN_PASS_ASSUME_LOADGUARDS_H

#include "pass/assume/Ranges.h"
#include "pass/model/PollyModel.h"

namespace motzkin {

/// Tests of some obligations, which suffice where the parameters are in range.
struct EarlyTests {
  llvm::SmallVector<Test, 2> Tests;
  /// The parameters that must be in range, beside those that the tests mention.
  llvm::SmallSetVector<AtomId, 4> Parameters;
};

/// A store that may run before the load does.
struct EarlyStore {
  /// A key of NormalNest::Stores.
  const llvm::Instruction *Store;
  Range Written;
  /// What the range rests on.
  EarlyTests Needs;
};

struct LoadGuard {
  /// The parameters for which the model performs the load.
  isl::set Runs;
  /// What the branches that may run before the load rest on.
  EarlyTests Control;
  std::vector<EarlyStore> Stores;
};

/// One for each hoisted load. \p Known holds for parameters that are in range. Runs under the
/// caller's isl quota.
llvm::Expected<std::vector<LoadGuard>> findLoadGuards(const NormalNest &Nest, const IndexSets &Sets,
                                                      const PollyModel &Polly,
                                                      const isl::set &Known);

} // namespace motzkin

#endif
