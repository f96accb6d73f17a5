// Arrays that may overlap, and the memory that the nest touches in each.
#ifndef MOTZKIN_PASS_ASSUME_OVERLAPS_H
#define MOTZKIN_PASS_ASSUME_OVERLAPS_H

#include "pass/assume/Inspections.h"

namespace motzkin {

struct Overlaps {
  struct Suspect {
    llvm::Value *Base;
    /// Its range, or else the inspections that find it.
    std::optional<Range> Closed;
    std::vector<Inspection> Parts = {};
    bool IsWritten = false;
    /// Whether each position of its one inspection is an array row, which counts on its own.
    bool HasRows = false;
  };
  llvm::SmallVector<Suspect, 0> Suspects;
  /// Those without rows that the model takes to be disjoint, though alias analysis cannot tell.
  llvm::SmallVector<std::pair<unsigned, unsigned>, 4> Pairs;
  /// Those with rows, and all that may overlap them. What is written must be apart from all else.
  llvm::SmallSetVector<unsigned, 4> AroundRows;
  /// Those that must not hold errno.
  llvm::SmallVector<unsigned, 2> ErrnoSuspects;
};

/// An access without bounds may touch any element, so no run-time check can separate it.
llvm::Error screenOverlaps(const NormalNest &Nest);

/// Runs under the caller's isl quota; past it, the result is of no use.
llvm::Expected<Overlaps> findOverlaps(const NormalNest &Nest, const IndexSets &Sets);

} // namespace motzkin

#endif
