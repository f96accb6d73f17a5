#include "pass/schedule/TreeQueries.h"
#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/STLExtras.h"

using namespace llvm;

namespace motzkin {

static bool isVariable(const mz_expr *Expression, int Variable) {
  return Expression->kind == MZ_EXPR_VARIABLE && Expression->value == Variable;
}

static bool uses(const mz_expr *Expression, int Variable) {
  return Expression && (isVariable(Expression, Variable) || uses(Expression->left, Variable) ||
                        uses(Expression->right, Variable));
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

static const mz_node *getOnlyChild(const mz_node &Loop, mz_node_kind Kind) {
  return Loop.body && !Loop.body->next && Loop.body->kind == Kind ? Loop.body : nullptr;
}

/// The only argument of the call that uses the variable, if it is the variable itself.
static std::optional<unsigned> findOnlyUse(const mz_node &Call, int Variable) {
  ArrayRef<const mz_expr *> Arguments = getArguments(Call);
  auto Uses = [&](const mz_expr *Argument) { return uses(Argument, Variable); };
  const auto *Found = find_if(Arguments, Uses);
  if (count_if(Arguments, Uses) != 1 || !isVariable(*Found, Variable))
    return std::nullopt;
  return Found - Arguments.begin();
}

std::optional<unsigned> findLaneDimension(const mz_node &Loop) {
  const mz_node *Call = getOnlyChild(Loop, MZ_NODE_CALL);
  if (!Call || !(Loop.marks & MZ_MARK_VECTOR) || Loop.stride != 1)
    return std::nullopt;
  return findOnlyUse(*Call, Loop.variable);
}

static const mz_node *findCall(const mz_node *Node) {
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

std::optional<RegisterTile> findRegisterTile(const mz_node &Loop, const mz_plan &Plan) {
  RegisterTile Tile;
  const mz_node *Next = &Loop;
  for (; Next && (Next->marks & MZ_MARK_ACCUMULATE_IF_FULL);
       Next = getOnlyChild(*Next, MZ_NODE_FOR))
    Tile.Reductions.push_back(Next);
  if (Next && (Next->marks & MZ_MARK_UNROLL))
    Next = getOnlyChild(*(Tile.Rows = Next), MZ_NODE_FOR);
  if (Tile.Reductions.empty() || !Next || !findLaneDimension(*Next))
    return std::nullopt;
  Tile.Lanes = Next;

  const mz_node &Call = *Tile.Lanes->body;
  for (const mz_node *Reduction : Tile.Reductions) {
    if (!findOnlyUse(Call, Reduction->variable))
      return std::nullopt;
    for (const mz_node *Inner = Reduction->body; Inner != &Call; Inner = Inner->body)
      if (uses(Inner->lower, Reduction->variable) || uses(Inner->upper, Reduction->variable))
        return std::nullopt;
  }
  if (Loop.marks & MZ_MARK_ACCUMULATE)
    return Tile;

  // A point loop that has vanished had one point, so its tile is not full.
  const mz_schedule &Schedule = Plan.statements[Call.statement].schedule;
  int Unfilled = count_if(ArrayRef(Schedule.levels, Schedule.times.rows),
                          [](const mz_level &Level) { return Level.tile > 0; });
  for (const mz_node *Points : {Tile.Rows, Tile.Lanes})
    Unfilled -= Points && Points->trips == getTileSize(*Points, Plan, Call.statement);
  return Unfilled == 0 ? std::optional(Tile) : std::nullopt;
}

} // namespace motzkin
