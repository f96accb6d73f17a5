// What the user wants done with a nest.
#ifndef MOTZKIN_PASS_SUPPORT_REQUEST_H
#define MOTZKIN_PASS_SUPPORT_REQUEST_H

#include "motzkin/recipe.h"
#include "llvm/Support/raw_ostream.h"

namespace motzkin {

struct Request {
  mz_recipe Recipe;
  bool FromPragma = false;
  /// For testing; the options of the same names describe them.
  bool IgnoresSizes = false, SmallTiles = false, CountsRuns = false;
  /// Where to print the model and the loops, in place of changing anything.
  llvm::raw_ostream *Report = nullptr;
};

} // namespace motzkin

#endif
