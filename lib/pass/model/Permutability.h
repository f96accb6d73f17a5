// The proof that removing the author's tiles has kept every dependence.
#ifndef MOTZKIN_PASS_MODEL_PERMUTABILITY_H
#define MOTZKIN_PASS_MODEL_PERMUTABILITY_H

#include "pass/model/Dependences.h"

namespace motzkin {

/// Declines with Reason::Tiled unless the tiled order and the plain one agree on all dependences.
llvm::Error proveUntiling(const NormalNest &Nest, const NestModel &Model, const Dependences &Graph);

} // namespace motzkin

#endif
