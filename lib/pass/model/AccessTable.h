// A nest's accesses as the planner's matrices. They come from the normal form alone.
#ifndef MOTZKIN_PASS_MODEL_ACCESSTABLE_H
#define MOTZKIN_PASS_MODEL_ACCESSTABLE_H

#include "motzkin/plan.h"
#include "pass/normalize/NormalNest.h"

namespace motzkin {

class AccessTable {
public:
  explicit AccessTable(const NormalNest &Nest) : Nest(Nest) {}
  AccessTable(const AccessTable &) = delete;
  ~AccessTable();

  /// A load or store inside \p Loops, outermost first. Its matrix lives as long as the table.
  /// \p Record is null for a scalar, of which each \p Part of the nest has its own. With \p
  /// Private, each iteration of that loop has a copy of the array.
  mz_access describe(llvm::Instruction &I, const ArrayAccess *Record,
                     llvm::ArrayRef<llvm::Loop *> Loops, const llvm::Loop *Part = nullptr,
                     const llvm::Loop *Private = nullptr);
  /// Appends the terms that have a column, and returns whether all did. If not, the row is a hint.
  bool addRow(mz_matrix &Matrix, const Polynomial &P) const;

  /// Fills in the bounds on the trips, from constants and from rows of a declared length.
  void limitTrips(mz_body &Body, mz_body_hints &Hints, llvm::ArrayRef<llvm::Instruction *> Accesses,
                  llvm::ArrayRef<llvm::Loop *> Loops);

  /// The base of each array, and what the planner knows of it.
  llvm::SmallVector<llvm::Value *, 8> Bases;
  std::vector<mz_array> Arrays;

private:
  const NormalNest &Nest;
  llvm::SmallSetVector<std::pair<llvm::Value *, const llvm::Loop *>, 8> Keys;
  std::vector<mz_matrix> Matrices;
};

} // namespace motzkin

#endif
