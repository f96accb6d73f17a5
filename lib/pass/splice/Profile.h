// -motzkin-profile: counts the calls and the time of a nest's new loops and of its original, and
// why the original ran. The program prints a line for each nest when it exits.
#ifndef MOTZKIN_PASS_SPLICE_PROFILE_H
#define MOTZKIN_PASS_SPLICE_PROFILE_H

#include "pass/isolate/NestCopy.h"

namespace motzkin {

class NestProfile {
public:
  /// Makes the counters and the code that prints them. Call it before the copy is spliced.
  explicit NestProfile(const NestCopy &Nest);

  /// The blocks are those before the check, before the original, at the ends of the new loops and
  /// of the original.
  void instrument(llvm::BasicBlock &Before, llvm::BasicBlock &Original, llvm::BasicBlock &NewEnd,
                  llvm::BasicBlock &OriginalEnd) const;

private:
  void createPrinter(llvm::StringRef Place) const;
  void add(llvm::IRBuilderBase &Builder, llvm::Value *Counter, llvm::Value *Amount) const;

  llvm::GlobalVariable *Counters;
  llvm::SmallVector<llvm::Instruction *, 2> Failures;
};

} // namespace motzkin

#endif
