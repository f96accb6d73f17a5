#include "pass/schedule/Profitability.h"
#include "motzkin/plan.h"
#include "pass/model/AccessTable.h"
#include "pass/model/Interiors.h"
#include "pass/model/StatementCosts.h"
#include "pass/support/MathCalls.h"

using namespace llvm;

namespace motzkin {

/// All that \p L does outside its inner loops counts as one body.
static bool loopMayGain(Loop &L, const NormalNest &Nest, AccessTable &Table) {
  SmallVector<Loop *, 4> Loops = getLoopsAround(Nest, L.getHeader());

  if (Loops.size() > MZ_MAX_DEPTH)
    return true;

  mz_body Body{};
  SmallVector<Instruction *, 16> Origins;
  for (BasicBlock *Block : L.blocks()) {
    if (Nest.LI.getLoopFor(Block) != &L)
      continue;
    Body.is_guarded |= is_contained(Nest.Guards, Block);
    for (Instruction &I : *Block)
      if (isa<LoadInst, StoreInst>(I) && isInUse(I))
        Origins.push_back(&I);
      else if (L.isInnermost() && setsErrno(I) && isSquareRootCall(I, Nest))
        return true;
  }
  if (Nest.Hindered.contains(&L) ||
      any_of(Origins, [&](Instruction *I) { return findEdgeLoop(Nest, *I); }))
    return true;
  std::vector<mz_access> Accesses;
  for (Instruction *I : Origins)
    Accesses.push_back(Table.describe(*I, Nest.findAccess(I), Loops));
  mz_set_init(&Body.domain, Nest.Parameters.size(), Loops.size());
  Body.access_count = Accesses.size();
  Body.accesses = Accesses.data();
  mz_body_hints Hints{};
  Table.limitTrips(Body, Hints, Origins, Loops);
  mz_nest Alone{int(Nest.Parameters.size()), 1, &Body,  int(Table.Arrays.size()),
                Table.Arrays.data(),         0, nullptr};
  return mz_plan_may_gain(&Alone);
}

bool mayGain(const NormalNest &Nest) {
  AccessTable Table(Nest);
  return any_of(Nest.Root->getLoopsInPreorder(),
                [&](Loop *L) { return loopMayGain(*L, Nest, Table); });
}

} // namespace motzkin
