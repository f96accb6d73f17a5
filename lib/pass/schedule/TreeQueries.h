// Facts about the nodes of a loop tree.
#ifndef MOTZKIN_PASS_SCHEDULE_TREEQUERIES_H
#define MOTZKIN_PASS_SCHEDULE_TREEQUERIES_H

#include "motzkin/plan.h"
#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/SmallVector.h"
#include <optional>

namespace motzkin {

/// The statement dimension that a loop's variable scans unchanged, as (statement, dimension).
std::optional<std::pair<int, int>> findScannedDimension(const mz_node &Loop);

/// The first call in or under a node.
const mz_node *findCall(const mz_node *Node);

/// The loops over the few points before and after an interior, in which windows are whole.
llvm::DenseSet<const mz_node *> findBorders(const mz_tree &Tree);

/// How many copies of its body a node becomes: more than one if it is unrolled.
int64_t countCopies(const mz_node &Node, const mz_plan &Plan);

/// The number of points in a full tile of a point loop.
int64_t getTileSize(const mz_node &Loop, const mz_plan &Plan, int Statement);

} // namespace motzkin

#endif
