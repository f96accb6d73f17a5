// Loops that run to `a[i].size()`. The length of the first array row becomes the bound of all.
#include "pass/recover/Steps.h"
#include "pass/support/Markers.h"
#include "llvm/Analysis/ValueTracking.h"

using namespace llvm;

namespace motzkin {

namespace {

/// A load of one field of a table's entry.
struct Field {
  LoadInst *Load;
  Value *Entry;
  int64_t Offset;
};

} // namespace

static Field describe(LoadInst &Load) {
  int64_t Offset = 0;
  Value *Entry =
      GetPointerBaseWithConstantOffset(Load.getPointerOperand(), Offset, Load.getDataLayout());
  return {&Load, Entry, Offset};
}

/// The loads at addresses that vary, but not in \p L, from which its exit is computed.
/// Clears \p IsUniform if it depends on other loops in any further way.
static SmallVector<Field, 2> findBoundLoads(Survey &Nest, const Loop &L, bool &IsUniform) {
  SmallVector<Field, 2> Loads;
  SmallSetVector<Value *, 16> Slice;
  Slice.insert(L.getHeader()->getTerminator()->getOperand(0));
  for (unsigned Next = 0; Next < Slice.size(); ++Next) {
    auto *I = dyn_cast<Instruction>(Slice[Next]);
    if (!I || Nest.findFixed(I))
      continue;
    if (auto *Load = dyn_cast<LoadInst>(I))
      Loads.push_back(describe(*Load));
    else if (!isa<PHINode>(I) || I->getParent() == L.getHeader())
      Slice.insert_range(I->operand_values());
    else
      IsUniform = false;
  }
  return Loads;
}

/// Repeats an address as it is in the first iteration of every loop.
static Value *repeatFirst(Value *V, Survey &Nest, IRBuilderBase &Builder, unsigned Depth) {
  auto *I = dyn_cast<Instruction>(V);
  if (!I || Nest.findFixed(I))
    return V;
  if (auto *Phi = dyn_cast<PHINode>(I); Phi && Nest.LI.isLoopHeader(Phi->getParent()))
    return repeatFirst(
        Phi->getIncomingValueForBlock(Nest.LI.getLoopFor(Phi->getParent())->getLoopPreheader()),
        Nest, Builder, Depth);
  SmallVector<Value *, 3> Operands;
  for (Value *Operand : I->operands())
    if (Depth == 0 || isa<PHINode>(I) || (!isa<LoadInst>(I) && !isSafeToSpeculativelyExecute(I)) ||
        !Operands.emplace_back(repeatFirst(Operand, Nest, Builder, Depth - 1)))
      return nullptr;
  Instruction *Clone = Builder.Insert(I->clone());
  for (auto [Number, Operand] : enumerate(Operands))
    Clone->setOperand(Number, Operand);
  return Clone;
}

/// Whether each loop around the block gets there in its first iteration, if it does in any: no test
/// stands in the way, and no bound depends on the counters.
static bool runsFromFirstIteration(Survey &Nest, BasicBlock *Block,
                                   const SmallPtrSetImpl<const Loop *> &Equalised) {
  for (const Loop *L = Nest.LI.getLoopFor(Block); L;
       Block = L->getLoopPreheader(), L = L->getParentLoop()) {
    if (Block == L->getHeader())
      continue;
    std::optional<Polynomial> Trips = Nest.countIterations(L);
    if (!Nest.DT.dominates(Block, L->getLoopLatch()) ||
        (!Equalised.contains(L) && (!Trips || Nest.Atoms.getScope(*Trips))))
      return false;
  }
  return true;
}

bool assumeEqualLengths(Survey &Nest) {
  SmallVector<Field, 8> Fields;
  for (Instruction *I : Nest.Body)
    if (auto *Load = dyn_cast<LoadInst>(I);
        Load && Load->getType()->isIntOrPtrTy() && !Nest.findFixed(Load))
      Fields.push_back(describe(*Load));

  SmallPtrSet<const Loop *, 4> Equalised;
  bool HasChanged = false;
  for (const Loop *L : Nest.Root.getLoopsInPreorder()) {
    if (Fields.empty() || L == &Nest.Root || L->getExitingBlock() != L->getHeader())
      continue;
    // The end of a vector and its start, or a length that is stored beside its array row. Bounds
    // from an array of their own are those of a sparse matrix, and differ.
    bool IsUniform = true;
    SmallVector<Field, 2> Loads = findBoundLoads(Nest, *L, IsUniform);
    sort(Loads, [](const Field &A, const Field &B) { return A.Offset < B.Offset; });
    if (Loads.empty() || Loads.size() > 2)
      continue;
    const Field &End = Loads.back();
    auto IsRowOfEntry = [&](const Field &Other) {
      return Other.Entry == End.Entry && Other.Offset != End.Offset &&
             Other.Load->getType()->isPointerTy();
    };
    bool IsPointer = End.Load->getType()->isPointerTy();
    auto *Entry = dyn_cast<Instruction>(End.Entry);
    if (!Entry ||
        (IsPointer ? Loads.size() != 2 || !IsRowOfEntry(Loads.front())
                   : Loads.size() != 1 || none_of(Fields, IsRowOfEntry)) ||
        !runsFromFirstIteration(Nest, End.Load->getParent(), Equalised))
      continue;

    IRBuilder<> Builder(End.Load->getNextNode());
    Value *FirstEntry = repeatFirst(Entry, Nest, Builder, 10);
    if (!FirstEntry)
      continue;
    auto Load = [&](const Field &Which, Value *From) {
      Instruction *Clone = Which.Load->clone();
      Clone->setOperand(0, Builder.CreatePtrAdd(From, Builder.getInt64(Which.Offset)));
      return Builder.Insert(Clone);
    };
    auto Measure = [&](Value *From) -> Value * {
      Value *Last = Load(End, From);
      if (!IsPointer)
        return Last;
      Last = Builder.CreatePtrToInt(Last, Builder.getInt64Ty());
      return Builder.CreateSub(
          Last, Builder.CreatePtrToInt(Load(Loads.front(), From), Builder.getInt64Ty()));
    };
    Value *Length = Measure(FirstEntry);
    createRequirement(Builder, Builder.CreateICmpEQ(Measure(Entry), Length), Assumption::Length);
    for (const Field &Same : Fields)
      if (Same.Entry == Entry && Same.Offset == End.Offset &&
          Same.Load->getType() == End.Load->getType() &&
          (Same.Load == End.Load || Nest.DT.dominates(End.Load, Same.Load))) {
        if (Same.Load != End.Load)
          Builder.SetInsertPoint(Same.Load);
        Same.Load->replaceAllUsesWith(
            IsPointer ? Builder.CreateInBoundsPtrAdd(Load(Loads.front(), Entry), Length) : Length);
      }
    if (IsUniform)
      Equalised.insert(L);
    HasChanged = true;
  }
  return HasChanged;
}

} // namespace motzkin
