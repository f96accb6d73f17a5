// The run-time check in the source's terms.
#ifndef MOTZKIN_PASS_ASSUME_CHECKTEXT_H
#define MOTZKIN_PASS_ASSUME_CHECKTEXT_H

#include "pass/assume/Preconditions.h"

namespace motzkin {

/// One phrase for each test, apart from those that only see that a parameter fits its range.
std::vector<std::string> describe(const NormalNest &Nest, const Preconditions &Conditions);

} // namespace motzkin

#endif
