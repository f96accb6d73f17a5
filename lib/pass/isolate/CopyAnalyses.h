// LLVM's analyses of a nest's copy. A phase that changes the copy's blocks keeps them up to date.
#ifndef MOTZKIN_PASS_ISOLATE_COPYANALYSES_H
#define MOTZKIN_PASS_ISOLATE_COPYANALYSES_H

#include "pass/isolate/NestAliases.h"
#include "llvm/Analysis/LoopInfo.h"
#include "llvm/IR/Dominators.h"

namespace motzkin {

struct CopyAnalyses {
  CopyAnalyses(const NestCopy &Copy, llvm::AAResults &AA, llvm::TargetLibraryInfo &TLI)
      : TLI(TLI), Aliases(Copy, AA, TLI) {}

  llvm::TargetLibraryInfo &TLI;
  NestAliases Aliases;
  llvm::DominatorTree DT;
  llvm::LoopInfo LI;
};

} // namespace motzkin

#endif
