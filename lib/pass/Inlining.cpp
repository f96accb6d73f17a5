#include "Inlining.h"
#include "LoopHints.h"
#include "llvm/Analysis/CFG.h"
#include "llvm/IR/DebugInfoMetadata.h"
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

void DeclinedNests::insert(const Loop &L) {
  if (getAnyLoopID(L) && !L.isRotatedForm())
    Keys.insert(getKey(L));
}

bool DeclinedNests::contains(const Loop &L) const {
  return L.isRotatedForm() && Keys.contains(getKey(L));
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
