#include "pass/isolate/Screen.h"
#include "pass/index/IndexAnalysis.h"
#include "pass/isolate/FailingPaths.h"
#include "pass/isolate/Neighbours.h"
#include "pass/support/Decline.h"
#include "pass/support/LoopHints.h"
#include "pass/support/MathCalls.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/Demangle/Demangle.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/ProfileData/InstrProf.h"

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

static bool isPlainMemoryCall(const CallBase &Call) {
  if (!isa<MemSetInst, MemCpyInst>(Call))
    return false;
  const auto &Memory = cast<MemIntrinsic>(Call);
  const auto *Copy = dyn_cast<MemCpyInst>(&Call);
  return !Memory.isVolatile() && !Memory.isForceInlined() && Memory.getDestAddressSpace() == 0 &&
         (!Copy || Copy->getSourceAddressSpace() == 0);
}

/// An intrinsic that touches no memory may still read its frame or its function, as
/// `__builtin_frame_address` does. One that maps numbers to numbers cannot.
static bool isFunctionOfArguments(const IntrinsicInst &Call) {
  if (is_contained({Intrinsic::threadlocal_address, Intrinsic::ptrmask}, Call.getIntrinsicID()))
    return true;
  auto IsNumeric = [](const Type *Ty) {
    return Ty->isIntOrIntVectorTy() || Ty->isFPOrFPVectorTy();
  };
  Type *Result = Call.getType();
  return Call.arg_size() > 0 && all_of(Call.getFunctionType()->params(), IsNumeric) &&
         (Result->isStructTy() ? all_of(Result->subtypes(), IsNumeric) : IsNumeric(Result));
}

static bool isPure(const CallBase &Call) {
  return isa<CallInst>(Call) && Call.getCalledFunction() && Call.doesNotAccessMemory() &&
         Call.willReturn() && Call.doesNotThrow() && !Call.isConvergent() &&
         !Call.cannotDuplicate();
}

static Error screenCall(const CallBase &Call, const TargetLibraryInfo &TLI) {
  const Function *Callee = Call.getCalledFunction();
  const auto *Builtin = dyn_cast<IntrinsicInst>(&Call);
  if (isPlainMemoryCall(Call) || isMathCall(Call, TLI) || isPure(Call)) {
    // A bundle ties a call to its place, such as a `catch` block on Windows.
    if (!Call.hasOperandBundles() && (!Builtin || !isPure(Call) || isFunctionOfArguments(*Builtin)))
      return Error::success();
    return decline(
        Reason::Call,
        "the call to '" + demangle(Callee->getName()) +
            "' depends on the function or handler that it is in; move it out of the nest",
        Call.getDebugLoc());
  }
  if (isa<MemSetInst, MemCpyInst>(Call))
    return decline(Reason::Instruction,
                   "it fills or copies memory that is volatile or in another address space, or "
                   "must do so inline",
                   Call.getDebugLoc());
  if (Call.getIntrinsicID() == Intrinsic::fake_use)
    return decline(Reason::Debugging,
                   "-Og or -fextend-variable-liveness keeps its variables for the "
                   "debugger; compile with -O1 or above");
  if (Call.isInlineAsm())
    return decline(Reason::Call, "it holds inline assembly; move that out of the nest",
                   Call.getDebugLoc());
  if (!Callee)
    return decline(Reason::Call,
                   "it calls through a pointer; call the function by its name, or move the call "
                   "out of the nest",
                   Call.getDebugLoc());
  return decline(Reason::Call,
                 "the call to '" + demangle(Callee->getName()) +
                     "' may have side effects; inline it, declare it __attribute__((const)), or "
                     "move it out of the nest",
                 Call.getDebugLoc());
}

static Error screenInstruction(const Instruction &I, const TargetLibraryInfo &TLI) {
  if (isDroppableHint(I))
    return Error::success();
  if (const auto *Call = dyn_cast<CallBase>(&I);
      isa<AllocaInst>(I) || (Call && Call->getIntrinsicID() == Intrinsic::stacksave))
    return decline(Reason::Alloca,
                   "it declares a variable-length array; declare that before the nest",
                   I.getDebugLoc());
  if (const auto *Call = dyn_cast<CallBase>(&I))
    return screenCall(*Call, TLI);
  if (const auto *Count = dyn_cast<AtomicRMWInst>(&I);
      Count && getUnderlyingObject(Count->getPointerOperand())
                   ->getName()
                   .starts_with(getInstrProfCountersVarPrefix()))
    return decline(Reason::Volatile, "it updates profile counters atomically", I.getDebugLoc());
  if (I.isVolatile() || I.isAtomic())
    return decline(Reason::Volatile,
                   "a volatile or atomic access must keep its place; use a plain one",
                   I.getDebugLoc());

  if (isa<LoadInst, StoreInst>(I)) {
    if (isErrnoAddress(getLoadStorePointerOperand(&I)) && getLoadStoreType(&I)->isIntegerTy(32))
      return decline(Reason::Errno, "it accesses errno; do that before or after the nest",
                     I.getDebugLoc());
    if (!getLoadStoreType(&I)->isScalableTy() && getLoadStoreAddressSpace(&I) == 0 &&
        !getLoadStorePointerOperand(&I)->isSwiftError())
      return Error::success();
  } else if (!I.mayReadOrWriteMemory() && !I.isEHPad() && !I.getType()->isTokenTy() &&
             !I.getType()->isScalableTy() &&
             (!I.isTerminator() || isa<BranchInst, SwitchInst>(I))) {
    return Error::success();
  }
  return decline(Reason::Instruction, Twine("its '") + I.getOpcodeName() + "' cannot be modelled",
                 I.getDebugLoc());
}

