// Calls to the C maths library, whose only side effect is to set errno.
#ifndef MOTZKIN_PASS_MATHCALLS_H
#define MOTZKIN_PASS_MATHCALLS_H

#include "llvm/Analysis/LoopInfo.h"
#include "llvm/Analysis/TargetLibraryInfo.h"
#include "llvm/IR/Instructions.h"

namespace motzkin {

bool isMathCall(const llvm::CallBase &Call, const llvm::TargetLibraryInfo &TLI);

/// Makes the nest's maths calls look pure, as Polly needs. Where their order decides the last
/// value of errno, each also stores to the returned variable, so that dependences keep the order.
llvm::AllocaInst *hideErrno(llvm::Loop &Root, const llvm::TargetLibraryInfo &TLI);

/// Undoes hideErrno on the calls and on their copies.
void restoreErrno(llvm::Function &F);

} // namespace motzkin

#endif
