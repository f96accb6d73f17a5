// A second version of a nest, for other strides, which is tried where the check of the first fails.
#ifndef MOTZKIN_PASS_SPLICE_VERSIONS_H
#define MOTZKIN_PASS_SPLICE_VERSIONS_H

#include "pass/splice/Splice.h"

namespace motzkin {

/// Moves the code of \p Second into the copy of \p First. Both are of one nest.
void appendVersion(RewrittenNest &First, const RewrittenNest &Second);

} // namespace motzkin

#endif
