#include "pass/isolate/FailingPaths.h"
#include "llvm/IR/PatternMatch.h"

using namespace llvm;
using namespace llvm::PatternMatch;

namespace motzkin {

static constexpr unsigned MaxSteps = 10;

static bool mayBeIndex(const Value *V, const Loop &Root, unsigned Depth, bool &HasCounter,
                       bool AllowsLookups) {
  const auto *I = dyn_cast<Instruction>(V);
  if (!I || !Root.contains(I))
    return true;
  if (!I->getType()->isIntOrPtrTy() || Depth == 0)
    return false;
  if (isa<PHINode>(I))
    return HasCounter = true;
  if (const auto *Load = dyn_cast<LoadInst>(I)) {
    bool AddressVaries = false;
    return AllowsLookups ||
           (mayBeIndex(Load->getPointerOperand(), Root, Depth - 1, AddressVaries, false) &&
            !AddressVaries);
  }
  return all_of(I->operands(), [&](const Value *Operand) {
    return mayBeIndex(Operand, Root, Depth - 1, HasCounter, AllowsLookups);
  });
}

bool mayBeAffine(const Value *V, const Loop &Root, bool &HasCounter) {
  return mayBeIndex(V, Root, MaxSteps, HasCounter, false);
}

bool neverReturns(const BasicBlock *Block) {
  for (unsigned Step = 0; Block && Step < MaxSteps; ++Step) {
    if (isa<UnreachableInst>(Block->getTerminator()))
      return true;
    const auto *Call = dyn_cast<InvokeInst>(Block->getTerminator());
    Block = Call ? Call->getNormalDest() : Block->getSingleSuccessor();
  }
  return false;
}

static const Value *getCondition(const BasicBlock *Block) {
  const auto *Branch = dyn_cast<BranchInst>(Block->getTerminator());
  return Branch && Branch->isConditional() ? Branch->getCondition() : nullptr;
}

/// A search also leaves early, but on data, and that is to be expected.
bool mayBeCheck(const BasicBlock *From, const BasicBlock *To, const Loop &Root) {
  bool HasCounter = false;
  return getCondition(From) &&
         mayBeIndex(getCondition(From), Root, 2 * MaxSteps, HasCounter, neverReturns(To));
}

static bool isRangeTest(const Value *V, const Loop &Root) {
  Value *A = nullptr, *B = nullptr;
  if (V && match(const_cast<Value *>(V), m_LogicalOp(m_Value(A), m_Value(B))))
    return isRangeTest(A, Root) || isRangeTest(B, Root);
  const auto *Compare = dyn_cast_or_null<ICmpInst>(V);
  bool HasCounter = false;
  return Compare && Compare->isRelational() && mayBeAffine(V, Root, HasCounter) && HasCounter;
}

SmallPtrSet<const BasicBlock *, 4>
findErrorBlocks(const Loop &Root, function_ref<bool(const BasicBlock &)> IsObstacle) {
  auto StartsError = [&](const BasicBlock *Block) {
    return all_of(predecessors(Block),
                  [&](const BasicBlock *Test) {
                    return isRangeTest(getCondition(Test), Root) &&
                           none_of(Root.getLoopsInPreorder(), [&](const Loop *L) {
                             return L->contains(Test) && L->isLoopExiting(Test);
                           });
                  }) &&
           IsObstacle(*Block);
  };
  // A test that only outer loops make more likely chooses when to print a result.
  if (none_of(Root.getLoopsInPreorder(),
              [&](const Loop *L) { return L->isInnermost() && any_of(L->blocks(), StartsError); }))
    return {};
  SmallSetVector<const BasicBlock *, 16> Reached;
  Reached.insert(Root.getHeader());
  for (unsigned Next = 0; Next < Reached.size(); ++Next)
    for (const BasicBlock *Successor : successors(Reached[Next]))
      if (Root.contains(Successor) && !Reached.contains(Successor) && !StartsError(Successor))
        Reached.insert(Successor);
  SmallPtrSet<const BasicBlock *, 4> Errors;
  for (const BasicBlock *Block : Root.blocks())
    if (!Reached.contains(Block))
      Errors.insert(Block);
  return Errors;
}

} // namespace motzkin
