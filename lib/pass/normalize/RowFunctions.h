// Array rows whose start is no multiple of a stride: it is read from a table, or packed.
//
// Such a start is a function of a few affine coordinates. Accesses with the same function are to
// one array, whose rows the check shows to be apart, so that the coordinates are ordinary
// subscripts.
#ifndef MOTZKIN_PASS_NORMALIZE_ROWFUNCTIONS_H
#define MOTZKIN_PASS_NORMALIZE_ROWFUNCTIONS_H

#include "pass/normalize/NormalNest.h"

namespace motzkin {

struct RowStart {
  /// With a Position for each coordinate.
  Polynomial Function;
  llvm::SmallVector<Polynomial, 2> Coordinates;
};

class RowReader {
public:
  /// \p Starts are all those of the nest, from which the sizes of the tables' entries follow.
  RowReader(const NormalNest &Nest, llvm::ArrayRef<Polynomial> Starts);

  /// For a start in \p Block. The coordinates are the subscripts of the tables if those are affine,
  /// and else the indices of the loops.
  RowStart read(const Polynomial &Start, const llvm::BasicBlock *Block) const;
  /// Whether \p Entry, a Lookup at a fixed address, is in a table that the nest also walks.
  bool isInTable(const Polynomial &Entry) const;

private:
  using Table = std::pair<llvm::Value *, unsigned>;
  Table getTable(const Atom &Entry) const;
  void measure(const Polynomial &Pointer);
  std::optional<Polynomial> readTable(const Polynomial &Pointer, RowStart &Result) const;

  const NormalNest &Nest;
  /// By the pointer that leads to it, and the number of tables on the way.
  llvm::DenseMap<Table, int64_t> EntryBytes;
};

} // namespace motzkin

#endif
