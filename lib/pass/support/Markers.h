// Notes that a phase leaves in a nest's copy for a later one.
//
// They are opaque calls that may not return, so LLVM's simplifications neither drop them nor reason
// from what follows them. None reaches the user's function.
#ifndef MOTZKIN_PASS_SUPPORT_MARKERS_H
#define MOTZKIN_PASS_SUPPORT_MARKERS_H

#include "pass/support/Assumption.h"
#include "llvm/IR/IRBuilder.h"

namespace motzkin {

enum class Marker {
  /// (i1 condition, i32 Assumption): the new loops may run only if it is true whenever it is
  /// reached.
  Require,
  /// (i32 band, i32 loops, i32 size or 0): in a loop that ran in tiles. A dependence that no loop
  /// carries outside
  /// the `loops` around this one must not go backwards in the counters of the band's loops.
  Untiled,
  /// In a loop that a test on data skipped as a whole, and that must therefore stay innermost.
  Pinned,
  /// Ends what may stay in the entry block when the loops are rearranged.
  Start,
  /// (i32 Assumption): where the check has failed, the first assumption that was false.
  Failed,
};

llvm::CallInst *createMarker(llvm::IRBuilderBase &Builder, Marker Kind,
                             llvm::ArrayRef<llvm::Value *> Operands = {});
void createRequirement(llvm::IRBuilderBase &Builder, llvm::Value *Condition, Assumption Kind);

bool isMarker(const llvm::Instruction &I);
bool isMarker(const llvm::Instruction &I, Marker Kind);
/// One of its constant operands.
unsigned getMarkerNumber(const llvm::Instruction &I, unsigned Operand);

} // namespace motzkin

#endif
