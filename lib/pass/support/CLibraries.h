// The C libraries' structs and statuses, as C++ wants them.
#ifndef MOTZKIN_PASS_SUPPORT_CLIBRARIES_H
#define MOTZKIN_PASS_SUPPORT_CLIBRARIES_H

#include "motzkin/plan.h"
#include "llvm/IR/LLVMContext.h"
#include "llvm/Support/Error.h"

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

using Plan = Owned<mz_plan, mz_plan_clear>;
using Tree = Owned<mz_tree, mz_tree_clear>;

/// Declines for any status but MZ_OK. \p Phase names the work, as in "scanning it".
llvm::Error check(mz_status Status, const char *Phase);

/// Call it before any function that computes with sets. A failure is also a compilation error.
llvm::Error loadFlint(llvm::LLVMContext &Context);

} // namespace motzkin

#endif
