#include "LoopEmitter.h"
#include "IndexWriter.h"
#include "LoopHints.h"
#include "polly/CodeGen/LoopGenerators.h"
#include "llvm/Analysis/DomTreeUpdater.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"

using namespace llvm;

namespace motzkin {

static std::optional<std::pair<int, int>> findArgument(const mz_node *Node, int Variable) {
  for (; Node; Node = Node->next) {
    for (int Dimension = 0; Node->kind == MZ_NODE_CALL && Dimension < Node->argument_count;
         ++Dimension)
      if (Node->arguments[Dimension]->kind == MZ_EXPR_VARIABLE &&
          Node->arguments[Dimension]->value == Variable)
        return std::pair(Node->statement, Dimension);
    for (const mz_node *Inner : {Node->body, Node->otherwise})
      if (auto Found = findArgument(Inner, Variable))
        return Found;
  }
  return std::nullopt;
}

std::optional<std::pair<int, int>> findScannedDimension(const mz_node &Loop) {
  return findArgument(Loop.body, Loop.variable);
}

LoopEmitter::LoopEmitter(StatementEmitter &Statements, polly::PollyIRBuilder &Builder,
                         const mz_tree &Tree)
    : Statements(Statements), Nest(Statements.Model.Polly.Nest), Builder(Builder),
      Variables(Tree.variables) {}

Value *LoopEmitter::evaluate(const mz_expr &Expression) {
  Value *Left = Expression.left ? evaluate(*Expression.left) : nullptr;
  Value *Right = Expression.right ? evaluate(*Expression.right) : nullptr;
  int64_t Number = Expression.value;
  switch (Expression.kind) {
  case MZ_EXPR_CONSTANT:
    return Builder.getInt64(Number);
  case MZ_EXPR_PARAMETER:
    return Nest.Values[Statements.Model.Parameters[Number]];
  case MZ_EXPR_VARIABLE:
    return Variables[Number];
  case MZ_EXPR_ADD:
    return Builder.CreateNSWAdd(Left, Right);
  case MZ_EXPR_SCALE:
    return Builder.CreateNSWMul(Left, Builder.getInt64(Number));
  case MZ_EXPR_FLOOR:
    return createFloorDiv(Builder, Left, Number);
  case MZ_EXPR_CEIL:
    return createFloorDiv(Builder, Builder.CreateNSWAdd(Left, Builder.getInt64(Number - 1)),
                          Number);
  case MZ_EXPR_EXACT:
    return Builder.CreateExactSDiv(Left, Builder.getInt64(Number));
  case MZ_EXPR_MOD:
    if (isPowerOf2_64(Number))
      return Builder.CreateAnd(Left, Number - 1);
    return Builder.CreateSub(
        Left, Builder.CreateMul(createFloorDiv(Builder, Left, Number), Builder.getInt64(Number)));
  case MZ_EXPR_MIN:
    return Builder.CreateBinaryIntrinsic(Intrinsic::smin, Left, Right);
  case MZ_EXPR_MAX:
    return Builder.CreateBinaryIntrinsic(Intrinsic::smax, Left, Right);
  case MZ_EXPR_AT_LEAST:
    return Builder.CreateICmpSGE(Left, Right);
  case MZ_EXPR_EQUAL:
    return Builder.CreateICmpEQ(Left, Right);
  case MZ_EXPR_AND:
    return Builder.CreateAnd(Left, Right);
  case MZ_EXPR_OR:
    return Builder.CreateOr(Left, Right);
  }
  llvm_unreachable("unknown kind of expression");
}

MDNode *LoopEmitter::describeLoop(const mz_node &Loop, MDNode *AccessGroup) const {
  LLVMContext &Context = Builder.getContext();
  SmallVector<Metadata *, 4> Properties;
  if (std::optional<std::pair<int, int>> Scanned = findScannedDimension(Loop)) {
    ArrayRef<llvm::Loop *> Loops =
        Statements.Model.Statements[Statements.Plan.bodies[Scanned->first]].Loops;
    if (Scanned->second < int(Loops.size()))
      Properties = getInheritedProperties(*Loops[Scanned->second]);
  }
  if (AccessGroup)
    Properties.push_back(makeProperty(Context, "llvm.loop.parallel_accesses", AccessGroup));
  // What is left of a loop that is unrolled elsewhere is short, and seldom runs.
  if (Loop.marks & (MZ_MARK_UNROLL | MZ_MARK_VECTOR))
    append_range(Properties, getRemainderProperties(Context));
  else if (Properties.empty() && forbidsUnrolling(*Nest.Root))
    Properties.push_back(getRemainderProperties(Context).front());
  return makeLoopID(Context, Properties);
}

void LoopEmitter::emitLoop(const mz_node &Loop) {
  Value *Lower = evaluate(*Loop.lower);
  if ((Loop.marks & MZ_MARK_UNROLL) && Loop.trips > 0) {
    for (int64_t Trip = 0; Trip < Loop.trips; ++Trip) {
      Variables[Loop.variable] = Builder.CreateNSWAdd(Lower, Builder.getInt64(Trip * Loop.stride));
      emit(Loop.body);
    }
    return;
  }

  Value *Upper = evaluate(*Loop.upper);
  Instruction *Resume = &*Builder.GetInsertPoint();
  DebugLoc Location = Builder.getCurrentDebugLocation();
  BasicBlock *Exit = nullptr;
  Variables[Loop.variable] =
      polly::createLoop(Lower, Upper, Builder.getInt64(Loop.stride), Builder, Nest.LI, Nest.DT,
                        Exit, CmpInst::ICMP_SLE, nullptr, false, /*UseGuard=*/Loop.trips == 0);
  MDNode *AccessGroup =
      Loop.marks & MZ_MARK_INDEPENDENT ? MDNode::getDistinct(Builder.getContext(), {}) : nullptr;
  Builder.GetInsertBlock()->getTerminator()->setMetadata(LLVMContext::MD_loop,
                                                         describeLoop(Loop, AccessGroup));
  Builder.SetCurrentDebugLocation(Location);
  if (AccessGroup)
    Statements.AccessGroups.push_back(AccessGroup);
  emit(Loop.body);
  if (AccessGroup)
    Statements.AccessGroups.pop_back();
  Builder.SetInsertPoint(Resume);
  Builder.SetCurrentDebugLocation(Location);
}

void LoopEmitter::emitIf(const mz_node &Test) {
  Value *Condition = evaluate(*Test.condition);
  Instruction *Resume = &*Builder.GetInsertPoint(), *Then = nullptr, *Else = nullptr;
  DebugLoc Location = Builder.getCurrentDebugLocation();
  DomTreeUpdater Updater(Nest.DT, DomTreeUpdater::UpdateStrategy::Eager);
  SplitBlockAndInsertIfThenElse(Condition, Resume->getIterator(), &Then, &Else, nullptr, &Updater,
                                &Nest.LI);
  auto EmitAt = [&](Instruction *Place, const mz_node *Sequence) {
    Builder.SetInsertPoint(Place);
    Builder.SetCurrentDebugLocation(Location);
    emit(Sequence);
  };
  EmitAt(Then, Test.body);
  EmitAt(Else, Test.otherwise);
  EmitAt(Resume, nullptr);
}

void LoopEmitter::emit(const mz_node *Node) {
  for (; Node; Node = Node->next)
    switch (Node->kind) {
    case MZ_NODE_FOR:
      emitLoop(*Node);
      break;
    case MZ_NODE_LET:
      Variables[Node->variable] = evaluate(*Node->lower);
      emit(Node->body);
      break;
    case MZ_NODE_IF:
      emitIf(*Node);
      break;
    case MZ_NODE_CALL:
      SmallVector<Value *, 8> Indices;
      for (const mz_expr *Argument : ArrayRef(Node->arguments, Node->argument_count))
        Indices.push_back(evaluate(*Argument));
      Statements.emit(Node->statement, Indices);
      break;
    }
}

} // namespace motzkin
