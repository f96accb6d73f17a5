#include "pass/support/MathCalls.h"
#include "llvm/ADT/StringSwitch.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Module.h"

using namespace llvm;

namespace motzkin {

static constexpr StringLiteral HiddenErrno = "motzkin-errno";

enum ErrnoValues : unsigned { NoErrno = 0, Domain = 1, Range = 2, Both = Domain | Range };

static std::optional<unsigned> getErrnoValues(StringRef Name) {
  return StringSwitch<std::optional<unsigned>>(Name)
      .Cases({"fabs", "floor", "ceil", "trunc", "round", "rint", "nearbyint"}, NoErrno)
      .Cases({"fmin", "fmax", "copysign", "cbrt", "atan", "tanh", "asinh", "erf"}, NoErrno)
      .Cases({"sqrt", "sin", "cos", "tan", "asin", "acos", "acosh", "fmod", "remainder"}, Domain)
      .Cases({"exp", "exp2", "exp10", "expm1", "sinh", "cosh", "hypot", "atan2"}, Range)
      .Cases({"ldexp", "scalbn", "fdim", "erfc"}, Range)
      .Cases({"log", "log2", "log10", "log1p", "logb", "pow", "atanh", "tgamma"}, Both)
      .Default(std::nullopt);
}

/// The compiler's own functions for the slow path of a complex product or quotient.
static bool isComplexHelper(const CallBase &Call) {
  const Function *Callee = Call.getCalledFunction();
  StringRef Name = Callee && Callee->isDeclaration() ? Callee->getName() : "";
  return isa<CallInst>(Call) && !Call.isStrictFP() &&
         (Name.consume_front("__mul") || Name.consume_front("__div")) &&
         is_contained<StringRef>({"sc3", "dc3", "xc3", "tc3", "hc3"}, Name) &&
         all_of(Call.args(), [](const Value *V) { return V->getType()->isFloatingPointTy(); });
}

static std::optional<unsigned> getErrnoValues(const CallBase &Call, const TargetLibraryInfo &TLI) {
  if (isComplexHelper(Call))
    return NoErrno;
  LibFunc Function;
  // A function that the program defines itself only shares the name.
  if (!isa<CallInst>(Call) || Call.isStrictFP() || !TLI.getLibFunc(Call, Function) ||
      !TLI.has(Function) || !Call.getCalledFunction()->isDeclarationForLinker())
    return std::nullopt;
  StringRef Name = Call.getCalledFunction()->getName();
  if (std::optional<unsigned> Values = getErrnoValues(Name))
    return Values;
  return Name.ends_with("f") || Name.ends_with("l") ? getErrnoValues(Name.drop_back())
                                                    : std::nullopt;
}

bool isMathCall(const CallBase &Call, const TargetLibraryInfo &TLI) {
  return getErrnoValues(Call, TLI).has_value();
}

bool isSquareRootCall(const Instruction &I, const TargetLibraryInfo &TLI) {
  const auto *Call = dyn_cast<CallInst>(&I);
  LibFunc Which;
  return Call && TLI.getLibFunc(*Call, Which) &&
         (Which == LibFunc_sqrt || Which == LibFunc_sqrtf) && isMathCall(*Call, TLI);
}

bool maySetErrno(const Loop &Root, const TargetLibraryInfo &TLI) {
  return any_of(Root.blocks(), [&](const BasicBlock *Block) {
    return any_of(*Block, [&](const Instruction &I) {
      const auto *Call = dyn_cast<CallInst>(&I);
      return Call && !Call->doesNotAccessMemory() &&
             getErrnoValues(*Call, TLI).value_or(NoErrno) != NoErrno;
    });
  });
}

bool isErrnoAddress(const Value *Pointer) {
  const auto *Call = dyn_cast<CallInst>(getUnderlyingObject(Pointer));
  return Call && Call->getCalledFunction() &&
         is_contained<StringRef>({"__errno_location", "__errno", "__error", "_errno"},
                                 Call->getCalledFunction()->getName());
}

bool knowsErrnoAddress(const Module &M) {
  const Triple &Target = M.getTargetTriple();
  return Target.isOSLinux() || Target.isOSDarwin() || Target.isOSFreeBSD();
}

Value *createErrnoAddress(IRBuilderBase &Builder) {
  Module &M = *Builder.GetInsertBlock()->getModule();
  const Triple &Target = M.getTargetTriple();
  if (!knowsErrnoAddress(M))
    return nullptr;
  StringRef Name = Target.isAndroid()   ? "__errno"
                   : Target.isOSLinux() ? "__errno_location"
                                        : "__error";
  CallInst *Call = Builder.CreateCall(M.getOrInsertFunction(Name, Builder.getPtrTy()));
  Call->setDoesNotAccessMemory();
  Call->setDoesNotThrow();
  Call->addFnAttr(Attribute::WillReturn);
  return Call;
}

AllocaInst *hideErrno(Loop &Root, const TargetLibraryInfo &TLI) {
  SmallVector<CallInst *, 4> Setters;
  unsigned Possible = NoErrno;
  for (BasicBlock *Block : Root.blocks())
    for (Instruction &I : *Block) {
      auto *Call = dyn_cast<CallInst>(&I);
      if (!Call || Call->doesNotAccessMemory())
        continue;
      if (std::optional<unsigned> Values = getErrnoValues(*Call, TLI)) {
        Call->setDoesNotAccessMemory();
        Call->addFnAttr(Attribute::WillReturn);
        if (!isComplexHelper(*Call))
          Call->addFnAttr(Attribute::get(Call->getContext(), HiddenErrno));
        Possible |= *Values;
        if (*Values != NoErrno)
          Setters.push_back(Call);
      }
    }
  // Nothing but the store would keep a call whose result is not used.
  if (Possible != Both && none_of(Setters, [](CallInst *Call) { return Call->use_empty(); }))
    return nullptr;

  BasicBlock &Entry = Root.getHeader()->getParent()->getEntryBlock();
  IRBuilder<> Builder(&Entry, Entry.begin());
  AllocaInst *Errno = Builder.CreateAlloca(Builder.getInt1Ty(), nullptr, "errno");
  for (CallInst *Call : Setters) {
    // The stored value depends on the call, which keeps the two in one statement.
    Builder.SetInsertPoint(Call->getNextNode());
    Builder.CreateStore(Builder.CreateFCmpUNO(Call, Call), Errno);
  }
  return Errno;
}

bool setsErrno(const Instruction &I) {
  const auto *Call = dyn_cast<CallInst>(&I);
  return Call && Call->getAttributes().hasFnAttr(HiddenErrno);
}

void restoreErrno(Function &F) {
  for (Instruction &I : instructions(F))
    if (setsErrno(I)) {
      cast<CallInst>(I).removeFnAttr(HiddenErrno);
      cast<CallInst>(I).removeFnAttr(Attribute::Memory);
    }
}

} // namespace motzkin
