#include "CodeGeneration.h"
#include "BoundRanges.h"
#include "Decline.h"
#include "IndexWriter.h"
#include "LoopEmitter.h"
#include "MathCalls.h"
#include "Simplifier.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"
#include "llvm/Transforms/Utils/Local.h"
#include "llvm/Transforms/Utils/PromoteMemToReg.h"

using namespace llvm;

namespace motzkin {

Error generateCode(NestModel &Model, const Preconditions &Conditions, const mz_plan &Plan,
                   const mz_tree &Loops) {
  NormalNest &Nest = Model.Polly.Nest;
  SmallVector<unsigned, 8> Bits;
  for (AtomId Parameter : Model.Parameters)
    Bits.push_back(getMagnitudeBits(Nest.Values[Parameter]));
  std::optional<unsigned> Limit = findParameterLimit(Loops, Bits);
  if (!Limit)
    return decline("Overflow", "its new bounds could overflow 64 bits");

  // entry -> start -> done, or entry -> prelude -> the old loops. The check drains the prelude.
  LLVMContext &Context = Nest.F.getContext();
  BasicBlock *Prelude = &Nest.F.getEntryBlock();
  BasicBlock *Done = Nest.Source.getResults().getParent();
  Prelude->setName("motzkin.fallback");
  BasicBlock *Entry = BasicBlock::Create(Context, "motzkin.check", &Nest.F, Prelude);
  BasicBlock *Start = BasicBlock::Create(Context, "motzkin.start", &Nest.F, Done);
  BranchInst *Choice = BranchInst::Create(Start, Prelude, ConstantInt::getTrue(Context), Entry);
  BranchInst *End = BranchInst::Create(Done, Start);
  Nest.DT.recalculate(Nest.F);
  for (Instruction &I : make_early_inc_range(*Prelude))
    if (isa<AllocaInst>(I))
      I.moveBefore(Choice->getIterator());

  DebugLoc Location = Nest.Root->getHeader()->getTerminator()->getDebugLoc();
  Choice->setDebugLoc(Location);
  End->setDebugLoc(Location);
  polly::ScopAnnotator Unused;
  polly::PollyIRBuilder Builder(Context, ConstantFolder(), polly::IRInserter());
  PollyBuilder Polly(Builder, Unused, Nest.F.getDataLayout(), Nest.LI, Model.Polly.getSE(), Nest.DT,
                     Model.Polly.getScop(), Start);
  Builder.SetInsertPoint(Choice);
  Expected<Value *> Passes =
      emitRuntimeCheck(Model.Polly, Conditions, *Limit, *Prelude, Polly, Builder);
  if (!Passes)
    return Passes.takeError();
  Choice->setCondition(*Passes);

  Builder.SetInsertPoint(End);
  StatementEmitter Statements(Model, Plan, Polly, Builder);
  LoopEmitter(Statements, Builder, Loops).emit(Loops.root);

  ReplaceInstWithInst(Prelude->getTerminator(), new UnreachableInst(Context));
  ConstantFoldTerminator(Choice->getParent());
  Nest.Source.Fallback = pred_empty(Prelude) ? nullptr : Prelude;
  return Error::success();
}

void finishCode(NormalNest &Nest) {
  Function &F = Nest.F;
  for (auto [Id, Value] : Nest.Values)
    if (isa<FreezeInst>(Value))
      Value->replaceAllUsesWith(Value->getOperand(0));
  EliminateUnreachableBlocks(F);
  restoreErrno(F);

  SmallVector<AllocaInst *, 8> Slots;
  for (const Variable &Scalar : Nest.Variables)
    Slots.push_back(Scalar.Slot);
  Nest.DT.recalculate(F);
  PromoteMemToReg(Slots, Nest.DT);
  removeDeadCode(F);
  for (BasicBlock &Block : make_early_inc_range(F))
    if (&Block != Nest.Source.Fallback)
      MergeBlockIntoPredecessor(&Block);
}

} // namespace motzkin