static Error screenInstructions(ArrayRef<Loop *> Roots, const ErrorBlocks &Errors,
                                const TargetLibraryInfo &TLI) {
  SmallVector<BasicBlock *, 16> Blocks = listBlocks(Roots);
  if (Blocks.size() > MaxBlocks)
    return overBudget("its number of branches");
  unsigned Accesses = 0, Instructions = 0;
  for (const BasicBlock *Block : Blocks) {
    if (Block->hasAddressTaken())
      return decline(Reason::Instruction, "the address of one of its labels is taken");
    for (const Instruction &I : *Block) {
      if (Error E = Errors.contains(Block) ? Error::success() : screenInstruction(I, TLI))
        return E;
      Accesses += isa<LoadInst, StoreInst, MemIntrinsic>(I);
      Instructions += !isDroppableHint(I);
    }
  }
  if (Accesses > MaxAccesses || Instructions > MaxInstructions)
    return overBudget("its number of statements");

  SmallVector<const Loop *, 4> Loops;
  for (const Loop *Root : Roots)
    append_range(Loops, Root->getLoopsInPreorder());
  if (Loops.size() > MaxLoops)
    return overBudget("its number of loops");
  for (const Loop *L : Loops)
    if (L->getLoopDepth() - Roots.front()->getLoopDepth() >= MaxDepth)
      return overBudget("its depth");
  return Error::success();
}

/// Declines a nest with a loop that someone else directs. The root's own pragma outranks
/// `#pragma clang loop`, whose hints then pass to the generated loops.
static Error screenDirectives(const Loop &Root, const Request &Wanted) {
  for (const Loop *L : Root.getLoopsInPreorder()) {
    if (isRewritten(*L))
      return decline(Reason::Rewritten, "it holds an inlined loop that is already rewritten",
                     L->getStartLoc());
    if (L != &Root && getRecipeText(*L))
      return decline(Reason::InnerPragma, "an inner loop has a pragma of its own",
                     L->getStartLoc());
    if (!Wanted.FromPragma && (Wanted.isAuto() ? forbidsChange(*L) : hasDirective(*L)))
      return decline(Reason::Directive, "a loop directive already says how to compile it",
                     L->getStartLoc());
  }
  return Error::success();
}

/// Whether a branch other than a loop's exit may test the loop counters.
static bool mayHaveAffineGuard(const Loop &Root, const LoopInfo &LI) {
  return any_of(Root.blocks(), [&](const BasicBlock *Block) {
    const Instruction *Branch = Block->getTerminator();
    if (Branch->getNumSuccessors() < 2 || LI.getLoopFor(Block)->isLoopExiting(Block))
      return false;
    bool HasCounter = false;
    return mayBeAffine(Branch->getOperand(0), Root, HasCounter) && HasCounter;
  });
}

/// Whether an address is computed from a division by a parameter, as in a periodic or collapsed
/// loop.
static bool hasPiecewiseAddress(const Loop &Root) {
  return any_of(findAddressSlice(Root), [&](Value *V) {
    auto *I = cast<Instruction>(V);
    bool HasCounter = false;
    return I->isIntDivRem() && !isa<Constant>(I->getOperand(1)) &&
           mayBeAffine(I, Root, HasCounter) && HasCounter;
  });
}

static bool hasRootWithErrno(const Loop &Root, const TargetLibraryInfo &TLI) {
  return any_of(Root.blocks(), [&](const BasicBlock *Block) {
    return any_of(*Block, [&](const Instruction &I) {
      return I.mayWriteToMemory() && isSquareRootCall(I, TLI);
    });
  });
}

Expected<ErrorBlocks> screen(ArrayRef<Loop *> Loops, const Request &Wanted, const LoopInfo &LI,
                             const TargetLibraryInfo &TLI) {
  const Loop &Root = *Loops.front();
  const Function &F = *Root.getHeader()->getParent();
  if (Wanted.Recipe.kind == MZ_RECIPE_OFF)
    return decline(Reason::Off, "the recipe is 'off'");
  if (F.hasFnAttribute(Attribute::StrictFP))
    return decline(Reason::StrictFP, "its floating-point exceptions must keep their order");
  if (Wanted.isAuto() && !Wanted.Report) {
    if (F.hasOptSize())
      return decline(Reason::Size, "the function is optimised for size");
    if (Loops.size() == 1 && Root.isInnermost() && !mayHaveAffineGuard(Root, LI) &&
        !hasPiecewiseAddress(Root) && !hasRootWithErrno(Root, TLI))
      return decline(Reason::NoGain, "it is a single loop with no guard to fold");
  }
  for (const Loop *L : Loops)
    if (Error E = screenDirectives(*L, Wanted))
      return E;
  ErrorBlocks Errors;
  if (Loops.size() == 1 && Root.getNumBlocks() <= MaxBlocks)
    Errors = findErrorBlocks(Root, [&](const BasicBlock &Block) {
      return any_of(Block, [&](const Instruction &I) {
        return isa<CallInst>(I) && errorToBool(screenInstruction(I, TLI));
      });
    });
  if (Error E = screenInstructions(Loops, Errors, TLI))
    return E;
  return Errors;
}

} // namespace motzkin
