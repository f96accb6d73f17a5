#include "pass/isolate/LoopForm.h"
#include "pass/support/Decline.h"
#include "llvm/ADT/PostOrderIterator.h"
#include "llvm/Analysis/CFG.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"
#include "llvm/Transforms/Utils/LoopSimplify.h"

using namespace llvm;

namespace motzkin {

Expected<Loop *> findLoops(Function &Copy, DominatorTree &DT, LoopInfo &LI) {
  DT.recalculate(Copy);
  LI.releaseMemory();
  LI.analyze(DT);
  ReversePostOrderTraversal<Function *> Order(&Copy);
  if (containsIrreducibleCFG<const BasicBlock *>(Order, LI))
    return decline(Reason::Goto, "a goto jumps into one of its loops");
  if (LI.empty())
    return decline(Reason::NoLoop, "it never repeats");
  simplifyLoop(*LI.begin(), &DT, &LI, nullptr, nullptr, nullptr, false);
  Loop *Root = *LI.begin();

  for (const Loop *L : Root->getLoopsInPreorder())
    if (!L->getUniqueExitBlock() || !L->getLoopLatch() || !L->getLoopPreheader())
      return decline(Reason::Exit,
                     "control can leave a loop early for another place; let the loop conditions "
                     "alone end it",
                     L->getStartLoc());
  if (LI.getTopLevelLoops().size() != 1 || Copy.size() != Root->getNumBlocks() + 2)
    return decline(Reason::Exit, "its first or last iteration is unlike the others");
  for (BasicBlock &Block : Copy)
    if (Block.getSinglePredecessor())
      FoldSingleEntryPHINodes(&Block);
  return Root;
}

} // namespace motzkin
