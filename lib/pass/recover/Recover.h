// Undoes the spellings that hide a plain nest, in its copy.
//
// What a step relies on it leaves in the IR as a requirement, which normalisation reads like any
// check of the program's own.
#ifndef MOTZKIN_PASS_RECOVER_RECOVER_H
#define MOTZKIN_PASS_RECOVER_RECOVER_H

#include "pass/isolate/CopyAnalyses.h"
#include "pass/support/Request.h"

namespace motzkin {

/// The values that are assumed for strides and steps known only at run time.
enum class Strides {
  Any,
  /// Steps are 1, and so is the stride along an array row.
  Usual,
  /// The next likeliest: a step of 2, a transposed view, or any stride of a vector.
  Second,
};

struct Recovery {
  /// Whether another choice of Strides gives another nest.
  bool AssumesStrides = false;
};

/// A recipe counts the loops as they are written, so only `auto` changes their number.
llvm::Expected<Recovery> recover(const NestCopy &Copy, CopyAnalyses &Analyses,
                                 const Request &Wanted, Strides Which, bool RemovesTiles);

} // namespace motzkin

#endif
