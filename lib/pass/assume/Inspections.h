// The loops of the check, for what is not affine: tables of rows, index arrays and packed
// triangles.
//
// An inspection runs over a few coordinates, on which all that is not affine depends. With a
// Position in the place of each, lookups and products are parameters, and the usual tests and
// ranges apply. All of this runs under the caller's isl quota.
#ifndef MOTZKIN_PASS_ASSUME_INSPECTIONS_H
#define MOTZKIN_PASS_ASSUME_INSPECTIONS_H

#include "pass/assume/Ranges.h"
#include "pass/support/CLibraries.h"

namespace motzkin {

struct Inspection {
  /// The values of the coordinates, on the planner's parameters.
  Owned<mz_set, mz_set_clear> Positions;
  /// How many lookups lead to its deepest one. The tests of one level guard the loads of the next.
  unsigned Level = 0;
  llvm::SmallVector<Test, 2> Tests = {};
  /// What an array touches at each position.
  std::optional<Range> Touched = {};
};

/// The points of a block at which the counters of some loops equal the positions.
class Slice {
public:
  /// The loops are those on which the parts of \p Values that are not affine depend.
  Slice(const NormalNest &Nest, const IndexSets &Sets, llvm::BasicBlock *Block,
        llvm::ArrayRef<Polynomial> Values);

  bool operator==(const Slice &Other) const {
    return Block == Other.Block && Loops == Other.Loops && Level == Other.Level;
  }
  Polynomial fix(Polynomial P) const;
  llvm::Expected<Inspection> start(const IndexSets &Sets) const;

  isl::set Domain;

private:
  AtomTable *Atoms;
  llvm::BasicBlock *Block;
  llvm::SmallVector<const llvm::Loop *, 4> Loops;
  unsigned Level = 0;
};

/// The obligations that mention a lookup, or a product of counters.
llvm::Expected<std::vector<Inspection>>
inspectObligations(const NormalNest &Nest, const IndexSets &Sets, const isl::set &Known);

/// What accesses of one array touch: row by row if it has coordinates, and else in parts whose
/// hull is its range.
llvm::Expected<std::vector<Inspection>> inspectArray(const NormalNest &Nest, const IndexSets &Sets,
                                                     llvm::ArrayRef<llvm::Instruction *> Accesses);

} // namespace motzkin

#endif
