#include "pass/schedule/Temporaries.h"
#include "llvm/Analysis/CFG.h"
#include "llvm/Analysis/MemoryBuiltins.h"
#include "llvm/IR/IntrinsicInst.h"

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
    // Another array row need not be aligned beyond its elements.
    if (isa<LoadInst, StoreInst>(I) &&
        getLoadStoreAlignment(I).value() > I->getDataLayout().getTypeAllocSize(getLoadStoreType(I)))
      return false;
    return isa<GetElementPtrInst, PHINode>(I)
               ? isUsedOnlyIn(*I, Nest, Seen)
               : isa<LoadInst>(I) ||
                     (isa<StoreInst>(I) && U.getOperandNo() == StoreInst::getPointerOperandIndex());
  });
}

/// Whether the array is fresh from `alloca`, `malloc` or `new` whenever the nest starts, and only
/// the nest uses it.
static bool isTemporary(Value *Base, const NormalNest &Nest) {
  auto *Made = dyn_cast_or_null<Instruction>(Nest.Source.getOriginal(Base));
  if (!Made || !isa_and_nonnull<UndefValue>(getInitialValueOfAllocation(
                   Made, &Nest.TLI, Type::getInt8Ty(Made->getContext()))))
    return false;
  SmallPtrSet<const Value *, 16> Seen;
  SmallPtrSet<BasicBlock *, 1> Renewal{Made->getParent()};
  return isUsedOnlyIn(*Made, Nest, Seen) &&
         !isPotentiallyReachable(Nest.Source.Exit, Nest.Source.Root.getHeader(), &Renewal);
}

static bool isSumOfSubscripts(const ArrayAccess &Access, const NormalNest &Nest,
                              ArrayRef<Loop *> Loops) {
  if (Access.Pointer != Access.Base || !Access.Offset)
    return false;
  std::optional<Polynomial> Offset = toIndices(Nest, *Access.Offset, Loops);
  Polynomial Sum = 0;
  for (auto [Subscript, Stride] : zip(Access.Subscripts, Nest.getArray(Access.Base).Strides))
    Sum = Sum + Subscript * Stride;
  return Offset && Offset == toIndices(Nest, Sum, Loops);
}

/// Whether the subscripts count from the start of the allocation, so that lower ones are in it too.
static bool startsAtBase(Value *Base, const NormalNest &Nest, const NestModel &Model) {
  const Array &Shape = Nest.getArray(Base);
  if (Shape.IsUnordered || Shape.HasFields || Shape.Coordinates > 0)
    return false;
  for (const NestModel::Statement &Source : Model.getStatements())
    for (const std::optional<ArrayAccess> &Record : Source.Records)
      if (Record && Nest.Aliases.getUnderlyingBase(Record->Base) == Base &&
          (Record->Base != Base || !isSumOfSubscripts(*Record, Nest, Source.Loops)))
        return false;
  return true;
}

void shrinkTemporaries(Schedule &Chosen, const NormalNest &Nest, const NestModel &Model) {
  for (auto [Number, Base] : enumerate(Model.getBases())) {
    int Rows = 0;
    if (!Nest.Arrays.contains(Base) || !isTemporary(Base, Nest) ||
        !startsAtBase(Base, Nest, Model) ||
        mz_plan_rows_in_use(&Rows, &Chosen.Choice.plan, &Model.getMatrices(), int(Number)) !=
            MZ_OK ||
        Rows == 0)
      continue;
    Chosen.RowsInUse[Base] = Rows;
    Chosen.Choice.decision.changes |= MZ_CONTRACTED;
  }
}

} // namespace motzkin
