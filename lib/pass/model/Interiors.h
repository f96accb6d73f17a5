// The interior of a loop along array rows: where no subscript wraps, is clamped or is mirrored.
//
// A statement there is affine, and becomes a body of its own. At the borders it stays as it was.
#ifndef MOTZKIN_PASS_MODEL_INTERIORS_H
#define MOTZKIN_PASS_MODEL_INTERIORS_H

#include "pass/model/IndexSets.h"

namespace motzkin {

struct Interior {
  /// The loop, and its iterations that are inside, on the counters as far as its own.
  const llvm::Loop *Along;
  isl::set Points;
};

/// The loop whose ends an access's subscripts treat apart, or null.
const llvm::Loop *findEdgeLoop(const NormalNest &Nest, llvm::Instruction &I);

/// The loops are disjoint. Runs under the caller's isl quota.
llvm::SmallVector<Interior, 2> findInteriors(const NormalNest &Nest, const IndexSets &Sets);

/// An access as it is in the interior of \p Along.
ArrayAccess getInteriorAccess(const NormalNest &Nest, ArrayAccess Access, const llvm::Loop *Along);

} // namespace motzkin

#endif
