#include "pass/splice/Lifetimes.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;

namespace motzkin {

/// Whether the nest can be left after the marker without passing another one of that local.
static bool reachesExit(Instruction *Marker, const NestCopy &Nest) {
  SmallVector<Instruction *, 8> Work{Marker->getNextNode()};
  SmallPtrSet<BasicBlock *, 16> Seen;
  while (!Work.empty()) {
    Instruction *From = Work.pop_back_val();
    BasicBlock *Block = From->getParent();
    if (!Nest.Blocks.contains(Block))
      return true;
    if (std::any_of(From->getIterator(), Block->end(), [&](Instruction &I) {
          return I.isLifetimeStartOrEnd() && I.getOperand(0) == Marker->getOperand(0);
        }))
      continue;
    for (BasicBlock *Next : successors(Block))
      if (Seen.insert(Next).second)
        Work.push_back(&Next->front());
  }
  return false;
}

/// A small array that the new loops shared could no longer become registers in the original.
static bool duplicate(AllocaInst &Local, const NestCopy &Nest, const BasicBlock *AfterSizeTest) {
  constexpr uint64_t MaxBytes = 256;
  std::optional<TypeSize> Size = Local.getAllocationSize(Local.getDataLayout());
  const auto *Input = find(Nest.Inputs, &Local);
  if (!AfterSizeTest || !Size || Size->isScalable() || Size->getFixedValue() > MaxBytes ||
      Input == Nest.Inputs.end() || !all_of(Local.users(), [&](User *U) {
        return Nest.Blocks.contains(cast<Instruction>(U)->getParent());
      }))
    return false;
  Argument &Address = *Nest.Copy->getArg(Input - Nest.Inputs.begin());
  DominatorTree DT(*Nest.Copy);
  if (!all_of(Address.users(), [&](User *U) {
        return DT.dominates(AfterSizeTest, cast<Instruction>(U)->getParent());
      }))
    return false;
  Instruction *Own = Local.clone();
  Own->dropUnknownNonDebugMetadata();
  Own->insertBefore(Nest.Copy->getEntryBlock().begin());
  Address.replaceAllUsesWith(Own);
  return true;
}

InnerLocals::InnerLocals(const NestCopy &Nest, const BasicBlock *AfterSizeTest) {
  SmallSetVector<Value *, 4> Locals;
  for (BasicBlock *Block : Nest.Blocks)
    for (Instruction &I : *Block)
      if (I.isLifetimeStartOrEnd() && isa<AllocaInst>(I.getOperand(0)))
        Locals.insert(I.getOperand(0));
  for (Value *Local : Locals) {
    SmallVector<IntrinsicInst *, 4> Markers;
    for (User *U : Local->users())
      if (auto *Marker = dyn_cast<LifetimeIntrinsic>(U))
        Markers.push_back(Marker);
    auto Starts = [](IntrinsicInst *I) { return I->getIntrinsicID() == Intrinsic::lifetime_start; };
    bool IsConfined = any_of(Markers, Starts) && all_of(Markers, [&](IntrinsicInst *Marker) {
                        return Starts(Marker) ? !reachesExit(Marker, Nest)
                                              : Nest.Blocks.contains(Marker->getParent());
                      });
    if (IsConfined && duplicate(*cast<AllocaInst>(Local), Nest, AfterSizeTest))
      continue;
    if (IsConfined)
      Confined.push_back(Local);
    for (Instruction *Marker : Markers)
      Marker->eraseFromParent();
  }
}

void InnerLocals::start(BasicBlock &Before) const {
  for (Value *Local : Confined)
    IRBuilder<>(Before.getTerminator()).CreateLifetimeStart(Local);
}

void InnerLocals::end(BasicBlock &After) const {
  for (Value *Local : Confined)
    IRBuilder<>(After.getTerminator()).CreateLifetimeEnd(Local);
}

} // namespace motzkin
