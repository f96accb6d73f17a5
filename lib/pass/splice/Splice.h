// Moves generated code into the user's function.
#ifndef MOTZKIN_PASS_SPLICE_SPLICE_H
#define MOTZKIN_PASS_SPLICE_SPLICE_H

#include "pass/codegen/CodeGeneration.h"

namespace motzkin {

struct RewrittenNest {
  std::unique_ptr<NestCopy> Copy;
  GeneratedCode Code;
};

/// Puts each copy's code in front of its nest, which stays as the fallback if one is needed. The
/// nests are disjoint and in one function, whose analyses all become stale.
/// With \p Outline, code that only large sizes reach moves on to functions of its own.
void spliceNests(llvm::ArrayRef<RewrittenNest> Nests, bool Outline, bool Profiles);

} // namespace motzkin

#endif
