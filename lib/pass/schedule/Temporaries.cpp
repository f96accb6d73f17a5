#include "pass/schedule/Temporaries.h"

using namespace llvm;

namespace motzkin {

/// Another array row need not be aligned beyond its elements.
static bool isOverAligned(Instruction *I) {
  return getLoadStoreAlignment(I).value() >
         I->getDataLayout().getTypeAllocSize(getLoadStoreType(I));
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
    for (auto [I, Record] : zip(Source.Origins, Source.Records))
      if (Record && Nest.Aliases.getUnderlyingBase(Record->Base) == Base &&
          (Record->Base != Base || isOverAligned(I) ||
           !isSumOfSubscripts(*Record, Nest, Source.Loops)))
        return false;
  return true;
}

void shrinkTemporaries(Schedule &Chosen, const NormalNest &Nest, const NestModel &Model) {
  for (auto [Number, Base] : enumerate(Model.getBases())) {
    int Rows = 0;
    if (!Nest.Arrays.contains(Base) || Model.getMatrices().arrays[Number].private_depth > 0 ||
        count(Model.getBases(), Base) > 1 || !isTemporary(Base, Nest) ||
        !startsAtBase(Base, Nest, Model) ||
        mz_plan_rows_in_use(&Rows, &Chosen.Choice.plan, &Model.getMatrices(), int(Number)) !=
            MZ_OK ||
        Rows == 0)
      continue;
    Chosen.RowsInUse[Base] = Rows;
    Chosen.Choice.decision.changes |= MZ_CONTRACTED;
  }
}

bool hasCellsForCopies(const mz_plan &Plan, const NormalNest &Nest, const NestModel &Model) {
  return all_of(seq(Model.getMatrices().array_count), [&](int Number) {
    return !Nest.Arrays.contains(Model.getBases()[Number]) ||
           Model.getMatrices().arrays[Number].private_depth == 0 ||
           any_of(ArrayRef(Plan.cells, Plan.cell_count),
                  [&](const mz_cell &Cell) { return Cell.array == Number; });
  });
}

} // namespace motzkin
