// Pairs each pragma with the keyword of the loop that follows it.
#ifndef MOTZKIN_CLANG_LOOPFINDER_H
#define MOTZKIN_CLANG_LOOPFINDER_H

#include "clang/Basic/SourceLocation.h"

#include <functional>
#include <string>

namespace clang {
class Preprocessor;
} // namespace clang

namespace motzkin {

using LoopListener = std::function<void(clang::SourceLocation Keyword, std::string Recipe)>;

/// Calls \p Listener for each loop with a pragma, and diagnoses pragmas that precede anything else.
/// The parser's tokens are only watched, so the pragma goes wherever a comment could: before or
/// after other loop directives, each of which insists that a loop comes next.
void listenForLoops(clang::Preprocessor &PP, LoopListener Listener);

} // namespace motzkin

#endif
