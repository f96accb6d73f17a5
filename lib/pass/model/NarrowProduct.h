// Statements that add a product of bytes or shorts to an int, for which targets have instructions.
#ifndef MOTZKIN_PASS_MODEL_NARROWPRODUCT_H
#define MOTZKIN_PASS_MODEL_NARROWPRODUCT_H

#include "polly/ScopInfo.h"
#include <optional>

namespace motzkin {

struct NarrowProduct {
  llvm::LoadInst *Sum;
  llvm::Instruction *Product;
  llvm::StoreInst *Store;
  /// 8 if both factors are extended from bytes. Otherwise they fit signed shorts.
  unsigned Bits;
};

/// Matches a statement that does nothing else. The sum may yet be stored in another cell.
std::optional<NarrowProduct> findNarrowProduct(const polly::ScopStmt &Stmt);

} // namespace motzkin

#endif
