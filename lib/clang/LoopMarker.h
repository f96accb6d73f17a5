// Puts markers (see Marker.h) on the loops that have a pragma, before clang generates their code.
#ifndef MOTZKIN_CLANG_LOOPMARKER_H
#define MOTZKIN_CLANG_LOOPMARKER_H

#include <memory>

namespace clang {
class ASTConsumer;
class Preprocessor;
} // namespace clang

namespace motzkin {

/// The consumer must see each declaration before the code generator does.
std::unique_ptr<clang::ASTConsumer> createLoopMarker(clang::Preprocessor &PP);

} // namespace motzkin

#endif
