// The kinds of facts on which new loops rest.
//
// Any phase may rely on an assumption. The run-time check tests them all before the nest, each
// after those that its own values rest on, and the original runs if one is false.
#ifndef MOTZKIN_PASS_SUPPORT_ASSUMPTION_H
#define MOTZKIN_PASS_SUPPORT_ASSUMPTION_H

#include "llvm/ADT/StringRef.h"

namespace motzkin {

enum class Assumption {
  /// The loops are long enough to gain.
  Size,
  /// Parameters are in range, loops end, and no index wraps.
  Range,
  /// Different subscripts of a written array are different cells.
  Shape,
  /// Written memory is apart from all else that the nest touches.
  Overlap,
  /// No check of the program's own fails.
  Check,
  /// A stride or step that is known at run time has its usual value.
  Stride,
  /// A periodic subscript wraps at most once.
  Reach,
  /// The array rows of a table are equally long.
  Length,
  /// The sizes of the author's tiles, or of a collapsed loop, are positive and moderate.
  Tiles,
  /// The check can have the memory that it needs.
  Memory,
};
inline constexpr unsigned AssumptionCount = unsigned(Assumption::Memory) + 1;

/// A word for the assumption's being false, as the profile prints it.
inline llvm::StringRef getFailureName(Assumption Kind) {
  constexpr llvm::StringLiteral Names[AssumptionCount] = {"small", "range",  "shape", "overlap",
                                                          "check", "stride", "reach", "ragged",
                                                          "tiles", "memory"};
  return Names[unsigned(Kind)];
}

} // namespace motzkin

#endif
