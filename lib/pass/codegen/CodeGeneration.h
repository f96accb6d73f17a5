// Replaces the loops of a nest's copy by the run-time check and the generated loops.
#ifndef MOTZKIN_PASS_CODEGEN_CODEGENERATION_H
#define MOTZKIN_PASS_CODEGEN_CODEGENERATION_H

#include "pass/schedule/Planning.h"

namespace motzkin {

struct GeneratedCode {
  bool HasVectors;
};

/// The old loops stay, unreachable, for as long as the model refers to them.
llvm::Expected<GeneratedCode> generateCode(NestModel &Model, const Preconditions &Conditions,
                                           const Choice &Chosen, const Request &Wanted,
                                           const llvm::TargetTransformInfo &TTI);

/// Removes the old loops and the scaffolding of the normal form, once the model is gone.
void finishCode(NormalNest &Nest);

} // namespace motzkin

#endif
