// Obligations as conditions on the parameters. All of this runs under the caller's isl quota.
#ifndef MOTZKIN_PASS_ASSUME_VIOLATIONS_H
#define MOTZKIN_PASS_ASSUME_VIOLATIONS_H

#include "pass/model/IndexSets.h"

namespace motzkin {

/// A superset of the parameters for which there are points. It is exact if the strides are few, as
/// for `p != end`.
isl::set coverParameters(const isl::set &Points);

/// The same set of parameters, without those that do not matter. A loop's header runs whatever its
/// bound is, but its domain comes in pieces that mention it.
isl::set dropIrrelevantParameters(isl::set Set);

/// A superset of the parameters for which an affine obligation fails somewhere in \p Domain.
isl::set findViolations(const IndexSets &Sets, const isl::set &Domain, const Obligation &Need);

/// The same with bounds that a test can hold. Beyond 2^61 its own overflow check takes over.
Obligation clampBounds(Obligation Need);

/// A test that implies an obligation on products, such as an unsigned `i * n + j`. Returns null if
/// counters multiply each other.
isl::ast_expr buildProductTest(const IndexSets &Sets, const AtomTable &Atoms,
                               const isl::set &Domain, const Obligation &Need);

} // namespace motzkin

#endif
