#include "pass/support/Heap.h"
#include "pass/support/MathCalls.h"
#include "llvm/IR/Module.h"

using namespace llvm;

namespace motzkin {

bool hasHeap(const Function &F, const TargetLibraryInfo &TLI) {
  const Module &M = *F.getParent();
  auto IsLibrary = [&](LibFunc Which, StringRef Name) {
    return TLI.has(Which) && (!M.getNamedValue(Name) ||
                              (M.getFunction(Name) && M.getFunction(Name)->isDeclaration()));
  };
  return IsLibrary(LibFunc_malloc, "malloc") && IsLibrary(LibFunc_free, "free") &&
         knowsErrnoAddress(M);
}

} // namespace motzkin
