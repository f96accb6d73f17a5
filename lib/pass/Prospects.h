// The cost model's first look at a nest, before Polly's model is built.
#ifndef MOTZKIN_PASS_PROSPECTS_H
#define MOTZKIN_PASS_PROSPECTS_H

#include "NormalNest.h"

namespace motzkin {

/// False if the accesses and the constant trip counts alone show that the nest is best left alone.
/// Most nests of real programs end here.
bool mayGain(NormalNest &Nest);

} // namespace motzkin

#endif
