#include "pass/codegen/BoundRanges.h"
#include "pass/normalize/Parameters.h"

using namespace llvm;

namespace motzkin {
namespace {

/// Interval arithmetic over a loop tree.
class RangeProof {
public:
  RangeProof(const mz_tree &Tree, ArrayRef<unsigned> Bits, unsigned Limit)
      : Bits(Bits), Limit(Limit), Variables(Tree.variables) {
    visit(Tree.root);
  }
  bool holds() const { return Holds; }

private:
  struct Range {
    int64_t Least = 0, Most = 0;
  };
  int64_t add(int64_t Left, int64_t Right);
  int64_t multiply(int64_t Left, int64_t Right);
  Range evaluate(const mz_expr *Expression);
  void visit(const mz_node *Node);

  ArrayRef<unsigned> Bits;
  unsigned Limit;
  std::vector<Range> Variables;
  bool Holds = true;
};

} // namespace

int64_t RangeProof::add(int64_t Left, int64_t Right) {
  int64_t Sum = 0;
  Holds &= !AddOverflow(Left, Right, Sum);
  return Sum;
}

int64_t RangeProof::multiply(int64_t Left, int64_t Right) {
  int64_t Product = 0;
  Holds &= !MulOverflow(Left, Right, Product);
  return Product;
}

RangeProof::Range RangeProof::evaluate(const mz_expr *Expression) {
  if (!Expression) {
    Holds = false;
    return {};
  }
  int64_t Value = Expression->value;
  Range Left = Expression->left ? evaluate(Expression->left) : Range();
  Range Right = Expression->right ? evaluate(Expression->right) : Range();
  switch (Expression->kind) {
  case MZ_EXPR_CONSTANT:
    return {Value, Value};
  case MZ_EXPR_PARAMETER: {
    int64_t Magnitude = int64_t(1) << std::min(Limit, Bits[Value]);
    return {-Magnitude, Magnitude - 1};
  }
  case MZ_EXPR_VARIABLE:
    return Variables[Value];
  case MZ_EXPR_ADD:
    return {add(Left.Least, Right.Least), add(Left.Most, Right.Most)};
  case MZ_EXPR_SCALE: {
    int64_t A = multiply(Left.Least, Value), B = multiply(Left.Most, Value);
    return {std::min(A, B), std::max(A, B)};
  }
  case MZ_EXPR_FLOOR:
  case MZ_EXPR_CEIL:
  case MZ_EXPR_EXACT:
    // A ceiling is computed as the floor of this sum.
    return {divideFloorSigned(Left.Least, Value),
            divideFloorSigned(add(Left.Most, Value - 1), Value)};
  case MZ_EXPR_MOD:
    return {0, Value - 1};
  case MZ_EXPR_MIN:
    return {std::min(Left.Least, Right.Least), std::min(Left.Most, Right.Most)};
  case MZ_EXPR_MAX:
    return {std::max(Left.Least, Right.Least), std::max(Left.Most, Right.Most)};
  default:
    return {0, 1};
  }
}

void RangeProof::visit(const mz_node *Node) {
  for (; Node && Holds; Node = Node->next) {
    if (Node->kind == MZ_NODE_FOR) {
      Range Lower = evaluate(Node->lower), Upper = evaluate(Node->upper);
      add(Upper.Most, Node->stride);
      Variables[Node->variable] = {Lower.Least, std::max(Lower.Least, Upper.Most)};
    } else if (Node->kind == MZ_NODE_LET) {
      Variables[Node->variable] = evaluate(Node->lower);
    } else if (Node->kind == MZ_NODE_IF) {
      evaluate(Node->condition);
    } else {
      for (const mz_expr *Argument : ArrayRef(Node->arguments, Node->argument_count))
        evaluate(Argument);
    }
    visit(Node->body);
    visit(Node->otherwise);
  }
}

std::optional<unsigned> findParameterLimit(const mz_tree &Tree, ArrayRef<unsigned> Bits) {
  for (unsigned Limit : {ParameterBits, 31U, 24U, 16U})
    if (RangeProof(Tree, Bits, Limit).holds())
      return Limit;
  return std::nullopt;
}

} // namespace motzkin
