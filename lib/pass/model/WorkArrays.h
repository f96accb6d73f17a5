// Arrays that each iteration of a loop fills before it reads them.
//
// Such an array pins the order of that loop, as a scalar would. The model can give each iteration a
// copy of its own instead, and the plan then finds room for as many copies as it interleaves.
#ifndef MOTZKIN_PASS_MODEL_WORKARRAYS_H
#define MOTZKIN_PASS_MODEL_WORKARRAYS_H

#include "pass/model/IndexSets.h"
#include "pass/model/PollyModel.h"

namespace motzkin {

struct WorkArrays {
  const llvm::Loop *PrivateTo;
  llvm::SmallVector<llvm::Value *, 2> Bases;
  /// If the program may read them later, the iterations before each run's last, on the counters as
  /// far as the loop's own. The last one then works in the arrays themselves.
  isl::set Early;
};

/// Those of one loop.
std::optional<WorkArrays> findWorkArrays(const NormalNest &Nest, const IndexSets &Sets,
                                         llvm::ArrayRef<polly::ScopStmt *> Statements);

/// Whether the array is fresh from `alloca`, `malloc` or `new` whenever the nest starts, and only
/// the nest uses it.
bool isTemporary(llvm::Value *Base, const NormalNest &Nest);

} // namespace motzkin

#endif
