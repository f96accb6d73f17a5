#include "pass/normalize/NormalNest.h"
#include "pass/isolate/Simplifier.h"
#include "pass/normalize/MemoryCalls.h"
#include "pass/normalize/Parameters.h"
#include "pass/normalize/Steps.h"
#include "pass/support/Decline.h"
#include "pass/support/MathCalls.h"
#include "llvm/ADT/PostOrderIterator.h"
#include "llvm/Analysis/CFG.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/Support/TimeProfiler.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"
#include "llvm/Transforms/Utils/LoopSimplify.h"

using namespace llvm;

namespace motzkin {

/// Finds the loops and gives each one preheader and one latch.
static Error findLoops(NormalNest &Nest) {
  Nest.DT.recalculate(Nest.F);
  Nest.LI.analyze(Nest.DT);
  ReversePostOrderTraversal<Function *> Order(&Nest.F);
  if (containsIrreducibleCFG<const BasicBlock *>(Order, Nest.LI))
    return decline(Reason::Goto, "a goto jumps into one of its loops");
  if (Nest.LI.empty())
    return decline(Reason::NoLoop, "it never repeats");
  simplifyLoop(*Nest.LI.begin(), &Nest.DT, &Nest.LI, nullptr, nullptr, nullptr, false);
  Nest.Root = *Nest.LI.begin();

  for (const Loop *L : Nest.Root->getLoopsInPreorder())
    if (!L->getUniqueExitBlock() || !L->getLoopLatch() || !L->getLoopPreheader())
      return decline(Reason::Exit,
                     "control can leave a loop early for another place; let the loop conditions "
                     "alone end it",
                     L->getStartLoc());
  if (Nest.LI.getTopLevelLoops().size() != 1 || Nest.F.size() != Nest.Root->getNumBlocks() + 2)
    return decline(Reason::Exit, "its first or last iteration is unlike the others");
  for (BasicBlock &Block : Nest.F)
    if (Block.getSinglePredecessor())
      FoldSingleEntryPHINodes(&Block);
  return Error::success();
}

bool isAffine(const ArrayAccess &Access, const AtomTable &Atoms) {
  return !Access.Subscripts.empty() || (Access.Offset && Atoms.isAffine(*Access.Offset));
}

void describeAccess(NormalNest &Nest, Instruction &I, const ArrayAccess &Access) {
  // Each access has an instruction of its own, for which its copies substitute the real address.
  IRBuilder<> Builder(&I);
  I.setOperand(isa<StoreInst>(I), Builder.Insert(GetElementPtrInst::Create(
                                      Builder.getInt8Ty(), Access.Base, Builder.getInt64(0))));
  Nest.Accesses[&I] = Access;
}

void removeUnusedCode(NormalNest &Nest) {
  SmallVector<Instruction *, 64> Kept(Nest.Witnesses.begin(), Nest.Witnesses.end());
  append_range(Kept, make_pointer_range(Nest.F.getEntryBlock()));
  append_range(Kept, make_second_range(Nest.Values));
  removeDeadCode(Nest.F, Kept);

  SmallPtrSet<Instruction *, 32> Present;
  for (BasicBlock *Block : Nest.Root->blocks())
    Present.insert_range(make_pointer_range(*Block));
  Nest.Accesses.remove_if([&](const auto &Entry) { return !Present.contains(Entry.first); });
}

SmallVector<Loop *, 4> getLoopsAround(const NormalNest &Nest, const BasicBlock *Block) {
  SmallVector<Loop *, 4> Loops;
  for (Loop *L = Nest.LI.getLoopFor(Block); L; L = L->getParentLoop())
    Loops.insert(Loops.begin(), L);
  return Loops;
}

std::optional<Polynomial> toIndices(const NormalNest &Nest, const Polynomial &P,
                                    ArrayRef<Loop *> Loops) {
  Polynomial Result = P;
  // Inner loops go first, since their starts are in terms of the outer counters.
  for (const Loop *L : reverse(Loops)) {
    const LoopIndex &Index = Nest.Indices.at(L);
    AtomId Counter = Nest.Atoms.intern({Atom::Counter, nullptr, nullptr, L});
    if (Index.Step != 1 && Nest.Atoms.mentions(Result, Counter))
      return std::nullopt;
    if (Index.Start.isZero())
      continue;
    AtomId Own = Nest.Atoms.intern({Atom::Index, nullptr, nullptr, L});
    Result = Nest.Atoms.replace(Result, Counter, Polynomial::atom(Own) - Index.Start);
  }
  return Result.isValid() ? std::optional(Result) : std::nullopt;
}

static bool isNormal(const NormalNest &Nest, Instruction &I) {
  if (isa<PHINode>(I))
    return is_contained(make_second_range(Nest.Values), &I);
  if (!isa<LoadInst, StoreInst>(I))
    return true;
  return Nest.findAccess(&I) || any_of(Nest.Variables, [&](const Variable &Scalar) {
           return Scalar.Slot == getLoadStorePointerOperand(&I);
         });
}

Expected<NormalNest> normalize(const NestCopy &Copy, CopyAnalyses &Analyses, Reading How,
                               bool KeepsOrder) {
  TimeTraceScope Scope("MotzkinNormalize");
  NormalNest Nest(Copy, Analyses);
  simplifyCopy(Nest.F);
  expandMemoryCalls(Nest.F);
  if (Error E = findLoops(Nest))
    return E;
  Nest.SetsErrno = maySetErrno(*Nest.Root, Nest.TLI);
  hoistInvariants(Nest);
  splitAffineSelects(Nest);
  separateMergedLoads(Nest);
  if (Error E = rebuildIndices(Nest, How))
    return E;
  demoteScalars(Nest);
  if (!KeepsOrder)
    mapScalarsToCells(Nest);
  Nest.Errno = hideErrno(*Nest.Root, Nest.TLI);
  if (Nest.Errno)
    Nest.Variables.push_back({Nest.Errno, nullptr});
  declareRemainingValues(Nest);
  for (BasicBlock *Block : Nest.Root->blocks())
    MOTZKIN_ASSERT(all_of(*Block, [&](Instruction &I) { return isNormal(Nest, I); }),
                   "only counters are phis, and each access has a record or a variable");
  return Nest;
}

} // namespace motzkin
