// Calls to the C maths library, whose only side effect is to set errno.
#ifndef MOTZKIN_PASS_SUPPORT_MATHCALLS_H
#define MOTZKIN_PASS_SUPPORT_MATHCALLS_H

#include "llvm/Analysis/LoopInfo.h"
#include "llvm/Analysis/TargetLibraryInfo.h"
#include "llvm/IR/IRBuilder.h"

namespace motzkin {

bool isMathCall(const llvm::CallBase &Call, const llvm::TargetLibraryInfo &TLI);
bool isSquareRootCall(const llvm::Instruction &I, const llvm::TargetLibraryInfo &TLI);
bool maySetErrno(const llvm::Loop &Root, const llvm::TargetLibraryInfo &TLI);

/// The size of errno, on every target whose errno we can find.
inline constexpr unsigned ErrnoBytes = 4;
/// Whether the program got the pointer from its C library's `errno` macro.
bool isErrnoAddress(const llvm::Value *Pointer);
bool knowsErrnoAddress(const llvm::Module &M);
/// Asks the target's C library where errno is. Returns null if we do not know that library.
llvm::Value *createErrnoAddress(llvm::IRBuilderBase &Builder);

/// Makes the nest's maths calls look pure, as Polly needs. Where their order decides the last
/// value of errno, each also stores to the returned variable, so that dependences keep the order.
llvm::AllocaInst *hideErrno(llvm::Loop &Root, const llvm::TargetLibraryInfo &TLI);

/// Whether hideErrno has made the instruction look pure.
bool setsErrno(const llvm::Instruction &I);
/// Undoes hideErrno on the calls and on their copies.
void restoreErrno(llvm::Function &F);

} // namespace motzkin

#endif
