#include "pass/support/CLibraries.h"
#include "pass/support/Decline.h"
#include "pass/support/LazyFlint.h"

using namespace llvm;

namespace motzkin {

Error check(mz_status Status, const char *Phase) {
  switch (Status) {
  case MZ_OK:
    return Error::success();
  case MZ_LIMIT:
    return overBudget(Phase);
  case MZ_OVERFLOW:
    return decline(Reason::Overflow,
                   "its bounds have constants too close to the limits of 64 bits");
  case MZ_NO_MEMORY:
    return decline(Reason::Budget, Twine("memory ran out in ") + Phase);
  default:
    return decline(Reason::Internal, Twine("an internal error arose in ") + Phase);
  }
}

Error loadFlint(LLVMContext &Context) {
  static const char *const Message = mz_load_flint();
  static const std::string Failure = Message ? Message : "";
  if (Failure.empty())
    return Error::success();
  Context.emitError("Motzkin cannot load FLINT: " + Failure);
  return decline(Reason::Off, "FLINT is missing");
}

} // namespace motzkin
