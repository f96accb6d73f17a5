// Whether the scanner has left the plan's vector loops in a form that can be emitted as such.
//
// Near the edge of a domain it may put tests between them, or make one's bounds depend on another.
// Those loops are emitted as scalar code, which is always right.
#ifndef MOTZKIN_PASS_CODEGEN_VECTORLOOPS_H
#define MOTZKIN_PASS_CODEGEN_VECTORLOOPS_H

#include "motzkin/plan.h"
#include "llvm/ADT/SmallVector.h"
#include <optional>

namespace motzkin {

/// From one lane to the next, a dimension rises by one. Along a wavefront a later one moves too.
struct Direction {
  unsigned Dimension;
  unsigned Skewed = 0;
  int64_t Skew = 0;

  bool operator==(const Direction &Other) const {
    return Dimension == Other.Dimension && Skewed == Other.Skewed && Skew == Other.Skew;
  }
};

/// For a loop that the plan runs in lanes and that is nothing but one call.
std::optional<Direction> getLaneDirection(const mz_node &Loop);
/// The same if it moves only one dimension.
std::optional<unsigned> getLaneDimension(const mz_node &Loop);

/// For a loop whose body is only equal sets of lanes, all at the same points of \p Depth
/// dimensions, the one dimension that it steps.
std::optional<unsigned> getStepDimension(const mz_node &Loop, unsigned Depth);

/// The loops that scan the levels of an mz_register_tile. They are perfectly nested, and only the
/// lanes' bounds may use another's variable, that of the unrolled loop.
struct RegisterTile {
  llvm::SmallVector<const mz_node *, 4> Reductions;
  const mz_node *Unrolled = nullptr, *Lanes = nullptr;
};

/// Whether the bounds of its lanes depend on the unrolled loop, as on the diagonal of a triangle.
bool isRagged(const RegisterTile &Tile);

/// Matches the loops from \p Loop inwards to the register tile that the plan gives their statement.
std::optional<RegisterTile> matchRegisterTile(const mz_node &Loop, const mz_plan &Plan);

} // namespace motzkin

#endif
