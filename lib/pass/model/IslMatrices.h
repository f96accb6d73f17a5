// Between isl's sets and the plain matrices of the C libraries.
#ifndef MOTZKIN_PASS_MODEL_ISLMATRICES_H
#define MOTZKIN_PASS_MODEL_ISLMATRICES_H

#include "motzkin/set.h"
#include "pass/support/CLibraries.h"
#include "llvm/Support/Error.h"
#include "isl/isl-noexceptions.h"

namespace motzkin {

/// The parameters of \p Set become the parameter columns, in their order.
mz_status toMatrices(mz_set &Result, const isl::set &Set);

/// The set's integer points, with its parameters as further dimensions.
isl::set fromMatrices(isl::ctx Context, const mz_set &Set);

} // namespace motzkin

#endif
