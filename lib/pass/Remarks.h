// The one remark that each nest gets.
#ifndef MOTZKIN_PASS_REMARKS_H
#define MOTZKIN_PASS_REMARKS_H

#include "pass/Rewrite.h"
#include "pass/support/Decline.h"

namespace motzkin {

void remarkRewritten(const llvm::Loop &Root, const Outcome &Result);

/// Also warns if a pragma asked for more than leaving the nest alone.
void remarkDeclined(const llvm::Loop &Root, const Decline &Why, bool Warn);

/// The reason, with the line that gives it if that is not the nest's own.
std::string describe(const llvm::Loop &Root, const Decline &Why);

/// One analysis remark for each.
void remarkCandidates(const llvm::Loop &Root, llvm::ArrayRef<std::string> Weighed);

} // namespace motzkin

#endif
