#include "pass/codegen/CodeGeneration.h"
#include "pass/codegen/BoundRanges.h"
#include "pass/codegen/LoopEmitter.h"
#include "pass/codegen/RuntimeCheck.h"
#include "pass/isolate/Simplifier.h"
#include "pass/normalize/Parameters.h"
#include "pass/support/Decline.h"
#include "pass/support/Markers.h"
#include "pass/support/MathCalls.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/MDBuilder.h"
#include "llvm/Support/TimeProfiler.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"
#include "llvm/Transforms/Utils/Local.h"
#include "llvm/Transforms/Utils/PromoteMemToReg.h"

using namespace llvm;

namespace motzkin {

/// Small nests pay for the first branch, so it has only the strictest test: that of the work, or
/// else a bound on a single parameter.
static Error emitTests(CheckEmitter &Checks, IRBuilderBase &Builder, BranchInst &IfLarge,
                       BranchInst &IfValid, const mz_choice &Choice) {
  const mz_matrix &LargeEnough = Choice.decision.large_enough;
  SmallVector<const int64_t *, 4> Rows;
  for (int Row = 0; Row < LargeEnough.rows; ++Row)
    Rows.push_back(mz_matrix_row(&LargeEnough, Row));
  auto GetCost = [&](const int64_t *Row) {
    return std::tuple(-std::count(Row, Row + LargeEnough.columns, 0), Row[0], Row);
  };
  sort(Rows, [&](const int64_t *A, const int64_t *B) { return GetCost(A) < GetCost(B); });

  Builder.SetInsertPoint(&IfLarge);
  ArrayRef<const int64_t *> First = ArrayRef(Rows).take_front(Choice.extents.rows > 0 ? 0 : 1);
  Expected<Value *> IsLarge = Choice.extents.rows > 0
                                  ? Checks.emitWorkTest(Choice.extents, Choice.least_work)
                                  : Checks.emitSizeTest(First);
  if (!IsLarge)
    return IsLarge.takeError();
  IfLarge.setCondition(*IsLarge);
  // Beside large loops a spill costs nothing, so the register allocator should favour small ones.
  IfLarge.setMetadata(LLVMContext::MD_prof,
                      MDBuilder(Builder.getContext()).createUnlikelyBranchWeights());

  Builder.SetInsertPoint(&IfValid);
  Expected<Value *> AreAllLarge = Checks.emitSizeTest(ArrayRef(Rows).drop_front(First.size()));
  return AreAllLarge ? Checks.emitCheck(*AreAllLarge) : AreAllLarge.takeError();
}

/// The bytes of the frame that the scalars' buffers leave to the pool.
static uint64_t findStackRoom(const NormalNest &Nest, const NestModel &Model, const mz_plan &Plan) {
  constexpr uint64_t MaxCellBytes = 4 << 10;
  uint64_t CellBytes = 0;
  for (const mz_cell &Cell : ArrayRef(Plan.cells, Plan.cell_count))
    if (!Nest.Arrays.contains(Model.getBases()[Cell.array]))
      CellBytes += Cell.size * Model.getMatrices().arrays[Cell.array].element_size;
  return CellBytes > MaxCellBytes ? 0 : PoolStackBytes;
}

static void countRun(IRBuilderBase &Builder) {
  Type *Word = Builder.getInt64Ty();
  Value *Runs = Builder.GetInsertBlock()->getModule()->getOrInsertGlobal("motzkin_runs", Word);
  Builder.CreateStore(Builder.CreateAdd(Builder.CreateLoad(Word, Runs), Builder.getInt64(1)), Runs);
}

Expected<GeneratedCode> generateCode(const NormalNest &Nest, PollyModel &Statements,
                                     const IndexSets &Sets, const NestModel &Model,
                                     const Preconditions &Conditions, const Schedule &Chosen,
                                     const mz_tree &Loops, const Request &Wanted,
                                     const TargetTransformInfo &TTI) {
  TimeTraceScope Scope("MotzkinEmit");

  std::optional<unsigned> Limit = findParameterLimit(Loops, getParameterBits(Nest));
  if (!Limit)
    return decline(Reason::Overflow, "its new bounds could overflow 64 bits");

  // size -> check -> start -> done. Either test may lead to the prelude and the old loops.
  LLVMContext &Context = Nest.F.getContext();
  BasicBlock *Prelude = &Nest.F.getEntryBlock();
  BasicBlock *Done = Nest.Source.getResults().getParent();
  Prelude->setName("motzkin.fallback");
  BasicBlock *Size = BasicBlock::Create(Context, "motzkin.size", &Nest.F, Prelude);
  BasicBlock *Check = BasicBlock::Create(Context, "motzkin.check", &Nest.F, Prelude);
  BasicBlock *Start = BasicBlock::Create(Context, "motzkin.start", &Nest.F, Done);
  BranchInst *IfLarge = BranchInst::Create(Check, Prelude, ConstantInt::getTrue(Context), Size);
  BranchInst *IfValid = BranchInst::Create(Start, Prelude, ConstantInt::getTrue(Context), Check);
  BranchInst *End = BranchInst::Create(Done, Start);
  Nest.DT.recalculate(Nest.F);
  for (Instruction &I : make_early_inc_range(*Prelude))
    if (isa<AllocaInst>(I))
      I.moveBefore(IfLarge->getIterator());
  for (BranchInst *Branch : {IfLarge, IfValid, End})
    Branch->setDebugLoc(Nest.Root->getHeader()->getTerminator()->getDebugLoc());

  polly::ScopAnnotator Unused;
  polly::PollyIRBuilder Builder(Context, ConstantFolder(), polly::IRInserter());
  PollyBuilder Polly(Builder, Unused, Nest.F.getDataLayout(), Nest.LI, Statements.getSE(), Nest.DT,
                     Statements.getScop(), Start);
  Builder.SetInsertPoint(IfLarge);
  CheckEmitter Checks(Nest, Sets, Conditions, *Limit, *Prelude, Polly, Builder, Wanted);
  if (Error E = emitTests(Checks, Builder, *IfLarge, *IfValid, Chosen.Choice))
    return E;
  ControlWriter Control(Nest, Builder);
  ScratchPool Pool(Builder);
  PackedTiles Packed(Nest, Model, Chosen.Choice, Pool, Builder);
  WorkCopies Copies(Nest, Model, Chosen.Levels, Pool, Builder);
  if (Error E = Packed.reserve(describeTarget(Nest, Wanted, TTI), Wanted.MaxHeap))
    return E;
  if (Error E =
          Copies.reserve(Sets, [&](const isl::ast_expr &Bound) { return Checks.evaluate(Bound); }))
    return E;
  Checks.require(Pool.allocate(Nest, Control, Checks.getResult(),
                               findStackRoom(Nest, Model, Chosen.Levels), Wanted.MaxHeap),
                 Assumption::Memory);
  IfValid->setCondition(Checks.getResult());

  Builder.SetInsertPoint(End);
  if (Wanted.CountsRuns)
    countRun(Builder);
  StatementEmitter Instances(Nest, Model, Chosen, Copies, Statements.getSE(), Polly, Builder);
  LoopEmitter Emitter(Nest, Chosen.Levels, Instances, Packed, Builder, Loops, TTI,
                      !Wanted.isAuto());
  Emitter.emit(Loops.root);
  Instances.limitBuffers(*Start);
  Pool.release();
  Instances.raiseDomainError(Control);

  ReplaceInstWithInst(Prelude->getTerminator(), new UnreachableInst(Context));
  ConstantFoldTerminator(IfLarge->getParent());
  ConstantFoldTerminator(IfValid->getParent());
  MOTZKIN_ASSERT(Prelude->size() == 1, "the check has drained the prelude");
  if (Checks.Failure) {
    IRBuilder<> AtFallback(Prelude->getTerminator());
    createMarker(AtFallback, Marker::Failed,
                 AtFallback.CreateLoad(AtFallback.getInt32Ty(), Checks.Failure));
  }
  return GeneratedCode{pred_empty(Prelude) ? nullptr : Prelude,
                       SmallVector<BasicBlock *, 2>(Chosen.Choice.decision.changes ? 1 : 0, Check),
                       Emitter.madeVectors(),
                       Emitter.transposedRows(),
                       bool(Chosen.Choice.decision.changes & MZ_SPLIT_BORDERS),
                       Checks.UsesHeap || Pool.usesHeap(),
                       !Nest.Pinned.empty()};
}

/// The verifier would also refuse the debug locations, which belong to the user's function.
static bool hasValidUses(Function &F) {
  DominatorTree DT(F);
  return all_of(instructions(F), [&](Instruction &I) {
    return all_of(I.operands(),
                  [&](Use &U) { return !isa<Instruction>(U) || DT.dominates(U.get(), U); });
  });
}

void finishCode(const NormalNest &Nest, const GeneratedCode &Code) {
  Function &F = Nest.F;
  for (auto [Id, Value] : Nest.Values)
    if (isa<FreezeInst>(Value))
      Value->replaceAllUsesWith(Value->getOperand(0));
  EliminateUnreachableBlocks(F);
  restoreErrno(F);

  SmallVector<AllocaInst *, 8> Slots;
  for (Instruction &I : F.getEntryBlock())
    if (auto *Slot = dyn_cast<AllocaInst>(&I); Slot && isAllocaPromotable(Slot))
      Slots.push_back(Slot);
  Nest.DT.recalculate(F);
  PromoteMemToReg(Slots, Nest.DT);
  removeDeadCode(F);
  for (BasicBlock &Block : make_early_inc_range(F))
    if (&Block != Code.Fallback && !is_contained(Code.AfterSizeTests, &Block))
      MergeBlockIntoPredecessor(&Block);
  MOTZKIN_ASSERT(hasValidUses(F), "each new value dominates its uses");
}

} // namespace motzkin
