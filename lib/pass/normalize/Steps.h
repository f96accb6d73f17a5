// The steps of normalisation, which build a NormalNest up in place.
#ifndef MOTZKIN_PASS_NORMALIZE_STEPS_H
#define MOTZKIN_PASS_NORMALIZE_STEPS_H

#include "pass/normalize/NormalNest.h"

namespace motzkin {

/// Enters the load or store \p I in Accesses, and replaces its address by the array's base.
void describeAccess(NormalNest &Nest, llvm::Instruction &I, const ArrayAccess &Access);

/// Records that \p Needs must hold whenever the block runs, unless that follows from earlier ones.
void require(NormalNest &Nest, llvm::BasicBlock *Block, const Obligations &Needs);

/// Removes dead code from the loops. The entry block's values may yet be needed as parameters.
void removeUnusedCode(NormalNest &Nest);

/// Declines if the run-time check could read a table further than the original does before a check
/// on data stops it.
llvm::Error screenDataChecks(const NormalNest &Nest);

// The steps of normalize, in order.
void hoistInvariants(NormalNest &Nest);
void splitAffineSelects(NormalNest &Nest, Reading How);
void separateMergedLoads(NormalNest &Nest);
llvm::Error rebuildIndices(NormalNest &Nest, Reading How, bool SplitsArrays);
void demoteScalars(NormalNest &Nest);
void mapScalarsToCells(NormalNest &Nest);
void findReductions(NormalNest &Nest);

} // namespace motzkin

#endif
