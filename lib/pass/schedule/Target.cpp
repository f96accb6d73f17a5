#include "pass/schedule/Target.h"
#include "pass/support/LoopHints.h"

using namespace llvm;

namespace motzkin {

mz_target describeTarget(const NormalNest &Nest, const Request &Wanted,
                         const TargetTransformInfo &TTI) {
  using Cache = TargetTransformInfo::CacheLevel;
  int Registers = TTI.getNumberOfRegisters(TTI.getRegisterClassForType(/*Vector=*/true));
  int Bits = TTI.getRegisterBitWidth(TargetTransformInfo::RGK_FixedWidthVector).getFixedValue();
  bool HasVectors = Registers > 0 && !Nest.F.hasFnAttribute(Attribute::NoImplicitFloat);
  bool MayUnroll =
      none_of(Nest.Root->getLoopsInPreorder(), [](const Loop *L) { return forbidsUnrolling(*L); });
  return {HasVectors ? Bits / 8 : 0,
          Registers,
          Wanted.SmallTiles ? 1 << 10 : int(TTI.getCacheSize(Cache::L1D).value_or(32 << 10)),
          Wanted.SmallTiles ? 1 << 9 : int(TTI.getCacheSize(Cache::L2D).value_or(256 << 10)),
          Wanted.IgnoresSizes || MayUnroll,
          Wanted.IgnoresSizes};
}

} // namespace motzkin
