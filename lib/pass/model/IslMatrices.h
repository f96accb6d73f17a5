// Between isl's sets and the plain matrices of the C libraries.
#ifndef MOTZKIN_PASS_MODEL_ISLMATRICES_H
#define MOTZKIN_PASS_MODEL_ISLMATRICES_H

#include "motzkin/set.h"
#include "llvm/Support/Error.h"
#include "isl/isl-noexceptions.h"

namespace motzkin {

/// A C struct with its `clear` function.
template <typename T, void (*Clear)(T *)> struct Owned : T {
  Owned() : T{} {}
  Owned(Owned &&Other) noexcept : T(Other) { static_cast<T &>(Other) = T{}; }
  Owned &operator=(Owned &&Other) noexcept {
    std::swap(static_cast<T &>(*this), static_cast<T &>(Other));
    return *this;
  }
  ~Owned() { Clear(this); }
};

/// Declines for any status but MZ_OK. \p Phase names the work, as in "scanning it".
llvm::Error check(mz_status Status, const char *Phase);

/// The parameters of \p Set become the parameter columns, in their order.
mz_status toMatrices(mz_set &Result, const isl::set &Set);

/// The set's integer points, with its parameters as further dimensions.
isl::set fromMatrices(isl::ctx Context, const mz_set &Set);

} // namespace motzkin

#endif
