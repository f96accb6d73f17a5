#include "pass/schedule/Target.h"
#include "pass/support/Heap.h"
#include "pass/support/LoopHints.h"
#include "llvm/IR/Module.h"

using namespace llvm;

namespace motzkin {

/// LLVM gives every x86 processor a second cache of 256 KiB. Most have twice that, and those with
/// AVX-512 four times.
static unsigned getSecondCache(const Function &F, const TargetTransformInfo &TTI, int Registers) {
  if (F.getParent()->getTargetTriple().isX86())
    return Registers >= 32 ? 1 << 20 : 512 << 10;
  return TTI.getCacheSize(TargetTransformInfo::CacheLevel::L2D).value_or(512 << 10);
}

Machine describeTarget(const NormalNest &Nest, const Request &Wanted,
                       const TargetTransformInfo &TTI) {
  const Figures &Given = Wanted.Machine;
  auto Choose = [](uint64_t Option, uint64_t Usual) {
    return int(std::min<uint64_t>(Option ? Option : Usual, INT32_MAX));
  };
  int Registers = TTI.getNumberOfRegisters(TTI.getRegisterClassForType(/*Vector=*/true));
  int Bits = TTI.getRegisterBitWidth(TargetTransformInfo::RGK_FixedWidthVector).getFixedValue();
  bool HasVectors = Registers > 0 && !Nest.F.hasFnAttribute(Attribute::NoImplicitFloat);
  bool MayUnroll =
      none_of(Nest.Root->getLoopsInPreorder(), [](const Loop *L) { return forbidsUnrolling(*L); });

  Machine Result{};
  Result.Registers = {
      HasVectors ? Choose(Given.VectorBytes, Bits / 8) : 0,
      Choose(Given.VectorRegisters, Registers),
      Choose(Given.L1Bytes,
             Wanted.SmallTiles
                 ? 1 << 10
                 : TTI.getCacheSize(TargetTransformInfo::CacheLevel::L1D).value_or(32 << 10)),
      Choose(Given.L2Bytes, Wanted.SmallTiles ? 1 << 11 : getSecondCache(Nest.F, TTI, Registers)),
      Wanted.IgnoresSizes || MayUnroll,
      Wanted.IgnoresSizes};
  mz_auto_options &Options = Result.Options;
  Options.l3_bytes = Choose(Given.L3Bytes, 0);
  Options.issue_width = Choose(Given.IssueWidth, 0);
  Options.vector_units = Choose(Given.VectorUnits, 0);
  Options.reorder_window = Choose(Given.ReorderWindow, 0);
  Options.max_heap_bytes = hasHeap(Nest.F, Nest.TLI) ? Choose(Wanted.MaxHeap, 0) : 0;
  Options.is_forced = Wanted.Candidate > 0;
  Options.passed_over = Options.is_forced ? int(Wanted.Candidate) - 1 : 0;
  Options.preferred_changes = Wanted.PrefersRegisterTiles ? MZ_REGISTER_TILED : 0;
  return Result;
}

} // namespace motzkin
