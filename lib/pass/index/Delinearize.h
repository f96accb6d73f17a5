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

/// Every offset is Origin plus the sum of each subscript times its stride. That identity is exact.
/// That different subscripts are different cells is an assumption, made only of written arrays.
struct ArrayShape {
  Polynomial Origin;
  /// In bytes. The last is the element's size.
  llvm::SmallVector<Polynomial, 3> Strides;
  /// Whether each stride is a multiple of the next. Otherwise their order is not known.
  bool IsNested = true;

  /// For each offset in turn.
  std::vector<llvm::SmallVector<Polynomial, 3>> Subscripts;
  /// Whether no declared type backs this reading, so that the other one may well be right.
  bool IsDoubtful = false;
};

/// \p ElementSize divides the size of each access. \p IsBound tells whether a parameter occurs
/// in the nest's tests. Returns nothing if an offset is not whole elements.
std::optional<ArrayShape> delinearize(llvm::ArrayRef<Form> Offsets, int64_t ElementSize,
                                      const AtomTable &Atoms, Reading How,
                                      llvm::function_ref<bool(AtomId)> IsBound);

/// The shape that has one stride for each product of parameters by which a term varies.
std::optional<ArrayShape> splitByFactors(llvm::ArrayRef<Polynomial> Offsets, int64_t ElementSize,
                                         const AtomTable &Atoms);

} // namespace motzkin

#endif
