// The cost model's first look at a nest, before Polly's model is built.
#ifndef MOTZKIN_PASS_SCHEDULE_PROFITABILITY_H
#define MOTZKIN_PASS_SCHEDULE_PROFITABILITY_H

#include "pass/normalize/NormalNest.h"

namespace motzkin {

/// False if the accesses and the constant trip counts alone show that the nest is best left alone.
/// Most nests of real programs end here.
bool mayGain(NormalNest &Nest);

} // namespace motzkin

#endif
