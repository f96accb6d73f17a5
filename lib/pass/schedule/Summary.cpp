#include "pass/schedule/Summary.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace motzkin {

std::string describeChanges(unsigned Changes, bool MadeVectors) {
  const std::pair<unsigned, const char *> Words[] = {
      {MZ_FOLDED_GUARDS, "folded guards into bounds"},
      {MZ_SPLIT_BORDERS, "split off the borders"},
      {MZ_UNHINDERED, "hoisted sizes and pointers that stores might have changed"},
      {MZ_DEFERRED_ERRNO, "set errno for square roots after the loop"},
      {MZ_PRIVATISED, "gave iterations their own copies of a work array"},
      {MZ_SPLIT_LOOP, "split a loop at its dependence"},
      {MZ_FUSED, "fused loops"},
      {MZ_CONTRACTED, "shrank a temporary array"},
      {MZ_DISTRIBUTED, "distributed a loop"},
      {MZ_INTERCHANGED, "interchanged loops"},
      {MZ_TILED, "blocked for the cache"},
      {MZ_JAMMED, "unrolled and jammed a recurrence"},
      {MZ_REGISTER_TILED, MadeVectors ? "blocked in vector registers" : "blocked a reduction"},
      {MZ_TRANSPOSED, "transposed array rows into vector lanes"},
      {MZ_PACKED, "packed an operand"},
      {MZ_TIME_TILED, "blocked time steps along a wavefront"}};
  SmallVector<StringRef, 4> Done;
  for (auto [Change, Word] : Words)
    if (Changes & Change)
      Done.push_back(Word);
  return join(Done, ", ");
}

std::string summarize(const Schedule &Chosen, bool MadeVectors) {
  std::string Done = describeChanges(Chosen.Choice.decision.changes, MadeVectors);
  return Chosen.Steps + (Chosen.Steps.empty() || Done.empty() ? "" : "; ") + Done;
}

} // namespace motzkin
