// The part of LoopEmitter that keeps tiles of results in registers, and packs their operands.
#include "pass/codegen/LoopEmitter.h"
#include "pass/model/StatementCosts.h"
#include "pass/schedule/TreeQueries.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace llvm;

namespace motzkin {

void LoopEmitter::emitReductions(ArrayRef<const mz_node *> Loops, function_ref<void()> Body) {
  if (Loops.empty())
    return Body();
  emitSteps(*Loops.front(), [&] { emitReductions(Loops.drop_front(), Body); });
}

bool LoopEmitter::fitsPieces(const mz_node &Loop) const {
  std::optional<unsigned> Dimension = getLaneDimension(Loop);
  return Loop.trips == 0 && Dimension &&
         LaneEmitter::isPossible(Statements, Loop.body->statement, {*Dimension}, 1,
                                 /*Masked=*/false, TTI);
}

/// Without masks, the lanes of a partial tile must be the same for all its copies.
bool LoopEmitter::fitsRegisterTile(const RegisterTile &Tile) const {
  return fitsLanes(*Tile.Lanes) || (fitsPieces(*Tile.Lanes) && !isRagged(Tile));
}

void LoopEmitter::emitKernel(const RegisterTile &Tile, RowLister ForEachRow,
                             VectorLister ForEachVector) {
  std::vector<Accumulators> Registers;
  auto ForEach = [&](function_ref<void(LaneEmitter &, unsigned)> Body) {
    unsigned Next = 0;
    ForEachRow([&] { ForEachVector([&](LaneEmitter &Lanes) { Body(Lanes, Next++); }); });
  };
  std::vector<Value *> Before = Variables;
  ForEach([&](LaneEmitter &Lanes, unsigned) { Registers.push_back(Lanes.loadAccumulators()); });

  // Only the reduction's own arguments matter here.
  for (const mz_node *Point : {Tile.Unrolled, Tile.Lanes})
    if (Point)
      Variables[Point->variable] = Builder.getInt64(0);
  Start = evaluateArguments(*Tile.Lanes->body);
  auto EmitLanes = [&] {
    emitReductions(Tile.Reductions, [&] {
      ForEach([&](LaneEmitter &Lanes, unsigned Number) { Lanes.emit(Registers[Number]); });
    });
  };
  if (std::optional<DotProducts> Dots = matchDotProducts(Tile)) {
    const mz_node &Inner = *Tile.Reductions.back();
    Value *Last = evaluate(*Inner.upper), *Span = Builder.CreateSub(Last, evaluate(*Inner.lower));
    emitIf(
        Builder.CreateICmpSGE(Span, Builder.getInt64(Dots->Steps - 1)),
        [&] { emitDotProducts(Tile, *Dots, ForEach, Registers); }, EmitLanes);
  } else {
    EmitLanes();
  }
  Start.clear();
  Variables = std::move(Before);
  ForEach([&](LaneEmitter &Lanes, unsigned Number) { Lanes.storeAccumulators(Registers[Number]); });
}

unsigned LoopEmitter::getVectorLanes(const mz_node &Loop) const {
  unsigned Widest = 8;
  for (Instruction *I : getDataFlow(*Statements.getSource(Loop.body->statement).Code))
    Widest = std::max(Widest, I->getType()->getScalarSizeInBits());
  return std::max<unsigned>(
      TTI.getRegisterBitWidth(TargetTransformInfo::RGK_FixedWidthVector) / Widest, 1);
}

/// Runs a partial loop of lanes without masks: in whole vectors, in quarters, and a lane at a time.
void LoopEmitter::emitPieces(const mz_node &Loop, function_ref<void(VectorLister)> Body) {
  unsigned Width = getTileSize(Loop, Plan, Loop.body->statement), Vector = getVectorLanes(Loop);
  Value *End = Builder.CreateAdd(evaluate(*Loop.upper), Builder.getInt64(1));
  AllocaInst *Next = createVariable(evaluate(*Loop.lower));
  for (unsigned Lanes : {Vector, Vector / 4, 1U}) {
    if (Lanes == 0 || Lanes > Width ||
        LaneEmitter::divideLanes(Statements.getSource(Loop.body->statement), Lanes).size() > 1)
      continue;
    Value *First = nullptr, *Past = nullptr;
    emitWhile(
        [&] {
          return Builder.CreateICmpSLE(
              Past = Builder.CreateAdd(First = read(Next), Builder.getInt64(Lanes)), End);
        },
        [&] {
          Body([&](auto Piece) { withLanes(Loop, First, Lanes, nullptr, Piece); });
          Builder.CreateStore(Past, Next);
        });
    if (Lanes == 1)
      break;
  }
}

/// More lanes than one vector has run in as few vectors as will do, the last of which overlap. A
/// cell then has two registers, with the same value.
void LoopEmitter::emitOverlapping(const RegisterTile &Tile, RowLister ForEachRow,
                                  unsigned Vectors) {
  const mz_node &Loop = *Tile.Lanes;
  int64_t Vector = getVectorLanes(Loop), Half = divideCeil(Vectors, 2);
  Value *Lower = evaluate(*Loop.lower),
        *Last = Builder.CreateSub(evaluate(*Loop.upper), Builder.getInt64(Vector - 1));
  auto GetStart = [&](int64_t Number) {
    return Builder.CreateAdd(Lower, Builder.getInt64(Number * Vector));
  };
  auto EmitAll = [&] {
    emitKernel(Tile, ForEachRow, [&](auto Body) {
      for (unsigned Number : seq(Vectors))
        withLanes(Loop,
                  Number == 0
                      ? Lower
                      : Builder.CreateBinaryIntrinsic(Intrinsic::smin, GetStart(Number), Last),
                  Vector, nullptr, Body);
    });
  };
  if (Half < 2)
    return EmitAll();
  emitIf(
      Builder.CreateICmpSLE(Last, GetStart(Half - 1)),
      [&] { emitOverlapping(Tile, ForEachRow, Half); }, EmitAll);
}

void LoopEmitter::emitMasked(const RegisterTile &Tile, RowLister ForEachRow, unsigned Width) {
  const mz_node &Loop = *Tile.Lanes;
  Value *Lower = evaluate(*Loop.lower), *Upper = evaluate(*Loop.upper);
  Value *Count = Builder.CreateAdd(Builder.CreateSub(Upper, Lower), Builder.getInt64(1));
  SaveAndRestore Masking(MaskedCount, Width == getWidth(Loop) && !Tile.Unrolled ? Count : nullptr);
  emitIf(Builder.CreateICmpSLE(Lower, Upper), [&] {
    emitKernel(Tile, ForEachRow, [&](auto Body) { withLanes(Loop, Lower, Width, Count, Body); });
  });
}

/// Runs \p Body for \p Height copies at a time. Idle copies repeat the last one, and so store the
/// same results again.
void LoopEmitter::forEachStrip(const mz_node *Unrolled, int64_t Height,
                               function_ref<void(RowLister)> Body) {
  if (!Unrolled || Unrolled->trips > 0)
    return Body([&](auto Row) { forEachTrip(Unrolled, Row); });
  Value *Last = evaluate(*Unrolled->upper), *First = nullptr;
  AllocaInst *Next = createVariable(evaluate(*Unrolled->lower));
  auto ForEachRow = [&](function_ref<void()> Row) {
    for (int64_t Copy : seq(Height)) {
      Variables[Unrolled->variable] =
          Copy == 0 ? First
                    : Builder.CreateBinaryIntrinsic(
                          Intrinsic::smin, Builder.CreateAdd(First, Builder.getInt64(Copy)), Last);
      Row();
    }
  };
  emitWhile([&] { return Builder.CreateICmpSLE(First = read(Next), Last); },
            [&] {
              Body(ForEachRow);
              Builder.CreateStore(Builder.CreateAdd(First, Builder.getInt64(Height)), Next);
            });
}

/// A partial tile of several vectors takes half its copies at a time, which keeps the code small.
/// The lanes of a vector or less run under a mask, or else in pieces.
void LoopEmitter::emitStrips(const RegisterTile &Tile) {
  const mz_node &Loop = *Tile.Lanes;
  int64_t Height = Tile.Unrolled ? getTileSize(*Tile.Unrolled, Plan, Loop.body->statement) : 1,
          Half = divideCeilSigned(Height, 2);
  if (Loop.trips > 0 || isRagged(Tile))
    return forEachStrip(Tile.Unrolled, Half, [&](RowLister Strip) {
      emitKernel(Tile, Strip, [&](auto Body) { withLanes(Loop, Body); });
    });

  if (!Tile.Unrolled && findRows(*Tile.Reductions.back()))
    return emitMasked(Tile, [](auto Row) { Row(); }, getWidth(Loop));

  int64_t Vector = getVectorLanes(Loop),
          Vectors = divideCeilSigned(getTileSize(Loop, Plan, Loop.body->statement), Vector);
  auto EmitFew = [&] {
    forEachStrip(Tile.Unrolled, Vectors > 1 && fitsLanes(Loop) ? Height : Half,
                 [&](RowLister Strip) {
                   if (fitsLanes(Loop))
                     emitMasked(Tile, Strip, std::min<unsigned>(getWidth(Loop), Vector));
                   else
                     emitPieces(Loop, [&](VectorLister Piece) { emitKernel(Tile, Strip, Piece); });
                 });
  };
  if (Vectors == 1)
    return EmitFew();
  Value *Span = Builder.CreateSub(evaluate(*Loop.upper), evaluate(*Loop.lower));
  emitIf(Builder.CreateICmpSLT(Span, Builder.getInt64(Vector)), EmitFew, [&] {
    forEachStrip(Tile.Unrolled, Half,
                 [&](RowLister Strip) { emitOverlapping(Tile, Strip, Vectors); });
  });
}

/// A tile that cannot stay in registers loads what it has just stored, which a mask would stall.
bool LoopEmitter::emitUpdatesInMemory(const mz_node &Loop) {
  mz_register_tile Tile;
  if (Copied || !fitsPieces(Loop) || !mz_plan_register_tile(&Tile, &Plan, Loop.body->statement))
    return false;
  emitPieces(Loop, [](VectorLister Piece) { Piece([](LaneEmitter &Lanes) { Lanes.emit({}); }); });
  return true;
}

void LoopEmitter::emitRegisterTile(const RegisterTile &Tile) {
  const mz_node *Unrolled = Tile.Unrolled;
  if (Unrolled && Unrolled->trips == 0 && (isRagged(Tile) || Unrolled->stride != 1))
    return emitLoop(*Unrolled, [&] { emitRegisterTile({Tile.Reductions, nullptr, Tile.Lanes}); });

  // Cells must not be touched unless the loops run.
  Value *Runs = Builder.getTrue();
  for (const mz_node *Loop : Tile.Reductions) {
    Variables[Loop->variable] = evaluate(*Loop->lower);
    Runs = Builder.CreateAnd(
        Builder.CreateICmpSLE(Variables[Loop->variable], evaluate(*Loop->upper)), Runs);
  }
  emitIf(Runs, [&] { emitStrips(Tile); });
}

/// The tile that all the calls in a node copy, or null.
const PackedTiles::Tile *LoopEmitter::findOnlyCopy(const mz_node &Node) const {
  const PackedTiles::Tile *Tile = Packed.findCopied(findCall(&Node)->statement);
  for (const mz_node *Sequence : {Node.body, Node.otherwise})
    for (const mz_node *Inner = Sequence; Tile && Inner; Inner = Inner->next)
      Tile = findOnlyCopy(*Inner) == Tile ? Tile : nullptr;
  return Tile;
}

bool LoopEmitter::emitTransposition(const mz_node &Loop) {
  const mz_node *Lanes = Loop.body;
  if (!Copied || !(Loop.marks & MZ_MARK_UNROLL) || Loop.trips < 2 || !isPowerOf2_64(Loop.trips) ||
      Loop.stride != 1 || Lanes->kind != MZ_NODE_FOR || Lanes->next || Lanes->trips != Loop.trips ||
      isRagged({{}, &Loop, Lanes}) || !fitsLanes(*Lanes))
    return false;
  const mz_packing &Packing = Copied->Packing;
  const NestModel::Statement &Source = Statements.getSource(Packing.statement);
  const mz_expr &Step = *Lanes->body->arguments[Packing.reduction];
  if (Step.kind != MZ_EXPR_VARIABLE || Step.value != Loop.variable ||
      getByteStep(Nest, Source.Records[Packing.access].value_or(ArrayAccess{}), Source.Loops,
                  Packing.reduction) != Copied->ElementBytes)
    return false;
  Variables[Loop.variable] = evaluate(*Loop.lower);
  withLanes(*Lanes, evaluate(*Lanes->lower), Lanes->trips, nullptr,
            [&](LaneEmitter &Block) { Block.packTransposed(*Copied); });
  return true;
}

void LoopEmitter::emitCopy(const PackedTiles::Tile &Tile, const mz_node &Call) {
  LaneEmitter(Statements, Packed, Builder,
              {unsigned(Call.statement),
               evaluateArguments(Call),
               {unsigned(Tile.Packing.lanes)},
               1,
               nullptr})
      .pack(Tile);
}

} // namespace motzkin
