#include "pass/isolate/Neighbours.h"
#include "pass/isolate/NestAliases.h"
#include "pass/support/LoopHints.h"
#include "llvm/Analysis/ValueTracking.h"

using namespace llvm;

namespace motzkin {

static constexpr unsigned MaxBlocksBetween = 4;
/// A single loop that is shorter runs in the first cache, and its recurrence overlaps with the next
/// loop's.
static constexpr uint64_t MinSingleTrips = 256;

static unsigned getHeight(const Loop &L) {
  unsigned Height = 0;
  for (const Loop *Inner : L)
    Height = std::max(Height, getHeight(*Inner));
  return Height + 1;
}

/// What stands for an array, which each loop may load for itself.
static std::pair<const Value *, int64_t> identify(Value *V) {
  int64_t Offset = -1;
  auto *Load = dyn_cast<LoadInst>(V);
  const Value *Place = Load ? GetPointerBaseWithConstantOffset(Load->getPointerOperand(),
                                                               Offset = 0, Load->getDataLayout())
                            : V;
  return {Place, Offset};
}

static SmallVector<std::pair<const Value *, int64_t>, 8> listArrays(const Loop &L) {
  SmallVector<std::pair<const Value *, int64_t>, 8> Arrays;
  for (BasicBlock *Block : L.blocks())
    for (Instruction &I : *Block) {
      Value *Pointer = getLoadStorePointerOperand(&I);
      Value *Base =
          Pointer && !L.isLoopInvariant(Pointer) && isa<GetElementPtrInst, PHINode>(Pointer)
              ? getArrayBase(Pointer)
              : nullptr;
      auto *Field = dyn_cast_or_null<GetElementPtrInst>(Pointer);
      if (Base && !(Field && Field->hasAllConstantIndices() && Field->getPointerOperand() == Base))
        Arrays.push_back(identify(Base));
    }
  return Arrays;
}

static bool mayBeLong(const Loop &L) {
  auto *Test = dyn_cast<ICmpInst>(L.getExitingBlock()->getTerminator()->getOperand(0));
  const auto *Bound = Test ? dyn_cast<ConstantInt>(Test->getOperand(1)) : nullptr;
  return Test && (!Bound || Bound->isZero() ||
                  Bound->getValue().uge(L.isInnermost() ? MinSingleTrips : MinSingleTrips / 8));
}

static bool isPlain(const Loop &L) {
  return L.getExitingBlock() && L.getUniqueExitBlock() && !getRecipeText(L) && mayBeLong(L);
}

/// Such a loop waits for its own results, so another can run beside it for nothing.
static bool hasOrderedRecurrence(const Loop &L) {
  return L.isInnermost() && any_of(L.getHeader()->phis(), [](const PHINode &Phi) {
           return Phi.getType()->isFloatingPointTy() && !Phi.hasAllowReassoc();
         });
}

Loop *findNeighbour(const Loop &L, const LoopInfo &LI) {
  BasicBlock *Block = isPlain(L) ? L.getUniqueExitBlock() : nullptr, *Before = nullptr;
  for (unsigned Step = 0; Block && !LI.isLoopHeader(Block); ++Step) {
    if (Step == MaxBlocksBetween || !Block->getSinglePredecessor() ||
        !isa<BranchInst>(Block->getTerminator()))
      return nullptr;
    Before = std::exchange(Block, Block->getSingleSuccessor());
  }
  Loop *Next = Block ? LI.getLoopFor(Block) : nullptr;
  if (!Next || Next == L.getParentLoop() || Next->getParentLoop() != L.getParentLoop() ||
      Next->getLoopPredecessor() != (Before ? Before : L.getExitingBlock()) || !isPlain(*Next) ||
      getHeight(*Next) != getHeight(L))
    return nullptr;
  if (hasOrderedRecurrence(L) && hasOrderedRecurrence(*Next))
    return Next;
  auto Arrays = listArrays(L);
  return any_of(listArrays(*Next), [&](auto Array) { return is_contained(Arrays, Array); })
             ? Next
             : nullptr;
}

SmallVector<BasicBlock *, 16> listBlocks(ArrayRef<Loop *> Loops) {
  SmallVector<BasicBlock *, 16> Blocks;
  for (auto [Number, L] : enumerate(Loops)) {
    append_range(Blocks, L->blocks());
    if (Number + 1 < Loops.size())
      for (BasicBlock *Block = L->getUniqueExitBlock(); Block != Loops[Number + 1]->getHeader();
           Block = Block->getSingleSuccessor())
        Blocks.push_back(Block);
  }
  return Blocks;
}

} // namespace motzkin
