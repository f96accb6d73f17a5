#include "pass/codegen/VectorLoops.h"
#include "pass/schedule/TreeQueries.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/CheckedArithmetic.h"

using namespace llvm;

namespace motzkin {

static bool uses(const mz_expr *Expression, int Variable) {
  return Expression && ((Expression->kind == MZ_EXPR_VARIABLE && Expression->value == Variable) ||
                        uses(Expression->left, Variable) || uses(Expression->right, Variable));
}

static const mz_node *getOnlyChild(const mz_node &Loop, mz_node_kind Kind) {
  return Loop.body && !Loop.body->next && Loop.body->kind == Kind ? Loop.body : nullptr;
}

/// The only argument of the call that uses the variable, if it is the variable itself.
static std::optional<unsigned> findOnlyUse(const mz_node &Call, int Variable) {
  ArrayRef<const mz_expr *> Arguments = ArrayRef(Call.arguments, Call.argument_count);
  auto Uses = [&](const mz_expr *Argument) { return uses(Argument, Variable); };
  const auto *Found = find_if(Arguments, Uses);
  if (count_if(Arguments, Uses) != 1 || (*Found)->kind != MZ_EXPR_VARIABLE)
    return std::nullopt;
  return Found - Arguments.begin();
}

/// By how much the expression rises with the variable, if it is linear in that.
static std::optional<int64_t> getFactor(const mz_expr &Expression, int Variable) {
  if (!uses(&Expression, Variable) || Expression.kind == MZ_EXPR_VARIABLE)
    return uses(&Expression, Variable);
  if (Expression.kind != MZ_EXPR_ADD && Expression.kind != MZ_EXPR_SCALE)
    return std::nullopt;
  std::optional<int64_t> Left = getFactor(*Expression.left, Variable),
                         Right = Expression.right ? getFactor(*Expression.right, Variable)
                                                  : Expression.value;
  if (!Left || !Right)
    return std::nullopt;
  return Expression.right ? checkedAdd(*Left, *Right) : checkedMul(*Left, *Right);
}

static std::optional<Direction> findDirection(const mz_node &Call, int Variable) {
  SmallVector<std::pair<unsigned, int64_t>, 2> Moved;
  for (auto [Number, Argument] : enumerate(ArrayRef(Call.arguments, Call.argument_count)))
    if (uses(Argument, Variable))
      Moved.emplace_back(Number, getFactor(*Argument, Variable).value_or(0));
  if (Moved.empty() || Moved.size() > 2 || Moved.front().second != 1 || Moved.back().second == 0)
    return std::nullopt;
  return Moved.size() == 1 ? Direction{Moved[0].first}
                           : Direction{Moved[0].first, Moved[1].first, Moved[1].second};
}

std::optional<Direction> getLaneDirection(const mz_node &Loop) {
  const mz_node *Call = getOnlyChild(Loop, MZ_NODE_CALL);
  if (!Call || !(Loop.marks & MZ_MARK_VECTOR) || Loop.stride != 1)
    return std::nullopt;
  return findDirection(*Call, Loop.variable);
}

std::optional<unsigned> getLaneDimension(const mz_node &Loop) {
  return getLaneDirection(Loop) ? findOnlyUse(*Loop.body, Loop.variable) : std::nullopt;
}

/// Whether each step of the reduction runs the same points of the tile.
static bool isRectangular(const RegisterTile &Loops) {
  const mz_node &Call = *Loops.Lanes->body;
  return all_of(Loops.Reductions, [&](const mz_node *Reduction) {
    for (const mz_node *Inner = Reduction->body; Inner != &Call; Inner = Inner->body)
      if (uses(Inner->lower, Reduction->variable) || uses(Inner->upper, Reduction->variable))
        return false;
    return findOnlyUse(Call, Reduction->variable).has_value();
  });
}

std::optional<RegisterTile> matchRegisterTile(const mz_node &Loop, const mz_plan &Plan) {
  mz_register_tile Tile;
  if (!mz_plan_register_tile(&Tile, &Plan, findCall(&Loop)->statement))
    return std::nullopt;

  // Variable k scans level k. A level that has one value here has no loop.
  RegisterTile Loops;
  const mz_node *Next = &Loop;
  for (; Next && Next->variable >= Tile.first && Next->variable < Tile.end;
       Next = getOnlyChild(*Next, MZ_NODE_FOR))
    Loops.Reductions.push_back(Next);
  if (Next && Next->variable == Tile.unrolled)
    Next = getOnlyChild(*(Loops.Unrolled = Next), MZ_NODE_FOR);
  Loops.Lanes = Next;
  if (Loops.Reductions.empty() || !Next || Next->variable != Tile.lanes ||
      !getLaneDimension(*Next) || !isRectangular(Loops))
    return std::nullopt;

  bool IsFull = Loops.Lanes->trips == Tile.width &&
                (Loops.Unrolled ? Loops.Unrolled->trips : 1) == Tile.height;
  return IsFull || !Tile.only_if_full ? std::optional(Loops) : std::nullopt;
}

bool isRagged(const RegisterTile &Tile) {
  return Tile.Unrolled && (uses(Tile.Lanes->lower, Tile.Unrolled->variable) ||
                           uses(Tile.Lanes->upper, Tile.Unrolled->variable));
}

static bool areEqual(const mz_expr *A, const mz_expr *B) {
  return A == B || (A && B && A->kind == B->kind && A->value == B->value &&
                    areEqual(A->left, B->left) && areEqual(A->right, B->right));
}

std::optional<unsigned> getStepDimension(const mz_node &Loop, unsigned Depth) {
  const mz_node *First = Loop.body;
  for (const mz_node *Lanes = First; Lanes; Lanes = Lanes->next)
    if (Lanes->kind != MZ_NODE_FOR || !getLaneDirection(*Lanes) || Lanes->trips != First->trips ||
        Lanes->variable != First->variable || uses(Lanes->lower, Loop.variable) ||
        !areEqual(Lanes->lower, First->lower) || Lanes->body->argument_count < int(Depth) ||
        !findDirection(*Lanes->body, Loop.variable) ||
        !std::equal(First->body->arguments, First->body->arguments + Depth, Lanes->body->arguments,
                    areEqual))
      return std::nullopt;
  std::optional<Direction> Steps =
      First && Loop.stride == 1 ? findDirection(*First->body, Loop.variable) : std::nullopt;
  return Steps && Steps->Skew == 0 ? std::optional(Steps->Dimension) : std::nullopt;
}

} // namespace motzkin
