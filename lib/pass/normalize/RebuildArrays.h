// Sorts a nest's addresses into arrays, and gives each its subscripts.
#ifndef MOTZKIN_PASS_NORMALIZE_REBUILDARRAYS_H
#define MOTZKIN_PASS_NORMALIZE_REBUILDARRAYS_H

#include "pass/normalize/NormalNest.h"

namespace motzkin {

/// What the analysis of the old arithmetic has found.
struct ArrayInputs {
  struct Access {
    llvm::Instruction *I;
    llvm::Value *Base;
    /// Without an Offset, perhaps one that has Data in it.
    std::optional<Form> Offset, Reach;
    /// The part of Offset that pointer arithmetic before the nest has added.
    Polynomial Origin = 0;
    /// If Base is a fixed entry of a table of rows, that entry.
    Polynomial FixedRow = 0;
  };
  /// A loop's own variable, with an atom that stands for it.
  struct SourceVariable {
    const llvm::Loop *L;
    AtomId Placeholder;
    Polynomial Value;
    int64_t Step;
  };

  Reading How;
  /// Whether pointers that were made of one base before the nest may be taken for separate arrays.
  bool SplitsArrays;
  std::vector<Access> Accesses = {};
  std::vector<SourceVariable> SourceVariables = {};
  /// The values that the nest's affine tests compare with zero.
  std::vector<Polynomial> Tested = {};
};

/// Whether the check can evaluate the part of \p P that is not affine in fewer loops than the nest
/// has.
bool isCheapToInspect(const NormalNest &Nest, const Polynomial &P);

/// Fills in Origin and FixedRow, while the old arithmetic is still there.
void resolveOrigins(NormalNest &Nest, ArrayInputs &Inputs, IndexAnalysis &Analysis);

llvm::Error rebuildArrays(NormalNest &Nest, const ArrayInputs &Inputs);

} // namespace motzkin

#endif
