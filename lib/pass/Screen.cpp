#include "Screen.h"
#include "Decline.h"
#include "LoopHints.h"
#include "MathCalls.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/Demangle/Demangle.h"
#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;

namespace motzkin {

// Polly's modelling has no quota of its own, so the size of its input is the budget.
static constexpr unsigned MaxDepth = 16;
static constexpr unsigned MaxLoops = 48;
static constexpr unsigned MaxBlocks = 256;
static constexpr unsigned MaxAccesses = 256;
static constexpr unsigned MaxInstructions = 4000;

bool isDroppableHint(const Instruction &I) {
  return I.isLifetimeStartOrEnd() || I.isDebugOrPseudoInst() || isa<AssumeInst>(I) ||
         isa<NoAliasScopeDeclInst>(I);
}

static Error screenCall(const CallBase &Call, const TargetLibraryInfo &TLI) {
  if (isa<MemSetInst, MemCpyInst>(Call) && !cast<MemIntrinsic>(Call).isVolatile())
    return Error::success();
  if (isMathCall(Call, TLI))
    return Error::success();
  const Function *Callee = Call.getCalledFunction();
  if (isa<CallInst>(Call) && Callee && Call.doesNotAccessMemory() && Call.willReturn() &&
      Call.doesNotThrow() && !Call.isConvergent() && !Call.cannotDuplicate())
    return Error::success();

  if (Call.getIntrinsicID() == Intrinsic::fake_use)
    return decline("Debugging", "-Og or -fextend-variable-liveness keeps its variables for the "
                                "debugger; compile with -O1 or above");
  if (Call.isInlineAsm())
    return decline("Call", "it holds inline assembly; move that out of the nest",
                   Call.getDebugLoc());
  std::string What = Callee ? "'" + demangle(Callee->getName()) + "'" : "a function pointer";
  return decline("Call",
                 "the call to " + What +
                     " may have side effects; inline it, declare it __attribute__((const)), or "
                     "move it out of the nest",
                 Call.getDebugLoc());
}

static bool isErrnoAddress(const Value *Pointer) {
  const auto *Call = dyn_cast<CallInst>(getUnderlyingObject(Pointer));
  return Call && Call->getCalledFunction() &&
         is_contained<StringRef>({"__errno_location", "__errno", "__error", "_errno"},
                                 Call->getCalledFunction()->getName());
}

static Error screenInstruction(const Instruction &I, const TargetLibraryInfo &TLI) {
  if (isDroppableHint(I))
    return Error::success();
  if (const auto *Call = dyn_cast<CallBase>(&I))
    return screenCall(*Call, TLI);
  if (I.isVolatile() || I.isAtomic())
    return decline("Volatile", "a volatile or atomic access must keep its place; use a plain one",
                   I.getDebugLoc());
  if (isa<AllocaInst>(I))
    return decline("Alloca", "it declares a variable-length array; declare that before the nest",
                   I.getDebugLoc());
  if (isa<LoadInst, StoreInst>(I)) {
    if (isErrnoAddress(getLoadStorePointerOperand(&I)) && getLoadStoreType(&I)->isIntegerTy(32))
      return decline("Errno", "it accesses errno; do that before or after the nest",
                     I.getDebugLoc());
    if (!getLoadStoreType(&I)->isScalableTy() && getLoadStoreAddressSpace(&I) == 0)
      return Error::success();
  } else if (!I.mayReadOrWriteMemory() && !I.isEHPad() && !I.getType()->isTokenTy() &&
             !I.getType()->isScalableTy() &&
             (!I.isTerminator() || isa<BranchInst, SwitchInst>(I))) {
    return Error::success();
  }
  return decline("Instruction", Twine("its '") + I.getOpcodeName() + "' cannot be modelled",
                 I.getDebugLoc());
}

Error screenInstructions(const Loop &Root, const TargetLibraryInfo &TLI) {
  if (Root.getNumBlocks() > MaxBlocks)
    return overBudget("its number of branches");
  unsigned Accesses = 0, Instructions = 0;
  for (const BasicBlock *Block : Root.blocks()) {
    if (Block->hasAddressTaken())
      return decline("Instruction", "the address of one of its labels is taken");
    for (const Instruction &I : *Block) {
      if (Error E = screenInstruction(I, TLI))
        return E;
      Accesses += isa<LoadInst, StoreInst, MemIntrinsic>(I);
      Instructions += !isDroppableHint(I);
    }
  }
  if (Accesses > MaxAccesses || Instructions > MaxInstructions)
    return overBudget("its number of statements");

  SmallVector<const Loop *, 4> Loops = Root.getLoopsInPreorder();
  if (Loops.size() > MaxLoops)
    return overBudget("its number of loops");
  for (const Loop *L : Loops)
    if (L->getLoopDepth() - Root.getLoopDepth() >= MaxDepth)
      return overBudget("its depth");
  return Error::success();
}

Error screenDirectives(const Loop &Root, bool HasPragma) {
  for (const Loop *L : Root.getLoopsInPreorder()) {
    if (isRewritten(*L))
      return decline("Rewritten", "it holds an inlined loop that is already rewritten",
                     L->getStartLoc());
    if (L != &Root && getRecipeText(*L))
      return decline("InnerPragma", "an inner loop has a pragma of its own", L->getStartLoc());
    if (!HasPragma && hasDirective(*L))
      return decline("Directive", "a loop directive already says how to compile it",
                     L->getStartLoc());
  }
  return Error::success();
}

/// Whether \p V may be a function of loop counters and of values fixed before the nest.
static bool mayBeAffine(const Value *V, const Loop &Root, unsigned Depth, bool &HasCounter) {
  const auto *I = dyn_cast<Instruction>(V);
  if (!I || !Root.contains(I))
    return true;
  if (!I->getType()->isIntOrPtrTy() || Depth == 0)
    return false;
  if (isa<PHINode>(I)) {
    HasCounter = true;
    return true;
  }
  if (const auto *Load = dyn_cast<LoadInst>(I)) {
    bool AddressVaries = false;
    return mayBeAffine(Load->getPointerOperand(), Root, Depth - 1, AddressVaries) && !AddressVaries;
  }
  return all_of(I->operands(), [&](const Value *Operand) {
    return mayBeAffine(Operand, Root, Depth - 1, HasCounter);
  });
}

bool mayHaveAffineGuard(const Loop &Root, const LoopInfo &LI) {
  return any_of(Root.blocks(), [&](const BasicBlock *Block) {
    const Instruction *Branch = Block->getTerminator();
    if (Branch->getNumSuccessors() < 2 || LI.getLoopFor(Block)->isLoopExiting(Block))
      return false;
    bool HasCounter = false;
    return mayBeAffine(Branch->getOperand(0), Root, 8, HasCounter) && HasCounter;
  });
}

} // namespace motzkin
