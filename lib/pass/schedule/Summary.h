// Words a schedule for the remark.
#ifndef MOTZKIN_PASS_SCHEDULE_SUMMARY_H
#define MOTZKIN_PASS_SCHEDULE_SUMMARY_H

#include "pass/schedule/Planning.h"

namespace motzkin {

/// The steps that give its order, if any do, and the transformations.
std::string summarize(const Schedule &Chosen, bool MadeVectors);

/// The words for a set of MZ_* changes.
std::string describeChanges(unsigned Changes, bool MadeVectors);

} // namespace motzkin

#endif
