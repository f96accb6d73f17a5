// Recovers the subscripts of an array from the byte offsets of its accesses.
#ifndef MOTZKIN_PASS_INDEX_DELINEARIZE_H
#define MOTZKIN_PASS_INDEX_DELINEARIZE_H

#include "pass/index/IndexAnalysis.h"

namespace motzkin {

/// Every offset is Origin + ((s0 * Sizes[0] + s1) * Sizes[1] + ...) elements. That identity
/// is exact. That each inner subscript stays below its size is a guess, checked at run time.
struct ArrayShape {
  Polynomial Origin;
  llvm::SmallVector<Polynomial, 2> Sizes;
  /// For each offset in turn.
  std::vector<llvm::SmallVector<Polynomial, 3>> Subscripts;
  /// Whether the other value of GuessRows could give another shape.
  bool IsGuess = false;
  /// Whether it rests on more than that the subscripts of a declared type stay in their rows.
  bool IsDoubtful = false;
};

/// \p ElementSize divides the size of each access. \p IsBound tells whether a parameter occurs
/// in the nest's tests. \p GuessRows takes constant strides for rows, and reads `n - 1 - i + j` as
/// counting from the end of a row. Returns nothing if no shape makes all subscripts affine.
std::optional<ArrayShape> findShape(llvm::ArrayRef<Form> Offsets, int64_t ElementSize,
                                    const AtomTable &Atoms, bool GuessRows,
                                    llvm::function_ref<bool(AtomId)> IsBound);

} // namespace motzkin

#endif
