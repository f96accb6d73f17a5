// The lifetimes of the local arrays that a nest declares.
#ifndef MOTZKIN_PASS_SPLICE_LIFETIMES_H
#define MOTZKIN_PASS_SPLICE_LIFETIMES_H

#include "pass/isolate/NestCopy.h"

namespace motzkin {

/// The generated code has no lifetime markers, so such an array must be live throughout the nest.
/// Beyond the nest it should not be, or it could not share its place in the frame.
class InnerLocals {
public:
  /// Removes their markers, or gives the copy a small array of its own.
  InnerLocals(const NestCopy &Nest, const llvm::BasicBlock *AfterSizeTest);

  void start(llvm::BasicBlock &Before) const;
  void end(llvm::BasicBlock &After) const;

private:
  /// Those that live nowhere else. The others stay without markers.
  llvm::SmallVector<llvm::Value *, 4> Confined;
};

} // namespace motzkin

#endif
