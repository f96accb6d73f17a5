// Assertions for the pass. It cannot use `assert`, since NDEBUG must match LLVM's own build.
#ifndef MOTZKIN_PASS_SUPPORT_ASSERT_H
#define MOTZKIN_PASS_SUPPORT_ASSERT_H

#include "llvm/Support/ErrorHandling.h"

/// The condition is always compiled, and evaluated under the CMake option MOTZKIN_ASSERTIONS.
#define MOTZKIN_ASSERT(Condition, Invariant)                                                       \
  do {                                                                                             \
    if (MOTZKIN_ASSERTIONS && !(Condition))                                                        \
      llvm::llvm_unreachable_internal("Motzkin: assertion failed: " Invariant, __FILE__,           \
                                      __LINE__);                                                   \
  } while (false)

#endif
