// The proof that no generated bound overflows.
#ifndef MOTZKIN_PASS_CODEGEN_BOUNDRANGES_H
#define MOTZKIN_PASS_CODEGEN_BOUNDRANGES_H

#include "motzkin/scan.h"
#include "llvm/ADT/ArrayRef.h"
#include <optional>

namespace motzkin {

/// The largest limit, of a few, such that every expression and every loop's increment fits 64
/// bits if parameter k lies within 2^min(limit, Bits[k]) of zero. Returns nothing if none does.
std::optional<unsigned> findParameterLimit(const mz_tree &Tree, llvm::ArrayRef<unsigned> Bits);

} // namespace motzkin

#endif
