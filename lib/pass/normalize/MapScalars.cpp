// Moves an accumulator into the array cell that receives its result:
//
//     sum = 0; for (k...) sum += ...; c[i][j] = sum;    becomes
//     c[i][j] = 0; for (k...) c[i][j] += ...;
//
// Each iteration then has a cell of its own, and the scalar no longer pins the order of the loops.
#include "motzkin/nest.h"
#include "pass/normalize/Steps.h"
#include "llvm/Analysis/LoopIterator.h"

using namespace llvm;

namespace motzkin {

/// Whether different iterations of \p L and of the loops around it reach different cells.
static bool isOneCellPerIteration(const ArrayAccess &Access, const Loop &L, NormalNest &Nest) {
  // Each counter must be the innermost one of some subscript, which then determines it.
  for (const Loop *Outer = &L; Outer; Outer = Outer->getParentLoop())
    if (Nest.Indices[Outer].MostTrips != 1 &&
        none_of(concat<const Polynomial>(Access.Coordinates, Access.Subscripts),
                [&](const Polynomial &Subscript) {
                  return Nest.Atoms.isAffine(Subscript) &&
                         Nest.Atoms.getScope(Subscript) == Outer &&
                         Nest.Atoms.getStep(Subscript, Outer).value_or(0) != 0;
                }))
      return false;
  return true;
}

/// The loads and stores of a loop in the order of execution, each inner loop in one piece.
static void listAccesses(SmallVectorImpl<Instruction *> &Accesses, const Loop &L, LoopInfo &LI) {
  LoopBlocksRPO Order(const_cast<Loop *>(&L));
  Order.perform(&LI);
  for (BasicBlock *Block : Order) {
    const Loop *Own = LI.getLoopFor(Block);
    if (Own->getParentLoop() == &L && Own->getHeader() == Block)
      listAccesses(Accesses, *Own, LI);
    for (Instruction &I : *Block)
      if (Own == &L && isa<LoadInst, StoreInst>(I))
        Accesses.push_back(&I);
  }
}

/// Over a filter's few taps, a sum is best left in its register.
static bool isInLongLoop(const Instruction &I, const Loop &Around, NormalNest &Nest) {
  int64_t Taps = 1;
  for (const Loop *L = Nest.LI.getLoopFor(I.getParent()); L != &Around; L = L->getParentLoop()) {
    int64_t Trips = Nest.Indices[L].MostTrips;
    if (Trips <= 0 || Trips > MZ_MAX_UNROLLED_TRIPS / Taps)
      return true;
    Taps *= Trips;
  }
  return false;
}

/// A store that ends each iteration's use of the variable, with its array idle until then.
static StoreInst *findResultStore(const Variable &Scalar, NormalNest &Nest) {
  const Loop *L = Scalar.PrivateTo;
  SmallVector<Instruction *, 32> Accesses;
  listAccesses(Accesses, *L, Nest.LI);
  auto UsesScalar = [&](Instruction *I) { return getLoadStorePointerOperand(I) == Scalar.Slot; };
  auto *First = find_if(Accesses, UsesScalar);
  auto *End = find_if(reverse(Accesses), UsesScalar).base();
  auto *Last = std::find_if(End, Accesses.end(), IsaPred<StoreInst>);
  if (Last == Accesses.end() || !Nest.Accesses.contains(*Last))
    return nullptr;

  auto *Store = cast<StoreInst>(*Last);
  const ArrayAccess &Cell = Nest.Accesses[Store];
  BasicBlock *Exiting = L->getExitingBlock();
  bool AlwaysRuns = Nest.LI.getLoopFor(Store->getParent()) == L &&
                    Nest.DT.dominates(Store->getParent(), L->getLoopLatch()) &&
                    (Exiting == L->getLoopLatch() ||
                     (Exiting == L->getHeader() && (*First)->getParent() != Exiting));
  bool IsInInnerLoop = std::any_of(
      First, End, [&](Instruction *I) { return UsesScalar(I) && isInLongLoop(*I, *L, Nest); });
  // In an inner loop, what comes before the first use in the text also comes after it in time.
  bool IsIdle = Nest.LI.getLoopFor((*First)->getParent()) == L &&
                std::none_of(First, Last, [&](Instruction *I) {
                  const auto *Other = Nest.Accesses.find(I);
                  return Other != Nest.Accesses.end() && Other->second.Base == Cell.Base;
                });
  return AlwaysRuns && IsInInnerLoop && IsIdle &&
                 getLoadStoreType(Store) == Scalar.Slot->getAllocatedType() &&
                 !Cell.Subscripts.empty() && isOneCellPerIteration(Cell, *L, Nest)
             ? Store
             : nullptr;
}

/// Removes a store of what was just loaded from the same cell.
static void removeIfIdle(StoreInst &Store, NormalNest &Nest) {
  auto *Load = dyn_cast<LoadInst>(Store.getValueOperand());
  if (!Load || !Nest.Accesses.contains(Load) || Load->getParent() != Store.getParent())
    return;
  const ArrayAccess &From = Nest.Accesses[Load], &To = Nest.Accesses[&Store];
  if (From.Base == To.Base && From.Offset == To.Offset && From.Pointer == To.Pointer &&
      std::none_of(Load->getIterator(), Store.getIterator(), IsaPred<StoreInst>)) {
    Nest.Accesses.erase(&Store);
    Store.eraseFromParent();
  }
}

static bool mapScalar(const Variable &Scalar, NormalNest &Nest) {
  StoreInst *Result = Scalar.PrivateTo ? findResultStore(Scalar, Nest) : nullptr;
  if (!Result)
    return false;
  ArrayAccess Cell = Nest.Accesses[Result];
  SmallVector<StoreInst *, 4> Stores{Result};
  for (User *U : make_early_inc_range(Scalar.Slot->users())) {
    auto *I = cast<Instruction>(U);
    describeAccess(Nest, *I, Cell);
    I->setMetadata(LLVMContext::MD_tbaa, Result->getMetadata(LLVMContext::MD_tbaa));
    setLoadStoreAlignment(I, Result->getAlign());
    if (auto *Store = dyn_cast<StoreInst>(I))
      Stores.push_back(Store);
  }
  for (StoreInst *Store : Stores)
    removeIfIdle(*Store, Nest);
  return true;
}

void mapScalarsToCells(NormalNest &Nest) {
  erase_if(Nest.Variables, [&](const Variable &Scalar) { return mapScalar(Scalar, Nest); });
  removeUnusedCode(Nest);
}

} // namespace motzkin
