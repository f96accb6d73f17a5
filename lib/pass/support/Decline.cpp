#include "pass/support/Decline.h"
#include "llvm/ADT/STLExtras.h"

using namespace llvm;

namespace motzkin {

bool Decline::coversInnerLoops() const {
  return isChoice() || is_contained({Reason::Off, Reason::Illegal, Reason::TooShallow,
                                     Reason::BadRecipe, Reason::StrictFP, Reason::Debugging},
                                    Kind);
}

const char *Decline::getName() const {
#define NAME(Enumerator)                                                                           \
  case Reason::Enumerator:                                                                         \
    return #Enumerator
  switch (Kind) {
    NAME(Off);
    NAME(StrictFP);
    NAME(Size);
    NAME(Debugging);
    NAME(BadRecipe);
    NAME(Inlined);
    NAME(Rewritten);
    NAME(InnerPragma);
    NAME(Directive);
    NAME(Call);
    NAME(Instruction);
    NAME(Volatile);
    NAME(Alloca);
    NAME(Errno);
    NAME(Exit);
    NAME(Goto);
    NAME(NoLoop);
    NAME(DataExit);
    NAME(NonAffineBound);
    NAME(DataGuard);
    NAME(DataCheck);
    NAME(VariantBase);
    NAME(WrittenBound);
    NAME(GuardedBound);
    NAME(NonAffineAccess);
    NAME(NoEffect);
    NAME(Wrap);
    NAME(NeverValid);
    NAME(Tiled);
    NAME(Overflow);
    NAME(TooShallow);
    NAME(Illegal);
    NAME(NoGain);
    NAME(Polly);
    NAME(Budget);
    NAME(Internal);
  }
#undef NAME
  llvm_unreachable("unknown reason");
}

Decline takeDecline(Error Failure) {
  Decline Result(Reason::Internal, "", {});
  handleAllErrors(std::move(Failure), [&](const Decline &Why) { Result = Why; });
  return Result;
}

} // namespace motzkin
