#include "pass/codegen/LoopEmitter.h"
#include "pass/normalize/IndexWriter.h"
#include "pass/support/LoopHints.h"
#include "polly/CodeGen/LoopGenerators.h"
#include "llvm/Analysis/DomTreeUpdater.h"
#include "llvm/Support/SaveAndRestore.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"

using namespace llvm;

namespace motzkin {

LoopEmitter::LoopEmitter(const NormalNest &Nest, const mz_plan &Plan, StatementEmitter &Statements,
                         PackedTiles &Packed, polly::PollyIRBuilder &Builder, const mz_tree &Tree,
                         const TargetTransformInfo &TTI, bool KeepsHints)
    : ControlWriter(Nest, Builder), Nest(Nest), Plan(Plan), Statements(Statements), Packed(Packed),
      Builder(Builder), TTI(TTI), Borders(findBorders(Tree)), KeepsHints(KeepsHints) {
  Variables.resize(Tree.variables);
}

/// What is left of a loop that is unrolled elsewhere is short, and seldom runs.
static bool isRemainder(const mz_node &Node) {
  return Node.kind == MZ_NODE_FOR && Node.trips == 0 && !(Node.marks & MZ_MARK_WINDOW) &&
         (Node.marks & (MZ_MARK_UNROLL | MZ_MARK_VECTOR));
}

/// LLVM would interleave four such vectors, and leave loops of up to 255 points to its slow
/// epilogue.
bool LoopEmitter::hasManyLanes() const {
  constexpr unsigned ManyLanes = 32;
  uint64_t Bits = TTI.getRegisterBitWidth(TargetTransformInfo::RGK_FixedWidthVector);
  return any_of(make_first_range(Nest.Accesses), [&](Instruction *Access) {
    return Bits >=
           ManyLanes * Nest.F.getDataLayout().getTypeStoreSizeInBits(getLoadStoreType(Access));
  });
}

MDNode *LoopEmitter::describeLoop(const mz_node &Loop, MDNode *AccessGroup) const {
  LLVMContext &Context = Builder.getContext();
  SmallVector<Metadata *, 4> Properties;
  bool IsDirected = false;
  if (std::optional<std::pair<int, int>> Scanned = findScannedDimension(Loop)) {
    ArrayRef<llvm::Loop *> Loops = Statements.getSource(Scanned->first).Loops;
    if (Scanned->second < int(Loops.size())) {
      // A hint that the cost model has overridden still suits its loop if that has stayed
      // innermost.
      const llvm::Loop &Source = *Loops[Scanned->second];
      IsDirected =
          hasDirective(Source) &&
          (KeepsHints || (Source.isInnermost() && allowsReordering(Source) && !isRemainder(Loop) &&
                          !AccessGroup && Loop.body->kind == MZ_NODE_CALL && Loop.trips == 0));
      Properties = getInheritedProperties(Source, IsDirected);
    }
  }
  if (AccessGroup)
    Properties.push_back(makeProperty(Context, "llvm.loop.parallel_accesses", AccessGroup));
  if (Copied || isRemainder(Loop) || (Loop.body && isRemainder(*Loop.body)) ||
      (Loop.marks & MZ_MARK_ACCUMULATE_IF_FULL) || Borders.contains(&Loop))
    append_range(Properties, getRemainderProperties(Context));
  else if (Properties.empty() && any_of(Nest.Root->getLoopsInPreorder(),
                                        [](const llvm::Loop *L) { return forbidsUnrolling(*L); }))
    Properties.push_back(getRemainderProperties(Context).front());
  else if ((Loop.marks & MZ_MARK_INDEPENDENT) && !IsDirected && hasManyLanes())
    Properties.push_back(getNoInterleavingProperty(Context));
  return makeLoopID(Context, Properties);
}

SmallVector<Value *, 8> LoopEmitter::evaluateArguments(const mz_node &Call) {
  SmallVector<Value *, 8> Indices;
  for (const mz_expr *Argument : ArrayRef(Call.arguments, Call.argument_count))
    Indices.push_back(evaluate(*Argument));
  return Indices;
}

void LoopEmitter::emitLoop(const mz_node &Loop, function_ref<void()> Body) {
  Value *Lower = evaluate(*Loop.lower);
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
  Body();
  if (AccessGroup)
    Statements.AccessGroups.pop_back();
  Builder.SetInsertPoint(Resume);
  Builder.SetCurrentDebugLocation(Location);
}

/// Unrolls a loop whose trip count is a constant. Without a loop, the body runs once.
void LoopEmitter::forEachTrip(const mz_node *Loop, function_ref<void()> Body) {
  if (!Loop)
    return Body();
  Value *Lower = evaluate(*Loop->lower);
  for (int64_t Trip = 0; Trip < Loop->trips; ++Trip) {
    Variables[Loop->variable] = Builder.CreateNSWAdd(Lower, Builder.getInt64(Trip * Loop->stride));
    Body();
  }
}

unsigned LoopEmitter::getWidth(const mz_node &Loop) const {
  return Loop.trips ? Loop.trips : getTileSize(Loop, Plan, Loop.body->statement);
}

/// The ends of a wavefront are scalar.
bool LoopEmitter::fitsLanes(const mz_node &Loop) const {
  std::optional<Direction> Across = getLaneDirection(Loop);
  return Across && (Across->Skew == 0 || Loop.trips > 0) && getWidth(Loop) > 1 &&
         LaneEmitter::isPossible(Statements,
                                 Copied ? Copied->Packing.statement : Loop.body->statement, *Across,
                                 getWidth(Loop), Loop.trips == 0, TTI);
}

void LoopEmitter::withLanes(const mz_node &Loop, Value *First, unsigned Width, Value *Count,
                            function_ref<void(LaneEmitter &)> Body) {
  Variables[Loop.variable] = First;
  LaneEmitter Emitter(Statements, Packed, Builder,
                      {unsigned(Loop.body->statement), evaluateArguments(*Loop.body),
                       getLaneDirection(Loop).value_or(Direction{}), Width, Count, Start, Rows});
  Body(Emitter);
  MadeVectors |= Width > 1;
}

/// Runs \p Body once for each vector that the loop becomes.
void LoopEmitter::withLanes(const mz_node &Loop, function_ref<void(LaneEmitter &)> Body) {
  Value *Lower = evaluate(*Loop.lower);
  if (Loop.trips > 0) {
    unsigned Done = 0;
    for (unsigned Width :
         LaneEmitter::divideLanes(Statements.getSource(Loop.body->statement), Loop.trips)) {
      withLanes(Loop, Builder.CreateNSWAdd(Lower, Builder.getInt64(Done)), Width, nullptr, Body);
      Done += Width;
    }
    return;
  }
  // With no lane in use, even the loads that all lanes share may be out of bounds.
  Value *Upper = evaluate(*Loop.upper);
  Value *Count = Builder.CreateAdd(Builder.CreateSub(Upper, Lower), Builder.getInt64(1));
  emitIf(Builder.CreateICmpSLE(Lower, Upper),
         [&] { withLanes(Loop, Lower, getWidth(Loop), Count, Body); });
}

/// At a border, a short loop has the form that LLVM would give the original: a copy for each
/// position, under a test. The loop around it can then be vectorised with masks.
void LoopEmitter::emitWindow(const mz_node &Loop) {
  int64_t Size = countCopies(Loop, Plan);
  mz_expr First{MZ_EXPR_CONSTANT, 0, nullptr, nullptr}, Last = First;
  Last.value = Size - 1;
  mz_node Whole = Loop;
  Whole.lower = &First;
  Whole.upper = &Last;
  Whole.trips = Size;
  forEachTrip(&Whole, [&] {
    Value *Position = Variables[Loop.variable];
    Value *IsBelowEnd = isWithin(Position, *Loop.upper, MZ_EXPR_MIN);
    Value *IsInside = Builder.CreateAnd(isWithin(Position, *Loop.lower, MZ_EXPR_MAX), IsBelowEnd);
    emitIf(IsInside, [&] { emit(Loop.body); });
  });
}

/// One comparison for each operand of a lower bound's maximum, or of an upper bound's minimum.
Value *LoopEmitter::isWithin(Value *Position, const mz_expr &Bound, mz_expr_kind Joiner) {
  if (Bound.kind != Joiner)
    return Builder.CreateICmp(Joiner == MZ_EXPR_MAX ? CmpInst::ICMP_SGE : CmpInst::ICMP_SLE,
                              Position, evaluate(Bound));
  Value *Left = isWithin(Position, *Bound.left, Joiner);
  return Builder.CreateAnd(Left, isWithin(Position, *Bound.right, Joiner));
}

void LoopEmitter::emitFor(const mz_node &Loop) {
  auto EmitBody = [&] { emit(Loop.body); };
  std::optional<RegisterTile> Tile = matchRegisterTile(Loop, Plan);
  if (emitTransposition(Loop) || emitUpdatesInMemory(Loop))
    return;
  if (Tile && fitsRegisterTile(*Tile))
    emitRegisterTile(*Tile);
  else if (fitsLanes(Loop))
    withLanes(Loop, [&](LaneEmitter &Lanes) { Copied ? Lanes.pack(*Copied) : Lanes.emit({}); });
  else if ((Loop.marks & MZ_MARK_UNROLL) && Loop.trips > 0)
    forEachTrip(&Loop, EmitBody);
  else if (countCopies(Loop, Plan) > 1)
    emitWindow(Loop);
  else
    emitSteps(Loop, EmitBody);
}

void LoopEmitter::emitNode(const mz_node &Node) {
  switch (Node.kind) {
  case MZ_NODE_FOR:
    return emitFor(Node);
  case MZ_NODE_LET:
    Variables[Node.variable] = evaluate(*Node.lower);
    return emit(Node.body);
  case MZ_NODE_IF:
    return emitIf(
        evaluate(*Node.condition), [&] { emit(Node.body); }, [&] { emit(Node.otherwise); });
  case MZ_NODE_CALL:
    return Copied ? emitCopy(*Copied, Node)
                  : Statements.emit(Node.statement, evaluateArguments(Node));
  }
}

void LoopEmitter::emit(const mz_node *Node) {
  for (; Node; Node = Node->next)
    if (const PackedTiles::Tile *Tile = Copied ? nullptr : findOnlyCopy(*Node)) {
      SaveAndRestore Copying(Copied, Tile);
      emitIf(Tile->IsPacked, [&] { emitNode(*Node); });
    } else {
      emitNode(*Node);
    }
}

} // namespace motzkin
