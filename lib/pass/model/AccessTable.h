// A nest's accesses as the planner's matrices. They come from the normal form alone.
#ifndef MOTZKIN_PASS_MODEL_ACCESSTABLE_H
#define MOTZKIN_PASS_MODEL_ACCESSTABLE_H

#include "motzkin/nest.h"
#include "pass/normalize/NormalNest.h"

namespace motzkin {

class AccessTable {
public:
  explicit AccessTable(const NormalNest &Nest) : Nest(Nest) {}
  AccessTable(const AccessTable &) = delete;
  ~AccessTable();

  /// A load or store inside \p Loops, outermost first. Its matrix lives as long as the table.
  mz_access describe(llvm::Instruction &I, llvm::ArrayRef<llvm::Loop *> Loops);

  /// Fills in the body's `most_trips`, from constant bounds and from rows of a declared length.
  void limitTrips(mz_body &Body, llvm::ArrayRef<llvm::Instruction *> Accesses,
                  llvm::ArrayRef<llvm::Loop *> Loops);

  /// The base of each array, and what the planner knows of it.
  llvm::SmallSetVector<llvm::Value *, 8> Bases;
  std::vector<mz_array> Arrays;

private:
  bool addRow(mz_matrix &Matrix, const Polynomial &P) const;

  const NormalNest &Nest;
  std::vector<mz_matrix> Matrices;
};

} // namespace motzkin

#endif
