// The steps of normalisation, which build a NormalNest up in place.
#ifndef MOTZKIN_PASS_NORMALIZE_STEPS_H
#define MOTZKIN_PASS_NORMALIZE_STEPS_H

#include "pass/normalize/NormalNest.h"

namespace motzkin {

/// Enters the load or store \p I in Accesses, and replaces its address by the array's base.
void describeAccess(NormalNest &Nest, llvm::Instruction &I, const ArrayAccess &Access);

/// Removes dead code from the loops. The entry block's values may yet be needed as parameters.
void removeUnusedCode(NormalNest &Nest);

// The steps of normalize, in order.
void hoistInvariants(NormalNest &Nest);
void splitAffineSelects(NormalNest &Nest);
void separateMergedLoads(NormalNest &Nest);
llvm::Error rebuildIndices(NormalNest &Nest, Reading How);
void demoteScalars(NormalNest &Nest);
void mapScalarsToCells(NormalNest &Nest);

} // namespace motzkin

#endif
