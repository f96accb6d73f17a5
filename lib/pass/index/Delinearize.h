// Delinearisation: recovers the subscripts of an array from the byte offsets of its accesses.
#ifndef MOTZKIN_PASS_INDEX_DELINEARIZE_H
#define MOTZKIN_PASS_INDEX_DELINEARIZE_H

#include "pass/index/IndexAnalysis.h"

namespace motzkin {

/// An offset can often be split into subscripts in two ways.
enum class Reading {
  /// Constant strides are the lengths of array rows, and `n - 1 - i + j` counts from a row's end.
  Likely,
  /// Constant strides stay in one flat subscript, and such a sum counts from the next row's start.
  Flat,
};

/// Every offset is Origin + ((s0 * Sizes[0] + s1) * Sizes[1] + ...) elements. That identity
/// is exact. That each inner subscript stays below its size is an assumption, checked at run time.
struct ArrayShape {
  Polynomial Origin;
  llvm::SmallVector<Polynomial, 2> Sizes;
  /// For each offset in turn.
  std::vector<llvm::SmallVector<Polynomial, 3>> Subscripts;
  /// Whether no declared type backs this reading, so that the other one may well be right.
  bool IsDoubtful = false;
};

/// \p ElementSize divides the size of each access. \p IsBound tells whether a parameter occurs
/// in the nest's tests. Returns nothing if no shape makes all subscripts affine.
std::optional<ArrayShape> delinearize(llvm::ArrayRef<Form> Offsets, int64_t ElementSize,
                                      const AtomTable &Atoms, Reading How,
                                      llvm::function_ref<bool(AtomId)> IsBound);

} // namespace motzkin

#endif
