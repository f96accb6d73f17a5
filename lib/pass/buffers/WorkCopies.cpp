#include "pass/buffers/WorkCopies.h"
#include "pass/support/Decline.h"
#include "llvm/Support/CheckedArithmetic.h"

using namespace llvm;

namespace motzkin {

/// Whether the last loop of the array's deepest user is one of those to which it is private.
bool WorkCopies::runsAcrossCopies(int Array) const {
  const mz_statement *Deepest = nullptr;
  for (const mz_cell &Cell : ArrayRef(Plan.cells, Plan.cell_count))
    if (const mz_statement &Own = Plan.statements[Cell.statement];
        Cell.array == Array && (!Deepest || Own.domain.dimensions > Deepest->domain.dimensions))
      Deepest = &Own;
  const mz_matrix &Times = Deepest->schedule.times;
  for (int Level : reverse(seq(Times.rows))) {
    ArrayRef<int64_t> Steps(mz_matrix_row(&Times, Level) + 1 + Deepest->domain.parameters,
                            Deepest->domain.dimensions);
    if (const int64_t *Moved = find_if(Steps, [](int64_t Step) { return Step != 0; });
        Moved != Steps.end())
      return Moved - Steps.begin() < Model.getMatrices().arrays[Array].private_depth;
  }
  return false;
}

Error WorkCopies::reserve(const IndexSets &Sets, Evaluator Evaluate) {
  for (const mz_cell &Cell : ArrayRef(Plan.cells, Plan.cell_count)) {
    if (!Nest.Arrays.contains(Model.getBases()[Cell.array]) || ByArray.contains(Cell.array))
      continue;
    SmallVector<Touch, 8> Touches;
    for (const NestModel::Statement &S : Model.getStatements())
      for (auto [I, Record, Access] : zip(S.Origins, S.Records, S.Accesses))
        if (Record && Access.array == Cell.array) {
          Touches.push_back({*Record, S.Domain, getLoadStoreType(I)});
          setLoadStoreAlignment(
              I, commonAlignment(getLoadStoreAlignment(I),
                                 Model.getMatrices().arrays[Cell.array].element_size));
        }
    std::optional<Range> Touched;
    {
      polly::IslMaxOperationsGuard Quota = Sets.startQuota();
      Touched = findRange(Nest, Sets, Touches);
    }
    if (!Touched)
      return overBudget("the size of its work arrays");
    Value *First = nullptr, *End = nullptr;
    if (Error E = Evaluate(Touched->Start).moveInto(First))
      return E;
    if (Error E = Evaluate(Touched->End).moveInto(End))
      return E;
    First = Builder.CreateSExt(First, Builder.getInt64Ty());
    // More than can be had is as good as any length that is too large, a negative one too.
    Value *Bytes = Builder.CreateBinaryIntrinsic(
        Intrinsic::umin, Builder.CreateSub(Builder.CreateSExt(End, First->getType()), First),
        Builder.getInt64(INT32_MAX));
    // An odd number of lines keeps the copies in different sets of the caches.
    Value *Pitch = Builder.CreateOr(
        Builder.CreateAnd(Builder.CreateAdd(Bytes, Builder.getInt64(CacheLineBytes - 1)),
                          ~(CacheLineBytes - 1)),
        CacheLineBytes);
    ByArray[Cell.array] = {runsAcrossCopies(Cell.array),
                           Pool.reserve(Builder.CreateMul(Pitch, Builder.getInt64(Cell.size))),
                           First, Pitch};
  }
  return Error::success();
}

Value *WorkCopies::getAddress(const mz_cell &Cell, Value *Number, Value *Offset) const {
  const Copies &Own = ByArray.at(Cell.array);
  Value *Within = Builder.CreateSub(Offset, Own.First),
        *Element = Builder.getInt64(Model.getMatrices().arrays[Cell.array].element_size);
  Within = Own.Alternate ? Builder.CreateMul(Within, Builder.getInt64(Cell.size)) : Within;
  Value *Copy = Builder.CreatePtrAdd(
      Pool.get(Own.Place), Builder.CreateMul(Number, Own.Alternate ? Element : Own.Pitch));
  return Builder.Insert(GetElementPtrInst::Create(Builder.getInt8Ty(), Copy, Within));
}

std::optional<int64_t> WorkCopies::getByteStep(const mz_cell &Cell, int64_t Number,
                                               int64_t Offset) const {
  if (!ByArray.at(Cell.array).Alternate)
    return Number == 0 ? std::optional(Offset) : std::nullopt;
  return checkedMulAdd(Offset, Cell.size,
                       Number * Model.getMatrices().arrays[Cell.array].element_size);
}

} // namespace motzkin
