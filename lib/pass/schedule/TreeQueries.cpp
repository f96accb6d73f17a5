#include "pass/schedule/TreeQueries.h"
#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/STLExtras.h"

using namespace llvm;

namespace motzkin {

static bool isVariable(const mz_expr *Expression, int Variable) {
  return Expression->kind == MZ_EXPR_VARIABLE && Expression->value == Variable;
}

static ArrayRef<const mz_expr *> getArguments(const mz_node &Node) {
  return {Node.arguments, size_t(Node.kind == MZ_NODE_CALL ? Node.argument_count : 0)};
}

static std::optional<std::pair<int, int>> findArgument(const mz_node *Node, int Variable) {
  for (; Node; Node = Node->next) {
    for (auto [Dimension, Argument] : enumerate(getArguments(*Node)))
      if (isVariable(Argument, Variable))
        return std::pair(Node->statement, int(Dimension));
    for (const mz_node *Inner : {Node->body, Node->otherwise})
      if (auto Found = findArgument(Inner, Variable))
        return Found;
  }
  return std::nullopt;
}

std::optional<std::pair<int, int>> findScannedDimension(const mz_node &Loop) {
  return findArgument(Loop.body, Loop.variable);
}

const mz_node *findCall(const mz_node *Node) {
  return Node->kind == MZ_NODE_CALL ? Node : findCall(Node->body ? Node->body : Node->otherwise);
}

int64_t countCopies(const mz_node &Node, const mz_plan &Plan) {
  if (Node.kind != MZ_NODE_FOR || !(Node.marks & MZ_MARK_UNROLL))
    return 1;
  if (Node.trips == 0 && (Node.marks & MZ_MARK_WINDOW) && Node.stride == 1)
    return getTileSize(Node, Plan, findCall(&Node)->statement);
  return std::max<int64_t>(Node.trips, 1);
}

/// The loops of a sequence, also those under its tests.
static void listLoops(SmallVectorImpl<const mz_node *> &Loops, const mz_node *Node) {
  for (; Node; Node = Node->next)
    if (Node->kind == MZ_NODE_FOR) {
      Loops.push_back(Node);
    } else {
      listLoops(Loops, Node->body);
      listLoops(Loops, Node->otherwise);
    }
}

static bool holdsWindow(const mz_node &Loop, bool Whole) {
  SmallVector<const mz_node *, 4> Inner;
  listLoops(Inner, Loop.body);
  return any_of(Inner, [&](const mz_node *Window) {
    return (Window->marks & MZ_MARK_WINDOW) &&
           (Whole ? Window->trips > 0 : Window->trips == 0 || holdsWindow(*Window, false));
  });
}

static void addBorders(DenseSet<const mz_node *> &Borders, const mz_node *Sequence) {
  SmallVector<const mz_node *, 4> Partial;
  bool HasInterior = false;
  for (const mz_node *Node = Sequence; Node; Node = Node->next) {
    addBorders(Borders, Node->body);
    addBorders(Borders, Node->otherwise);
    if (Node->kind != MZ_NODE_FOR || (Node->marks & MZ_MARK_WINDOW))
      continue;
    if (holdsWindow(*Node, /*Whole=*/false))
      Partial.push_back(Node);
    else
      HasInterior |= holdsWindow(*Node, /*Whole=*/true);
  }
  if (HasInterior)
    Borders.insert_range(Partial);
}

DenseSet<const mz_node *> findBorders(const mz_tree &Tree) {
  DenseSet<const mz_node *> Borders;
  addBorders(Borders, Tree.root);
  return Borders;
}

int64_t getTileSize(const mz_node &Loop, const mz_plan &Plan, int Statement) {
  const mz_schedule &Schedule = Plan.statements[Statement].schedule;
  return Loop.variable < Schedule.times.rows ? Schedule.levels[Loop.variable].tile : 0;
}

} // namespace motzkin
