#include "pass/normalize/NormalNest.h"
#include "pass/isolate/LoopForm.h"
#include "pass/isolate/Simplifier.h"
#include "pass/normalize/Parameters.h"
#include "pass/normalize/Steps.h"
#include "pass/support/Decline.h"
#include "pass/support/Markers.h"
#include "pass/support/MathCalls.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/Support/TimeProfiler.h"

using namespace llvm;

namespace motzkin {

bool hasClosedRange(const ArrayAccess &Access, const AtomTable &Atoms) {
  auto IsClosed = [&](const Polynomial &P) { return Atoms.getOpaquePart(P).isZero(); };
  return Access.Coordinates.empty() &&
         (Access.Offset ? IsClosed(*Access.Offset)
                        : !Access.Reach.empty() && all_of(Access.Reach, IsClosed));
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

static void readLoopMarkers(NormalNest &Nest) {
  constexpr unsigned MaxNarrowTile = 4;
  for (BasicBlock *Block : Nest.Root->blocks())
    for (Instruction &I : make_early_inc_range(*Block)) {
      const Loop *L = Nest.LI.getLoopFor(Block);
      if (isMarker(I, Marker::Untiled)) {
        Nest.Untiled.push_back({L, getMarkerNumber(I, 0), getMarkerNumber(I, 1)});
        if (unsigned Size = getMarkerNumber(I, 2);
            L->isInnermost() && Size > 0 && Size <= MaxNarrowTile)
          Nest.Hindered.insert(L);
      } else if (isMarker(I, Marker::Pinned)) {
        Nest.Pinned.insert(L);
      } else {
        continue;
      }
      I.eraseFromParent();
    }
}

static void findHinderedLoops(NormalNest &Nest) {
  for (Instruction *Witness : Nest.Witnesses) {
    const Loop *L = Nest.LI.getLoopFor(Witness->getParent());
    const std::optional<Polynomial> &Offset = Nest.getAccess(Witness).Offset;
    if (L->isInnermost() && Offset && Nest.Atoms.getScope(*Offset) != L &&
        any_of(make_first_range(Nest.Accesses), [&](Instruction *I) {
          return isa<StoreInst>(I) && L->contains(I) && Nest.Aliases.mayOverlap(*Witness, *I);
        }))
      Nest.Hindered.insert(L);
  }
}

static bool isNormal(const NormalNest &Nest, Instruction &I) {
  if (isa<PHINode>(I))
    return is_contained(make_second_range(Nest.Values), &I);
  if (!isa<LoadInst, StoreInst>(I))
    return !isMarker(I);
  return Nest.findAccess(&I) || any_of(Nest.Variables, [&](const Variable &Scalar) {
           return Scalar.Slot == getLoadStorePointerOperand(&I);
         });
}

Expected<NormalNest> normalize(const NestCopy &Copy, CopyAnalyses &Analyses, Reading How,
                               const Request &Wanted) {
  TimeTraceScope Scope("MotzkinNormalize");
  NormalNest Nest(Copy, Analyses);
  if (Error E = findLoops(Nest.F, Nest.DT, Nest.LI).moveInto(Nest.Root))
    return E;
  readLoopMarkers(Nest);

  Nest.SetsErrno = maySetErrno(*Nest.Root, Nest.TLI);
  hoistInvariants(Nest);
  splitAffineSelects(Nest, How);
  separateMergedLoads(Nest);
  if (Error E = rebuildIndices(Nest, How, Wanted.isAuto()))
    return E;
  findHinderedLoops(Nest);
  demoteScalars(Nest);
  if (Wanted.Recipe.kind != MZ_RECIPE_KEEP) {
    mapScalarsToCells(Nest);
    findReductions(Nest);
  }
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
