// What the user wants done with a nest.
#ifndef MOTZKIN_PASS_SUPPORT_REQUEST_H
#define MOTZKIN_PASS_SUPPORT_REQUEST_H

#include "motzkin/recipe.h"
#include "llvm/Support/raw_ostream.h"

namespace motzkin {

/// The results that -motzkin-dump can print, in the order in which they arise.
enum class Phase { Copy, Recovered, Normalized, Model, Dependences, Plan, Loops, Check, IR };

/// The machine's figures as the options of the same names give them, or 0.
struct Figures {
  uint64_t L1Bytes = 0, L2Bytes = 0, L3Bytes = 0;
  unsigned VectorBytes = 0, VectorRegisters = 0, VectorUnits = 0, IssueWidth = 0, ReorderWindow = 0;
};

struct Request {
  mz_recipe Recipe;
  bool FromPragma = false;
  /// For testing; the options of the same names describe them.
  bool IgnoresSizes = false, SmallTiles = false, CountsRuns = false;
  /// Where to print the model and the loops, in place of changing anything.
  llvm::raw_ostream *Report = nullptr;
  /// A bit for each Phase.
  unsigned Dumps = 0;
  bool Profiles = false;
  /// The most bytes that the new code may allocate.
  uint64_t MaxHeap = 0;
  Figures Machine = {};
  /// For measuring the cost model: the rank of the candidate to take, or 0.
  unsigned Candidate = 0;
  bool PrefersRegisterTiles = false;

  bool isAuto() const { return Recipe.kind == MZ_RECIPE_AUTO; }
  /// Whether a nest may be declined because it is not expected to gain.
  bool weighsGain() const { return isAuto() && !Report && !IgnoresSizes; }
};

} // namespace motzkin

#endif
