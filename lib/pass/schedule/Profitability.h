// The profitability filter, which spares most nests the cost of Polly's model.
#ifndef MOTZKIN_PASS_SCHEDULE_PROFITABILITY_H
#define MOTZKIN_PASS_SCHEDULE_PROFITABILITY_H

#include "pass/normalize/NormalNest.h"

namespace motzkin {

/// False if the accesses and the constant trip counts alone show that the nest is best left alone.
/// Most nests of real programs end here.
bool mayGain(const NormalNest &Nest);

} // namespace motzkin

#endif
