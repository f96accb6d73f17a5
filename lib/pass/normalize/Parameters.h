// Gives parameters and counters their values in the IR, so that later phases only look them up.
#ifndef MOTZKIN_PASS_NORMALIZE_PARAMETERS_H
#define MOTZKIN_PASS_NORMALIZE_PARAMETERS_H

#include "pass/normalize/NormalNest.h"
#include "llvm/IR/IRBuilder.h"

namespace motzkin {

/// Parameters and counters stay within 2^ParameterBits of zero, or else the original nest runs.
inline constexpr unsigned ParameterBits = 40;

/// A parameter lies in [-2^bits, 2^bits).
unsigned getMagnitudeBits(const llvm::Value *Parameter);

struct ParameterInputs {
  llvm::function_ref<llvm::Value *(AtomId)> GetOperand;
  /// Gets each flag that is set if the arithmetic overflows.
  llvm::function_ref<void(llvm::Value *)> OnOverflow;
};
/// Any parameter but a Lookup, a Span or a Position.
llvm::Value *computeParameter(const Atom &A, const ParameterInputs &Inputs,
                              llvm::IRBuilderBase &Builder);

/// Enters in Nest.Values each parameter and counter that the polynomial or the test mentions.
void declareValues(NormalNest &Nest, const Polynomial &P);
void declareValues(NormalNest &Nest, const Condition &Test);

/// The last step of normalisation: those of the loops' indices and of the obligations. It also
/// fills in Nest.Parameters.
void declareRemainingValues(NormalNest &Nest);

/// The magnitude bits of each of the planner's parameters.
llvm::SmallVector<unsigned, 8> getParameterBits(const NormalNest &Nest);

} // namespace motzkin

#endif
