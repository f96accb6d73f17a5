// Gives parameters and counters their values in the IR, so that later phases only look them up.
#ifndef MOTZKIN_PASS_NORMALIZE_PARAMETERS_H
#define MOTZKIN_PASS_NORMALIZE_PARAMETERS_H

#include "pass/normalize/NormalNest.h"

namespace motzkin {

/// Parameters and counters stay within 2^ParameterBits of zero, or else the original nest runs.
inline constexpr unsigned ParameterBits = 40;

/// A parameter lies in [-2^bits, 2^bits).
unsigned getMagnitudeBits(const llvm::Value *Parameter);

/// Enters in Nest.Values each parameter and counter that the polynomial or the test mentions.
void declareValues(NormalNest &Nest, const Polynomial &P);
void declareValues(NormalNest &Nest, const Condition &Test);

/// The last step of normalisation: those of the loops' indices and of the obligations. It also
/// fills in Nest.Parameters.
void declareRemainingValues(NormalNest &Nest);

} // namespace motzkin

#endif
