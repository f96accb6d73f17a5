// Replaces the loops of a nest's copy by the run-time check and the generated loops.
#ifndef MOTZKIN_PASS_CODEGEN_CODEGENERATION_H
#define MOTZKIN_PASS_CODEGEN_CODEGENERATION_H

#include "pass/assume/Preconditions.h"
#include "pass/schedule/Planning.h"
#include "pass/support/Request.h"
#include "llvm/Analysis/TargetTransformInfo.h"

namespace motzkin {

/// What splicing needs to know about the copy's new blocks.
struct GeneratedCode {
  /// The block that ends where the original nest must run, if there is a check.
  llvm::BasicBlock *Fallback;
  /// If the cost model made the plan, the start of the code that only large sizes reach, in each
  /// version.
  llvm::SmallVector<llvm::BasicBlock *, 2> AfterSizeTests;
  bool HasVectors, TransposesRows;
  /// Whether the new loops have guarded loads, which the vectoriser may need to gather.
  bool NeedsGathers;
  bool UsesHeap;
  /// Whether a test on data has moved into a loop, out of which LLVM must move it again.
  bool NeedsUnswitching;
};

/// The old loops stay, unreachable, for as long as Polly's statements refer to them.
llvm::Expected<GeneratedCode> generateCode(const NormalNest &Nest, PollyModel &Statements,
                                           const IndexSets &Sets, const NestModel &Model,
                                           const Preconditions &Conditions, const Schedule &Chosen,
                                           const mz_tree &Loops, const Request &Wanted,
                                           const llvm::TargetTransformInfo &TTI);

/// Removes the old loops and the scaffolding of the normal form, once the PollyModel is gone.
void finishCode(const NormalNest &Nest, const GeneratedCode &Code);

} // namespace motzkin

#endif
