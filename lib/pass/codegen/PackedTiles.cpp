#include "pass/codegen/PackedTiles.h"
#include "pass/support/Decline.h"

using namespace llvm;

namespace motzkin {

/// Fewer points do not repay the copy of a cell that is contiguous already.
static constexpr int64_t MinSharers = 48;

PackedTiles::PackedTiles(const NormalNest &Nest, const NestModel &Model, const mz_choice &Choice,
                         ScratchPool &Pool, IRBuilderBase &Builder)
    : Nest(Nest), Model(Model), Choice(Choice), Builder(Builder), Pool(Pool) {
  for (const mz_packing &Packing : ArrayRef(Choice.packings, Choice.packing_count)) {
    Instruction &Load =
        *Model.getStatements()[Choice.plan.bodies[Packing.statement]].Origins[Packing.access];
    Tiles.push_back(
        {Packing, Load, int64_t(Nest.F.getDataLayout().getTypeAllocSize(Load.getType()))});
  }
}

const PackedTiles::Tile *PackedTiles::findCopied(unsigned Statement) const {
  auto Found = find_if(Tiles, [&](const Tile &Own) {
    return Choice.plan.count + Own.Packing.copy == int(Statement);
  });
  return Found == Tiles.end() ? nullptr : &*Found;
}

const PackedTiles::Tile *PackedTiles::findRead(unsigned Statement, const Instruction &Load) const {
  const NestModel::Statement &Source = Model.getStatements()[Choice.plan.bodies[Statement]];
  auto Found = find_if(Tiles, [&](const Tile &Own) {
    const std::optional<ArrayAccess> &Record = Source.Records[Source.findAccess(Load)],
                                     &Packed = Source.Records[Own.Packing.access];
    return Own.Packing.statement == int(Statement) && Record && Packed &&
           Load.getType() == Own.Load.getType() && Record->Pointer == Packed->Pointer &&
           Record->Offset == Packed->Offset;
  });
  return Found == Tiles.end() ? nullptr : &*Found;
}

Value *PackedTiles::evaluateBound(const mz_packing &Packing, int Row) {
  const int64_t *Factors = mz_matrix_row(&Packing.bounds, Row);
  Value *Sum = Builder.getInt64(*Factors++);
  for (AtomId Parameter : Nest.Parameters)
    if (int64_t Factor = *Factors++)
      Sum = Builder.CreateAdd(
          Sum, Builder.CreateMul(Nest.getValue(Parameter), Builder.getInt64(Factor)));
  return Sum;
}

/// Its lanes must be neighbours, and its steps evenly spaced.
bool PackedTiles::mayReadInPlace(const Tile &Own) const {
  const NestModel::Statement &Source =
      Model.getStatements()[Choice.plan.bodies[Own.Packing.statement]];
  // NOLINTNEXTLINE(bugprone-unchecked-optional-access): only arrays are packed.
  const ArrayAccess &Record = *Source.Records[Own.Packing.access];
  return getByteStep(Nest, Record, Source.Loops, Own.Packing.lanes) == Own.ElementBytes &&
         all_of(Record.Offset.value_or(0).terms(), [&](const Polynomial::Term &T) {
           return count_if(T.Atoms, [&](AtomId Id) { return Nest.Atoms[Id].Scope; }) <= 1 &&
                  all_of(T.Atoms, [&](AtomId Id) {
                    return !Nest.Atoms[Id].Scope || Nest.Atoms[Id].Kind == Atom::Counter;
                  });
         });
}

Value *PackedTiles::measure(Tile &Own, const Machine &Target, uint64_t MaxHeap) {
  const mz_packing &Packing = Own.Packing;
  auto GetSpan = [&](Value *First, int LastRow, int64_t Most) {
    Value *Span = Builder.CreateAdd(Builder.CreateSub(evaluateBound(Packing, LastRow), First),
                                    Builder.getInt64(1));
    return Builder.CreateBinaryIntrinsic(
        Intrinsic::smin, Builder.CreateBinaryIntrinsic(Intrinsic::smax, Span, Builder.getInt64(0)),
        Builder.getInt64(Most));
  };
  Own.FirstLane = evaluateBound(Packing, MZ_PACK_FIRST_LANE);
  Own.FirstStep = evaluateBound(Packing, MZ_PACK_FIRST_STEP);
  // More steps than there are bytes to be had are as good as any number that is too large.
  Own.Steps =
      GetSpan(Own.FirstStep, MZ_PACK_LAST_STEP,
              Packing.depth ? Packing.depth
                            : int64_t(std::min<uint64_t>(MaxHeap + PoolStackBytes, INT32_MAX)));
  Value *Panels = Builder.CreateUDiv(
      Builder.CreateAdd(GetSpan(Own.FirstLane, MZ_PACK_LAST_LANE, Packing.breadth),
                        Builder.getInt64(Packing.width - 1)),
      Builder.getInt64(Packing.width));
  Value *Bytes = Builder.CreateMul(Builder.CreateMul(Panels, Own.Steps),
                                   Builder.getInt64(Packing.width * Own.ElementBytes));

  Own.IsPacked = Builder.getTrue();
  if (mayReadInPlace(Own)) {
    Value *IsShared =
        Builder.CreateICmpSGE(evaluateBound(Packing, MZ_PACK_SHARERS),
                              Builder.getInt64(Target.Registers.ignores_sizes ? 12 : MinSharers));
    Own.IsPacked = Builder.CreateAnd(
        IsShared, Builder.CreateICmpUGT(Bytes, Builder.getInt64(Target.Registers.ignores_sizes
                                                                    ? 0
                                                                    : Target.Registers.l1_bytes)));
  }
  return Builder.CreateSelect(Own.IsPacked, Bytes, Builder.getInt64(0));
}

Error PackedTiles::reserve(const Machine &Target, uint64_t MaxHeap) {
  // With these, and parameters in range, no bound overflows.
  for (const Tile &Own : Tiles)
    for (const int64_t &Entry :
         ArrayRef(Own.Packing.bounds.entries, size_t(MZ_PACK_ROWS) * Own.Packing.bounds.columns))
      if (!isInt<33>(Entry) ||
          (!isInt<14>(Entry) &&
           (&Entry - Own.Packing.bounds.entries) % Own.Packing.bounds.columns != 0))
        return decline(Reason::Overflow, "its new bounds could overflow 64 bits");

  for (Tile &Own : Tiles)
    Own.Offset = Pool.reserve(measure(Own, Target, MaxHeap));
  return Error::success();
}

Value *PackedTiles::getPlace(const Tile &Own, ArrayRef<Value *> Point) {
  const mz_packing &Packing = Own.Packing;
  Value *Width = Builder.getInt64(Packing.width);
  Value *Lane = Builder.CreateURem(Builder.CreateSub(Point[Packing.lanes], Own.FirstLane),
                                   Builder.getInt64(Packing.breadth));
  Value *Step = Builder.CreateSub(Point[Packing.reduction], Own.FirstStep);
  if (Packing.depth)
    Step = Builder.CreateURem(Step, Builder.getInt64(Packing.depth));
  Value *Line =
      Builder.CreateAdd(Builder.CreateMul(Builder.CreateUDiv(Lane, Width), Own.Steps), Step);
  Value *Cell = Builder.CreateAdd(Builder.CreateMul(Line, Width), Builder.CreateURem(Lane, Width));
  return Builder.CreateGEP(Own.Load.getType(), Pool.get(Own.Offset), Cell);
}

Value *PackedTiles::getAddress(const Tile &Own, StatementEmitter &Statements,
                               ArrayRef<Value *> Point, Value *FirstStep) {
  SmallVector<Value *, 8> First(Point);
  First[Own.Packing.reduction] = FirstStep;
  Value *Start = getPlace(Own, First),
        *Stride = Builder.getInt64(Own.Packing.width * Own.ElementBytes);
  if (Own.IsPacked != Builder.getTrue()) {
    Value *InPlace = Statements.getAddress(Own.Load, Own.Packing.statement, First);
    First[Own.Packing.reduction] = Builder.CreateAdd(FirstStep, Builder.getInt64(1));
    Value *Next = Statements.getAddress(Own.Load, Own.Packing.statement, First);
    Start = Builder.CreateSelect(Own.IsPacked, Start, InPlace);
    Stride = Builder.CreateSelect(
        Own.IsPacked, Stride,
        Builder.CreateSExt(Builder.CreatePtrDiff(Builder.getInt8Ty(), Next, InPlace),
                           Stride->getType()));
  }
  return Builder.CreatePtrAdd(
      Start, Builder.CreateMul(Builder.CreateSub(Point[Own.Packing.reduction], FirstStep), Stride));
}

} // namespace motzkin
