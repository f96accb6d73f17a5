// The steps of recovery. Each returns whether it changed the copy, which makes the survey stale.
#ifndef MOTZKIN_PASS_RECOVER_STEPS_H
#define MOTZKIN_PASS_RECOVER_STEPS_H

#include "pass/isolate/NestAliases.h"
#include "pass/recover/Recover.h"
#include "pass/recover/Survey.h"

namespace motzkin {

/// Rounds a floating-point bound of a counter to an integer.
bool roundRealBounds(Survey &Nest);
/// Reads a pointer that the nest swaps in memory, as `std::swap` of vectors does, from a variable
/// that is loaded before \p Start.
bool forwardSwappedCells(Survey &Nest, NestAliases &Aliases, llvm::Instruction &Start);
/// Unrolls a loop whose buffers come round again every few iterations.
bool unrollPeriods(Survey &Nest);
/// Assumes that the array rows of a table, which bound a loop, are all as long as the first.
bool assumeEqualLengths(Survey &Nest);
/// Turns the branches that only choose a subscript into selects.
bool flattenChoices(Survey &Nest);
/// Keeps a local array of sums in the cells that receive its results.
bool mapLocalArray(Survey &Nest, const NestCopy &Copy);
/// Makes the author's tiles as large as their loops.
bool removeTiles(Survey &Nest);
/// Gives a loop whose index is taken apart by `/` and `%` a loop for each part.
bool splitCollapsedLoop(Survey &Nest);
/// Assumes that a mask of `n - 1` in a subscript is a remainder.
bool assumePowersOfTwo(Survey &Nest);
/// Assumes values for strides and steps.
bool assumeStrides(Survey &Nest, Strides Which);
/// Moves a test on data into the innermost loop that it guards.
bool sinkDataGuards(Survey &Nest);

} // namespace motzkin

#endif
