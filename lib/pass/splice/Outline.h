// Keeps the cost model's loops out of the user's function.
//
// Small sizes then run the very code that they would without us, after one comparison: no larger
// frame, no more registers to save. The function is as cheap to inline as before, and the new
// loops are optimised once, by the few passes that they need.
#ifndef MOTZKIN_PASS_SPLICE_OUTLINE_H
#define MOTZKIN_PASS_SPLICE_OUTLINE_H

#include "pass/splice/OutlineRegion.h"

namespace motzkin {

/// Call it after all copies are spliced.
void outline(const NestCopy &Nest, const OutlineRegion &Region);

} // namespace motzkin

#endif
