// memset and memcpy inside a nest.
#ifndef MOTZKIN_PASS_RECOVER_MEMORYCALLS_H
#define MOTZKIN_PASS_RECOVER_MEMORYCALLS_H

#include "llvm/IR/Function.h"

namespace motzkin {

/// Turns each into a loop over the array's elements, which shares the array's shape with the
/// other accesses where a range of bytes would not.
void expandMemoryCalls(llvm::Function &Copy);

} // namespace motzkin

#endif
