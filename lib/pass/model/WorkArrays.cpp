#include "pass/model/WorkArrays.h"
#include "pass/model/Interiors.h"
#include "llvm/Analysis/CFG.h"
#include "llvm/Analysis/MemoryBuiltins.h"
#include "llvm/IR/IntrinsicInst.h"
#include "isl/map.h"

using namespace llvm;

namespace motzkin {

static bool isUsedOnlyIn(const Value &Pointer, const NormalNest &Nest,
                         SmallPtrSetImpl<const Value *> &Seen) {
  return !Seen.insert(&Pointer).second || all_of(Pointer.uses(), [&](const Use &U) {
    auto *I = cast<Instruction>(U.getUser());
    auto *Call = dyn_cast<CallBase>(I);
    if (I->isLifetimeStartOrEnd() || isa<ICmpInst>(I) ||
        (Call && getFreedOperand(Call, &Nest.TLI) == &Pointer && !getReallocatedOperand(Call)))
      return true;
    if (!Nest.Source.Blocks.contains(I->getParent()))
      return false;
    return isa<GetElementPtrInst, PHINode>(I)
               ? isUsedOnlyIn(*I, Nest, Seen)
               : isa<LoadInst>(I) ||
                     (isa<StoreInst>(I) && U.getOperandNo() == StoreInst::getPointerOperandIndex());
  });
}

bool isTemporary(Value *Base, const NormalNest &Nest) {
  auto *Made = dyn_cast_or_null<Instruction>(Nest.Source.getOriginal(Base));
  if (!Made || !isa_and_nonnull<UndefValue>(getInitialValueOfAllocation(
                   Made, &Nest.TLI, Type::getInt8Ty(Made->getContext()))))
    return false;
  SmallPtrSet<const Value *, 16> Seen;
  SmallPtrSet<BasicBlock *, 1> Renewal{Made->getParent()};
  return isUsedOnlyIn(*Made, Nest, Seen) &&
         !isPotentiallyReachable(Nest.Source.Exit, Nest.Source.Root.getHeader(), &Renewal);
}

namespace {

/// The accesses of one array, in the order of the text.
struct ArrayUse {
  Instruction *I;
  const polly::ScopStmt *Stmt;
};
using ArrayUses = SmallVector<ArrayUse, 8>;

} // namespace

/// The innermost loop around all the uses in each iteration of which they are to the same cells.
static const Loop *findReusingLoop(ArrayRef<ArrayUse> Uses, const NormalNest &Nest) {
  const ArrayAccess &First = Nest.getAccess(Uses.front().I);
  const Array &Shape = Nest.getArray(First.Base);
  const Loop *Around = Uses.front().Stmt->getSurroundingLoop();
  unsigned Outermost = UINT_MAX;
  for (const ArrayUse &U : Uses) {
    const ArrayAccess &Access = Nest.getAccess(U.I);
    if (Shape.HasFields || Shape.IsUnordered || Access.Subscripts.empty() || !Access.Offset ||
        !hasClosedRange(Access, Nest.Atoms) || Access.Pointer != First.Pointer ||
        getLoadStoreType(U.I) != getLoadStoreType(Uses.front().I) ||
        Nest.LI.getLoopFor(U.I->getParent()) != U.Stmt->getSurroundingLoop() ||
        !all_of(Access.Subscripts, [&](const Polynomial &P) { return Nest.Atoms.isAffine(P); }))
      return nullptr;
    for (const Loop *L : Nest.Atoms.getLoops(*Access.Offset))
      Outermost = std::min(Outermost, L->getLoopDepth());
    while (!Around->contains(U.I))
      Around = Around->getParentLoop();
  }
  while (Around && Around->getLoopDepth() >= Outermost)
    Around = Around->getParentLoop();
  return Outermost < UINT_MAX ? Around : nullptr;
}

/// A loop over time gains nothing from copies, since its results pin its order too.
static bool movesResult(const Loop &L, const NormalNest &Nest) {
  return any_of(Nest.Accesses, [&](const auto &Entry) {
    return isa<StoreInst>(Entry.first) &&
           is_contained(Nest.Atoms.getLoops(Entry.second.Offset.value_or(0)), &L);
  });
}

static isl::map getTouchedCells(const ArrayUse &U, const NormalNest &Nest, const IndexSets &Sets) {
  isl::set Domain = Sets.getDomain(U.Stmt->getEntryBlock());
  return Sets.getCells(Nest.getAccess(U.I), Domain, getLoadStoreType(U.I)).intersect_domain(Domain);
}

static bool surelyWrites(const ArrayUse &U) {
  return isa<StoreInst>(U.I) && U.I->getParent() == U.Stmt->getEntryBlock();
}

/// Whether each read finds a value that its own iteration of the loop has written.
static bool isFilledFirst(ArrayRef<ArrayUse> Uses, const Loop &L, const NormalNest &Nest,
                          const IndexSets &Sets) {
  for (const ArrayUse &Read : Uses) {
    if (!isa<LoadInst>(Read.I))
      continue;
    isl::map Cells = getTouchedCells(Read, Nest, Sets);
    isl::set Exposed = Cells.domain();
    for (const ArrayUse &Write : make_filter_range(Uses, surelyWrites)) {
      isl::map Same = Cells.apply_range(getTouchedCells(Write, Nest, Sets).reverse());
      int Depth = 0;
      for (const Loop *Shared : getLoopsAround(Nest, Read.I->getParent())) {
        if (!Shared->contains(Write.I))
          break;
        if (Depth >= int(L.getLoopDepth()))
          Exposed = Exposed.subtract(
              isl::manage(isl_map_order_gt(Same.copy(), isl_dim_in, Depth, isl_dim_out, Depth))
                  .domain());
        Same = Same.equate(isl::dim::in, Depth, isl::dim::out, Depth);
        ++Depth;
      }
      if (&Write < &Read)
        Exposed = Exposed.subtract(Same.domain());
    }
    if (!Exposed.is_empty().is_true())
      return false;
  }
  return true;
}

/// The iterations of the loop in which one of the uses writes a cell, with that cell.
static isl::map findWrites(ArrayRef<ArrayUse> Uses, bool Surely, unsigned Depth,
                           const NormalNest &Nest, const IndexSets &Sets) {
  isl::map Written;
  for (const ArrayUse &U : Uses)
    if (Surely ? surelyWrites(U) : isa<StoreInst>(U.I)) {
      isl::map Own = getTouchedCells(U, Nest, Sets)
                         .project_out(isl::dim::in, Depth, U.Stmt->getNumIterators() - Depth);
      Written = Written.is_null() ? Own : Written.unite(Own);
    }
  return Written;
}

/// The iterations that are followed by another of the same run, if the last one overwrites all that
/// they do.
static isl::set findEarlyIterations(ArrayRef<ArrayUse> Uses, unsigned Depth, const NormalNest &Nest,
                                    const IndexSets &Sets) {
  isl::map Written = findWrites(Uses, /*Surely=*/false, Depth, Nest, Sets);
  isl::set Iterations = Written.domain();
  isl_map *Later = isl_map_from_domain_and_range(Iterations.copy(), Iterations.copy());
  for (int Outer : seq(int(Depth) - 1))
    Later = isl_map_equate(Later, isl_dim_in, Outer, isl_dim_out, Outer);
  isl::set Early =
      isl::manage(isl_map_order_lt(Later, isl_dim_in, int(Depth) - 1, isl_dim_out, int(Depth) - 1))
          .domain();
  auto OfRuns = [&](const isl::map &Cells) {
    return Cells.project_out(isl::dim::in, Depth - 1, 1);
  };
  isl::map Last = findWrites(Uses, /*Surely=*/true, Depth, Nest, Sets)
                      .intersect_domain(Iterations.subtract(Early));
  return OfRuns(Written).is_subset(OfRuns(Last)).is_true() ? merge(Early) : isl::set();
}

static MapVector<Value *, ArrayUses> listArrayUses(const NormalNest &Nest,
                                                   ArrayRef<polly::ScopStmt *> Statements) {
  MapVector<Value *, ArrayUses> ByBase;
  for (const polly::ScopStmt *Stmt : Statements) {
    SmallVector<Instruction *, 8> Own;
    for (const polly::MemoryAccess *Access : *Stmt)
      if (Nest.findAccess(Access->getAccessInstruction()) &&
          isInUse(*Access->getAccessInstruction()))
        Own.push_back(Access->getAccessInstruction());
    for (Instruction &I : *Stmt->getEntryBlock())
      if (is_contained(Own, &I))
        ByBase[Nest.getAccess(&I).Base].push_back({&I, Stmt});
    for (Instruction *I : Own)
      if (I->getParent() != Stmt->getEntryBlock())
        ByBase[Nest.getAccess(I).Base].push_back({I, Stmt});
  }
  return ByBase;
}

std::optional<WorkArrays> findWorkArrays(const NormalNest &Nest, const IndexSets &Sets,
                                         ArrayRef<polly::ScopStmt *> Statements) {
  if (any_of(make_first_range(Nest.Accesses),
             [&](Instruction *I) { return findEdgeLoop(Nest, *I); }))
    return std::nullopt;
  polly::IslMaxOperationsGuard Quota = Sets.startQuota();
  WorkArrays Found{};
  for (const auto &[Base, Uses] : listArrayUses(Nest, Statements)) {
    const Loop *L = any_of(Uses, surelyWrites) && !all_of(Uses, surelyWrites)
                        ? findReusingLoop(Uses, Nest)
                        : nullptr;
    if (!L || (Found.PrivateTo && Found.PrivateTo != L) || !movesResult(*L, Nest) ||
        !isFilledFirst(Uses, *L, Nest, Sets))
      continue;
    if (!isTemporary(Base, Nest)) {
      isl::set Early = findEarlyIterations(Uses, L->getLoopDepth(), Nest, Sets);
      if (Early.is_null() || (!Found.Early.is_null() && !Found.Early.is_equal(Early).is_true()))
        continue;
      Found.Early = Early;
    }
    Found.PrivateTo = L;
    Found.Bases.push_back(Base);
  }
  return Found.PrivateTo ? std::optional(Found) : std::nullopt;
}

} // namespace motzkin
