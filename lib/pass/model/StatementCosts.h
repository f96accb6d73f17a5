// What the cost model needs to know about a statement's instructions.
#ifndef MOTZKIN_PASS_MODEL_STATEMENTCOSTS_H
#define MOTZKIN_PASS_MODEL_STATEMENTCOSTS_H

#include "motzkin/nest.h"
#include "motzkin/plan.h"
#include "pass/normalize/NormalNest.h"
#include "polly/ScopInfo.h"

namespace motzkin {

/// The statement's stores and all that their values are computed from, operands first. Addresses
/// are left out.
llvm::SmallVector<llvm::Instruction *, 16> getDataFlow(const polly::ScopStmt &Stmt);

/// Whether it is a call of `sqrt` that differs from the instruction only in setting errno.
bool isSquareRootCall(const llvm::Instruction &I, const NormalNest &Nest);

void estimateCosts(mz_body &Body, mz_body_hints &Hints, const polly::ScopStmt &Stmt,
                   const NormalNest &Nest);

} // namespace motzkin

#endif
