// The part of LoopEmitter that sums products of bytes and shorts by the target's dot-product
// instructions. Each cell of a register tile gets a vector of partial sums, which wrap.
#include "pass/codegen/LoopEmitter.h"
#include "pass/schedule/TreeQueries.h"
#include "llvm/Analysis/VectorUtils.h"
#include "llvm/IR/Module.h"

using namespace llvm;

namespace motzkin {

std::optional<LoopEmitter::DotProducts>
LoopEmitter::matchDotProducts(const RegisterTile &Tile) const {
  const mz_node &Inner = *Tile.Reductions.back();
  unsigned Statement = Tile.Lanes->body->statement;
  const NestModel::Statement &Source = Statements.getSource(Statement);
  std::optional<NarrowProduct> Update = findNarrowProduct(*Source.Code);
  std::optional<std::pair<int, int>> Scanned = findScannedDimension(Inner);
  unsigned Lanes = getVectorLanes(*Tile.Lanes);
  if (!Update || !Scanned || Inner.stride != 1 || Lanes < 2 ||
      unsigned(Scanned->second) >= Source.Loops.size() ||
      getTileSize(*Tile.Lanes, Plan, Statement) > MZ_MAX_DOT_LANES ||
      any_of(Source.Origins,
             [&](Instruction *I) { return isa<LoadInst>(I) && Packed.findRead(Statement, *I); }) ||
      !LaneEmitter::readsAlong(Statements, Statement, *Update, Scanned->second))
    return std::nullopt;
  bool IsX86 = Nest.F.getParent()->getTargetTriple().isX86();
  return DotProducts{*Update, unsigned(Scanned->second), Lanes * 32 / (IsX86 ? 16 : Update->Bits)};
}

/// In the form from which the target's code generator makes its instruction.
static Value *addProducts(IRBuilderBase &Builder, Value *Sums, Value *Products) {
  if (!Builder.GetInsertBlock()->getModule()->getTargetTriple().isX86())
    return Builder.CreateIntrinsic(Sums->getType(), Intrinsic::vector_partial_reduce_add,
                                   {Sums, Products});
  unsigned Lanes = cast<FixedVectorType>(Sums->getType())->getNumElements();
  Value *Even = Builder.CreateShuffleVector(Products, createStrideMask(0, 2, Lanes)),
        *Odd = Builder.CreateShuffleVector(Products, createStrideMask(1, 2, Lanes));
  // Without a barrier, reassociation would part the two halves.
  return Builder.CreateAdd(Sums, Builder.CreateFreeze(Builder.CreateAdd(Even, Odd)));
}

/// The innermost reduction must fill a vector. Its last one overlaps the one before, with zeros in
/// the steps that are done.
void LoopEmitter::emitDotProducts(const RegisterTile &Tile, const DotProducts &Dots,
                                  TileLister ForEach, ArrayRef<Accumulators> Registers) {
  const mz_node &Inner = *Tile.Reductions.back();
  auto *Vector = FixedVectorType::get(Builder.getInt32Ty(), getVectorLanes(*Tile.Lanes));
  std::vector<SmallVector<AllocaInst *, 4>> Sums(Registers.size());
  for (auto [Own, Cells] : zip(Sums, Registers))
    while (Own.size() <
           cast<FixedVectorType>(Cells.front().second->getAllocatedType())->getNumElements())
      Own.push_back(createVariable(Constant::getNullValue(Vector)));

  auto Step = [&](Value *First, Value *IsNew) {
    Variables[Inner.variable] = First;
    ForEach([&](LaneEmitter &Lanes, unsigned Number) {
      for (auto [Lane, Sum] : enumerate(Sums[Number])) {
        auto [Left, Right] = Lanes.emitFactors(Dots.Update, Lane, Dots.Dimension, Dots.Steps);
        if (IsNew)
          Left = Builder.CreateSelect(IsNew, Left, Constant::getNullValue(Left->getType()));
        Builder.CreateStore(addProducts(Builder, read(Sum), Builder.CreateMul(Left, Right)), Sum);
      }
    });
  };
  emitReductions(ArrayRef(Tile.Reductions).drop_back(), [&] {
    Value *End = Builder.CreateAdd(evaluate(*Inner.upper), Builder.getInt64(1)),
          *Last = Builder.CreateSub(End, Builder.getInt64(Dots.Steps)), *First = nullptr;
    AllocaInst *Next = createVariable(evaluate(*Inner.lower));
    emitWhile([&] { return Builder.CreateICmpSLE(First = read(Next), Last); },
              [&] {
                Step(First, nullptr);
                Builder.CreateStore(Builder.CreateAdd(First, Builder.getInt64(Dots.Steps)), Next);
              });
    First = read(Next);
    emitIf(Builder.CreateICmpSLT(First, End), [&] {
      Type *Short = Builder.getInt16Ty();
      Value *Done = Builder.CreateVectorSplat(
          Dots.Steps, Builder.CreateTrunc(Builder.CreateSub(First, Last), Short));
      Step(Last, Builder.CreateICmpSGE(Builder.CreateStepVector(Done->getType()), Done));
    });
  });

  for (auto [Own, Cells] : zip(Sums, Registers)) {
    AllocaInst *Accumulator = Cells.front().second;
    Value *Totals = PoisonValue::get(Accumulator->getAllocatedType());
    for (auto [Lane, Sum] : enumerate(Own))
      Totals = Builder.CreateInsertElement(Totals, Builder.CreateAddReduce(read(Sum)), Lane);
    Builder.CreateStore(Builder.CreateAdd(read(Accumulator), Totals), Accumulator);
  }
  MadeVectors = true;
}

} // namespace motzkin
