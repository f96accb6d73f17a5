// Turns markers (see Marker.h) into the loop property !{!"motzkin.recipe", !"RECIPE"}.
#ifndef MOTZKIN_CLANG_MARKERLOWERING_H
#define MOTZKIN_CLANG_MARKERLOWERING_H

namespace llvm {
class Module;
} // namespace llvm

namespace motzkin {

/// Leaves no trace of the markers in \p M, and warns of recipes that the pass will never see.
void lowerMarkers(llvm::Module &M, bool Optimizing);

} // namespace motzkin

#endif
