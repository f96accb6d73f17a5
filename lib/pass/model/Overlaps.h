// Arrays that may overlap, and the memory that the nest touches in each.
#ifndef MOTZKIN_PASS_MODEL_OVERLAPS_H
#define MOTZKIN_PASS_MODEL_OVERLAPS_H

#include "pass/model/IndexSets.h"

namespace motzkin {

struct Overlaps {
  /// The bytes from Base + Start up to Base + End. Where the parameters leave the array untouched,
  /// the expressions have any value.
  struct Range {
    llvm::Value *Base;
    isl::ast_expr Start, End;
  };
  llvm::SmallVector<Range, 4> Ranges;
  /// The ranges that the model takes to be disjoint, though alias analysis cannot tell.
  llvm::SmallVector<std::pair<unsigned, unsigned>, 4> Pairs;
  /// The ranges that must not hold errno.
  llvm::SmallVector<unsigned, 2> ErrnoSuspects;
};

/// An access that is not affine may touch any element, so no run-time check can separate it.
llvm::Error screenOverlaps(const NormalNest &Nest);

/// Both run under the caller's isl quota; past it, the result is of no use.
llvm::Expected<Overlaps> findOverlaps(const NormalNest &Nest, const IndexSets &Sets);
Overlaps::Range findRange(const NormalNest &Nest, const IndexSets &Sets, const SourceStore &Store);

} // namespace motzkin

#endif
