#include "pass/Inlining.h"
#include "pass/support/LoopHints.h"
#include "llvm/Analysis/CFG.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/InstrTypes.h"

using namespace llvm;

namespace motzkin {

/// Inlining keeps a loop's identifier, unless that holds a location, which then gains a caller.
DeclinedNests::Key DeclinedNests::getKey(const Loop &L) {
  const MDNode *ID = getAnyLoopID(L);
  if (ID && ID->getNumOperands() > 1)
    if (const auto *Start = dyn_cast_or_null<DILocation>(ID->getOperand(1)))
      return {Start->getScope(), Start->getLine(), Start->getColumn()};
  return {ID, 0, 0};
}

static bool hasBareRotatedLoop(Function &F) {
  DominatorTree DT(F);
  LoopInfo LI(DT);
  return any_of(LI.getLoopsInPreorder(),
                [](const Loop *L) { return !getAnyLoopID(*L) && L->isRotatedForm(); });
}

/// The callers have inlined nothing yet, so all their loops are still their own.
void DeclinedNests::passToCallers(Function &Callee) {
  for (User *U : Callee.users())
    if (auto *Call = dyn_cast<CallBase>(U))
      if (auto [Entry, IsNew] = InheritsBareLoops.try_emplace(Call->getFunction()->getName());
          IsNew)
        Entry->second = !hasBareRotatedLoop(*Call->getFunction());
}

void DeclinedNests::insert(const Loop &L) {
  if (!getAnyLoopID(L))
    passToCallers(*L.getHeader()->getParent());
  else if (!L.isRotatedForm())
    Keys.insert(getKey(L));
}

bool DeclinedNests::contains(const Loop &L) const {
  if (!L.isRotatedForm())
    return false;
  return getAnyLoopID(L) ? Keys.contains(getKey(L))
                         : InheritsBareLoops.lookup(L.getHeader()->getParent()->getName());
}

bool mayBecomeInnerLoop(const Loop &L) {
  const Function &F = *L.getHeader()->getParent();
  if (!L.isInnermost() || !L.isOutermost() || !F.isDiscardableIfUnused() ||
      F.hasFnAttribute(Attribute::NoInline))
    return false;
  return any_of(F.users(), [&](const User *U) {
    const auto *Call = dyn_cast<CallBase>(U);
    if (!Call || Call->getCalledFunction() != &F || Call->getFunction()->hasOptNone())
      return false;
    auto *Block = const_cast<BasicBlock *>(Call->getParent());
    SmallVector<BasicBlock *, 2> Next(successors(Block));
    return !Next.empty() && isPotentiallyReachableFromMany(Next, Block, nullptr);
  });
}

} // namespace motzkin
