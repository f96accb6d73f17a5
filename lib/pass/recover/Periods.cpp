// Buffers that are swapped, rotated or picked by `t % 2`. Unrolled by its period, the time loop has
// fixed arrays again.
#include "pass/recover/LoopSurgery.h"
#include "pass/recover/Steps.h"
#include "llvm/Analysis/ConstantFolding.h"
#include "llvm/Analysis/Loads.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/PatternMatch.h"
#include <numeric>

using namespace llvm;
using namespace llvm::PatternMatch;

namespace motzkin {

static constexpr unsigned MaxPeriod = 4, MaxUnrolledInstructions = 1500;

/// No other store may reach a swapped cell. Those to the other cells stay in the nest, so the check
/// sees to it that they are apart.
bool forwardSwappedCells(Survey &Nest, NestAliases &Aliases, Instruction &Start) {
  MapVector<Value *, SmallVector<Instruction *, 4>> Cells;
  for (Instruction *I : Nest.Body)
    if (auto *Store = dyn_cast<StoreInst>(I);
        Store && !Nest.LI.getLoopFor(I->getParent())->isInnermost())
      if (auto *Moved = dyn_cast<LoadInst>(Store->getValueOperand());
          Moved && Moved->getType()->isIntOrPtrTy() && Nest.findFixed(Moved->getPointerOperand()))
        if (Value *Cell = Nest.findFixed(Store->getPointerOperand()))
          Cells[Cell].push_back(Store);
  if (Cells.size() < 2 || none_of(Cells, [](auto &Cell) {
        return getLoadStoreType(Cell.second.front())->isPointerTy();
      }))
    return false;

  const DataLayout &DL = Start.getDataLayout();
  SmallVector<std::pair<Value *, int64_t>, 8> Places;
  for (auto &[Address, Accesses] : Cells) {
    auto *Swap = cast<StoreInst>(Accesses.front());
    Type *Ty = getLoadStoreType(Swap);
    int64_t Offset = 0;
    Value *Base = GetPointerBaseWithConstantOffset(Address, Offset, DL);
    if (!Nest.Root.isLoopInvariant(Base) || !isDereferenceablePointer(Address, Ty, DL) ||
        any_of(Places, [&](auto Other) {
          return Other.first == Base && AbsoluteValue(Other.second - Offset) < 8;
        }))
      return false;
    Places.emplace_back(Base, Offset);
    Accesses.clear();
    for (Instruction *I : Nest.Body) {
      Value *Own =
          isa<LoadInst, StoreInst>(I) ? Nest.findFixed(getLoadStorePointerOperand(I)) : nullptr;
      if (Own == Address
              ? getLoadStoreType(I) != Ty
              : isa<StoreInst>(I) && !Cells.contains(Own) && Aliases.mayOverlap(*Swap, *I))
        return false;
      if (Own == Address)
        Accesses.push_back(I);
    }
  }

  for (auto &[Address, Accesses] : Cells) {
    IRBuilder<> Builder(&Start);
    Type *Ty = getLoadStoreType(Accesses.front());
    Value *Variable = Builder.CreateAlloca(Ty);
    Builder.CreateStore(Builder.CreateAlignedLoad(Ty, Nest.repeat(Address, Builder), Align(1)),
                        Variable);
    for (Instruction *I : Accesses) {
      Builder.SetInsertPoint(I);
      if (isa<StoreInst>(I))
        Builder.CreateStore(I->getOperand(0), Variable);
      else
        I->replaceAllUsesWith(Builder.CreateLoad(Ty, Variable));
    }
  }
  return true;
}

static Value *getNext(PHINode &Phi, const Loop &L) {
  return Phi.getIncomingValueForBlock(L.getLoopLatch());
}

/// After how many iterations phis that pass their values round have them back, or 0.
static unsigned findRotation(PHINode &Phi, const Loop &L) {
  PHINode *Next = &Phi;
  for (unsigned Period = 1; Period <= MaxPeriod; ++Period) {
    Next = dyn_cast<PHINode>(getNext(*Next, L));
    if (!Next || Next->getParent() != L.getHeader())
      return 0;
    if (Next == &Phi)
      return Period;
  }
  return 0;
}

static Constant *fold(Value *V, PHINode &Phi, Constant *Current, unsigned Depth) {
  auto *I = dyn_cast<Instruction>(V);
  if (!I || V == &Phi)
    return I ? Current : dyn_cast<Constant>(V);
  SmallVector<Constant *, 3> Operands;
  for (Value *Operand : I->operands())
    if (Depth == 0 || isa<PHINode, LoadInst, CallInst>(I) ||
        !Operands.emplace_back(fold(Operand, Phi, Current, Depth - 1)))
      return nullptr;
  return ConstantFoldInstOperands(I, Operands, I->getDataLayout());
}

/// The same for a number that cycles, such as `now = 1 - now`.
static unsigned findCycle(PHINode &Phi, const Loop &L) {
  if (match(getNext(Phi, L), m_CombineOr(m_Sub(m_ConstantInt(), m_Specific(&Phi)),
                                         m_Xor(m_Specific(&Phi), m_ConstantInt()))))
    return 2;
  Constant *First = dyn_cast<ConstantInt>(Phi.getIncomingValueForBlock(L.getLoopPreheader())),
           *Current = First;
  for (unsigned Period = 1; Current && Period <= MaxPeriod; ++Period) {
    Current = fold(getNext(Phi, L), Phi, Current, 4);
    if (Current == First)
      return Period;
  }
  return 0;
}

/// The same for `t % 2` and the like.
static unsigned findModulus(Instruction &I, const Loop &L, Survey &Nest) {
  uint64_t Number = 0;
  unsigned Period =
      match(&I, m_IRem(m_Value(), m_ConstantInt(Number))) && Number <= MaxPeriod ? Number
      : match(&I, m_And(m_Value(), m_ConstantInt(Number))) && (Number == 1 || Number == 3)
          ? Number + 1
      : isa<TruncInst>(I) && I.getType()->isIntegerTy(1) ? 2
                                                         : 0;
  std::optional<Form> Time = Period ? Nest.read(I.getOperandUse(0)) : std::nullopt;
  return Time && Nest.Atoms.getLoops(Time->Value) == SmallVector<const Loop *, 4>{&L} &&
                 Nest.Atoms.getStep(Time->Value, &L).value_or(0) % Period != 0
             ? Period
             : 0;
}

bool unrollPeriods(Survey &Nest) {
  for (Loop *L : Nest.Root.getLoopsInPreorder()) {
    SmallSetVector<Instruction *, 32> Slice;
    for (Loop *Inner : *L)
      for (BasicBlock *Block : Inner->blocks())
        for (Instruction &I : *Block)
          if (auto *Store = dyn_cast<StoreInst>(&I))
            if (auto *Address = dyn_cast<Instruction>(Store->getPointerOperand()))
              Slice.insert(Address);
    unsigned Period = 1;
    for (unsigned Next = 0; Next < Slice.size(); ++Next) {
      Instruction &I = *Slice[Next];
      auto *Phi = I.getParent() == L->getHeader() ? dyn_cast<PHINode>(&I) : nullptr;
      Period = std::lcm(Period, std::max({1U, Phi ? findRotation(*Phi, *L) : 0,
                                          Phi ? findCycle(*Phi, *L) : findModulus(I, *L, Nest)}));
      for (Value *Operand : I.operands())
        if (auto *Source = dyn_cast<Instruction>(Operand); Source && L->contains(Source))
          Slice.insert(Source);
    }
    if (Period == 1 || Period > MaxPeriod || Period * Nest.Body.size() > MaxUnrolledInstructions)
      continue;

    demotePhis(*L, Nest.DT, Nest.LI);
    BasicBlock *Header = L->getHeader(), *Latch = L->getLoopLatch();
    MDNode *ID = Latch->getTerminator()->getMetadata(LLVMContext::MD_loop);
    SmallVector<std::pair<BasicBlock *, BasicBlock *>, MaxPeriod> Copies{{Header, Latch}};
    while (Copies.size() < Period) {
      ValueToValueMapTy Map;
      cloneBlocks(L->getBlocks(), Map);
      Copies.emplace_back(cast<BasicBlock>(Map[Header]), cast<BasicBlock>(Map[Latch]));
    }
    for (auto [Number, Copy] : enumerate(Copies))
      redirectLatch(Copy.second, Copy.first, Copies[(Number + 1) % Period].first);
    Copies.back().second->getTerminator()->setMetadata(LLVMContext::MD_loop, ID);
    return true;
  }
  return false;
}

} // namespace motzkin
