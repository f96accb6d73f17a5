#include "pass/codegen/LaneEmitter.h"
#include "pass/model/StatementCosts.h"
#include "llvm/Analysis/VectorUtils.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/Support/CheckedArithmetic.h"

using namespace llvm;

namespace motzkin {

enum class Layout { Uniform, Consecutive, Reversed, Scattered };

static const mz_access &findAccess(const NestModel::Statement &Source, const Instruction &I) {
  return Source.Accesses[Source.findAccess(I)];
}

static Layout getLayout(const StatementEmitter &Statements, unsigned Statement, Instruction &I,
                        Direction Across) {
  std::optional<int64_t> Step = Statements.getStep(I, Statement, Across.Dimension),
                         Skewed = Across.Skew ? Statements.getStep(I, Statement, Across.Skewed) : 0;
  Step = Step && Skewed ? checkedMulAdd(*Skewed, Across.Skew, *Step) : std::nullopt;
  int64_t Unit = I.getDataLayout().getTypeAllocSize(getLoadStoreType(&I));
  return Step == 0       ? Layout::Uniform
         : Step == Unit  ? Layout::Consecutive
         : Step == -Unit ? Layout::Reversed
                         : Layout::Scattered;
}

/// The narrowest floating-point type that the statement computes with, in bits, or 0.
static unsigned getFloatingBits(const NestModel::Statement &Source) {
  unsigned Bits = 0;
  for (Instruction *I : getDataFlow(*Source.Code))
    if (!isa<LoadInst, StoreInst, BitCastInst, SelectInst>(I))
      for (Type *Ty : {I->getType(), I->getOperand(0)->getType()})
        if (Ty->isFloatingPointTy() && (Bits == 0 || Ty->getScalarSizeInBits() < Bits))
          Bits = Ty->getScalarSizeInBits();
  return Bits;
}

SmallVector<unsigned, 4> LaneEmitter::divideLanes(const NestModel::Statement &Source,
                                                  unsigned Lanes) {
  constexpr unsigned NarrowestRegister = 128;
  unsigned Bits = getFloatingBits(Source);

  SmallVector<unsigned, 4> Widths;
  for (; Lanes > 0; Lanes -= Widths.back())
    Widths.push_back(Bits > 0 && Lanes * Bits < NarrowestRegister ? 1 : bit_floor(Lanes));
  return Widths;
}

bool LaneEmitter::isPossible(const StatementEmitter &Statements, unsigned Statement,
                             Direction Across, unsigned Width, bool Masked,
                             const TargetTransformInfo &TTI) {
  const NestModel::Statement &Source = Statements.getSource(Statement);
  if (any_of(Source.Origins, [](Instruction *I) {
        return I->getFunction()->hasFnAttribute(Attribute::NoImplicitFloat);
      }))
    return false;
  return std::max(Across.Dimension, Across.Skewed) < Source.Loops.size() &&
         (!Masked || divideLanes(Source, Width).size() == 1) &&
         all_of(
             Source.Origins,
             [&](Instruction *I) {
               if (getLayout(Statements, Statement, *I, Across) == Layout::Uniform)
                 return isa<LoadInst>(I);
               Type *Vector = FixedVectorType::get(getLoadStoreType(I), Width);
               return !Masked || TTI.isLegalMaskedLoad(Vector, getLoadStoreAlignment(I), 0);
             });
}

LaneEmitter::LaneEmitter(StatementEmitter &Statements, PackedTiles &Packed,
                         polly::PollyIRBuilder &Builder, Lanes Where)
    : Nest(Statements.getNest()), Statements(Statements), Packed(Packed), Builder(Builder),
      Place(std::move(Where)), Source(Statements.getSource(Place.Statement)) {
  MOTZKIN_ASSERT(Place.Width > 0 && Place.Across.Dimension < Place.Indices.size(),
                 "lanes run along a dimension");
  if (!Place.Count)
    return;
  Type *Word = Builder.getInt32Ty();
  Mask = Builder.CreateICmpSLT(
      Builder.CreateStepVector(FixedVectorType::get(Word, Place.Width)),
      Builder.CreateVectorSplat(Place.Width, Builder.CreateTrunc(Place.Count, Word)));
}

SmallVector<Value *, 8> LaneEmitter::getPoint(unsigned Lane) {
  SmallVector<Value *, 8> Point = Place.Indices;
  if (Lane == 0)
    return Point;
  Value *Offset = Builder.getInt64(Lane);
  if (Place.Count)
    Offset = Builder.CreateSelect(Builder.CreateICmpSLT(Offset, Place.Count), Offset,
                                  Builder.getInt64(0));
  auto [Dimension, Skewed, Skew] = Place.Across;
  Point[Dimension] = Builder.CreateAdd(Point[Dimension], Offset);
  if (Skew != 0)
    Point[Skewed] =
        Builder.CreateAdd(Point[Skewed], Builder.CreateMul(Offset, Builder.getInt64(Skew)));
  return Point;
}

const PackedTiles::Tile *LaneEmitter::findPacked(Instruction &Access) const {
  return Place.Start.empty() ? nullptr : Packed.findRead(Place.Statement, Access);
}

Value *LaneEmitter::getAddress(Instruction &Access, unsigned Lane) {
  if (const PackedTiles::Tile *Tile = findPacked(Access))
    return Packed.getAddress(*Tile, Statements, getPoint(Lane),
                             Place.Start[Tile->Packing.reduction]);
  return Statements.getAddress(Access, Place.Statement, getPoint(Lane));
}

void LaneEmitter::annotate(Instruction &Copy, Instruction &Access) const {
  Statements.annotate(Copy, &Access);
  if (CommonType)
    Copy.setMetadata(LLVMContext::MD_tbaa, *CommonType);
}

Value *LaneEmitter::loadMasked(Instruction &Access, Align Alignment) {
  Type *Element = getLoadStoreType(&Access), *Vector = FixedVectorType::get(Element, Place.Width);
  Value *Address = getAddress(Access, 0), *Idle = Constant::getNullValue(Vector);
  if (getFloatingBits(Source) > 0) {
    LoadInst *First = Builder.CreateAlignedLoad(Element, Address, Alignment);
    annotate(*First, Access);
    Idle = Builder.CreateVectorSplat(Place.Width, First);
  }
  Instruction *Load = Builder.CreateMaskedLoad(Vector, Address, Alignment, Mask, Idle);
  annotate(*Load, Access);
  return Load;
}

static Align getElementAlignment(Instruction &Access) {
  return commonAlignment(getLoadStoreAlignment(&Access),
                         getLoadStoreType(&Access)->getScalarSizeInBits() / 8);
}

Value *LaneEmitter::loadLane(Instruction &Access, unsigned Lane, Value *Into) {
  LoadInst *Load = Builder.CreateAlignedLoad(getLoadStoreType(&Access), getAddress(Access, Lane),
                                             getElementAlignment(Access));
  annotate(*Load, Access);
  return Builder.CreateInsertElement(Into, Load, Lane);
}

/// The array rows of neighbouring lanes are in the register, and those beyond them in memory.
Value *LaneEmitter::loadHeld(Instruction &Access, TransposedRows::Register Held) {
  if (Held.Shift == 0)
    return *Held.Cells;
  Value *Beyond = PoisonValue::get((*Held.Cells)->getType());
  SmallVector<int, 16> Picks;
  for (int Lane : seq<int>(Place.Width)) {
    bool IsHeld = Lane + Held.Shift >= 0 && Lane + Held.Shift < Place.Width;
    Picks.push_back(IsHeld ? int(Lane + Held.Shift) : int(Place.Width) + Lane);
    Beyond = IsHeld ? Beyond : loadLane(Access, Lane, Beyond);
  }
  return Builder.CreateShuffleVector(*Held.Cells, Beyond, Picks);
}

Value *LaneEmitter::load(Instruction &Access) {
  if (auto Held = Place.Rows ? Place.Rows->find(Place.Statement, Access) : std::nullopt)
    return loadHeld(Access, *Held);
  Type *Element = getLoadStoreType(&Access), *Vector = FixedVectorType::get(Element, Place.Width);
  Layout Kind = findPacked(Access) ? Layout::Consecutive
                                   : getLayout(Statements, Place.Statement, Access, Place.Across);
  if (Mask && Kind == Layout::Consecutive)
    return loadMasked(Access, getElementAlignment(Access));
  if (Kind == Layout::Scattered || (Mask && Kind == Layout::Reversed)) {
    Value *Result = PoisonValue::get(Vector);
    for (unsigned Lane = 0; Lane < Place.Width; ++Lane)
      Result = loadLane(Access, Lane, Result);
    return Result;
  }
  LoadInst *Load =
      Builder.CreateAlignedLoad(Kind == Layout::Uniform ? Element : Vector,
                                getAddress(Access, Kind == Layout::Reversed ? Place.Width - 1 : 0),
                                getElementAlignment(Access));
  annotate(*Load, Access);
  return Kind == Layout::Reversed ? Builder.CreateVectorReverse(Load) : Load;
}

void LaneEmitter::store(Value *Stored, Instruction &Access) {
  if (auto Held = Place.Rows ? Place.Rows->find(Place.Statement, Access) : std::nullopt) {
    *Held->Cells = Stored;
    return;
  }
  Align Alignment = getElementAlignment(Access);
  auto Annotate = [&](Instruction *Store) { annotate(*Store, Access); };
  // If the count turns out to be a constant, LLVM must not put other values in the idle lanes.
  if (Mask && Stored->getType()->isFPOrFPVectorTy() && getFloatingBits(Source) > 0)
    Stored = Builder.CreateArithmeticFence(Stored, Stored->getType());
  if (getLayout(Statements, Place.Statement, Access, Place.Across) == Layout::Consecutive) {
    Value *Address = getAddress(Access, 0);
    if (Mask)
      Annotate(Builder.CreateMaskedStore(Stored, Address, Alignment, Mask));
    else
      Annotate(Builder.CreateAlignedStore(Stored, Address, Alignment));
  } else {
    // From the last lane down, so that the right value lands last where idle lanes share a cell.
    for (unsigned Lane = Place.Width; Lane-- > 0;) {
      Value *Address = getAddress(Access, Lane);
      Annotate(Builder.CreateAlignedStore(Builder.CreateExtractElement(Stored, Lane), Address,
                                          Alignment));
    }
  }
}

Value *LaneEmitter::widenCounter(PHINode &Counter) {
  unsigned Depth = Nest.LI.getLoopDepth(Counter.getParent()) - 1;
  auto InLane = [&](unsigned Lane) {
    return Statements.getCounters(Place.Statement, getPoint(Lane))[Depth];
  };
  if (Depth < Place.Across.Dimension)
    return InLane(0);
  Value *Result = PoisonValue::get(FixedVectorType::get(Counter.getType(), Place.Width));
  for (unsigned Lane = 0; Lane < Place.Width; ++Lane)
    Result = Builder.CreateInsertElement(Result, InLane(Lane), Lane);
  return Result;
}

Value *LaneEmitter::getOperand(Value *V, bool AsVector) {
  auto *Counter = dyn_cast<PHINode>(V);
  if (Counter && Nest.Root->contains(Counter) && !Values.contains(V))
    Values[V] = widenCounter(*Counter);
  V = Values.lookup_or(V, V);
  // A single lane computes in scalars, since LLVM 22 misfolds arithmetic on vectors of one.
  if (Place.Width == 1 && !AsVector && V->getType()->isVectorTy())
    return Builder.CreateExtractElement(V, uint64_t(0));
  return AsVector && !V->getType()->isVectorTy() ? Builder.CreateVectorSplat(Place.Width, V) : V;
}

Value *LaneEmitter::widenOperation(Instruction &I) {
  if (isSquareRootCall(I, Nest))
    return Statements.emitSquareRoot(cast<CallInst>(I),
                                     getOperand(I.getOperand(0), /*AsVector=*/true));
  auto *Call = dyn_cast<IntrinsicInst>(&I);
  auto Inputs = Call ? Call->args() : I.operands();
  bool IsVector =
      any_of(Inputs, [&](Value *V) { return getOperand(V, false)->getType()->isVectorTy(); });
  Instruction *Copy = I.clone();
  for (const Use &Input : Inputs) {
    unsigned Number = Input.getOperandNo();
    bool StaysScalar =
        Call && isVectorIntrinsicWithScalarOpAtArg(Call->getIntrinsicID(), Number, nullptr);
    Copy->setOperand(Number, getOperand(Input, IsVector && !StaysScalar));
  }
  if (IsVector) {
    Type *Vector = FixedVectorType::get(I.getType(), Place.Width);
    Copy->mutateType(Vector);
    Copy->dropUnknownNonDebugMetadata();
    if (Call) {
      cast<CallInst>(Copy)->setAttributes({});
      cast<CallInst>(Copy)->setCalledFunction(
          Intrinsic::getOrInsertDeclaration(I.getModule(), Call->getIntrinsicID(), Vector));
    }
  }
  Copy->insertBefore(Builder.GetInsertPoint());
  return Copy;
}

void LaneEmitter::emit(const Accumulators &Registers) {
  for (Instruction *I : getDataFlow(*Source.Code)) {
    if (!isa<LoadInst, StoreInst>(I)) {
      Values[I] = widenOperation(*I);
      continue;
    }
    const auto *Found = find_if(Registers, [&](auto Entry) {
      return mz_accesses_are_same(&findAccess(Source, *I), &findAccess(Source, *Entry.first));
    });
    AllocaInst *Accumulator = Found == Registers.end() ? nullptr : Found->second;
    if (isa<LoadInst>(I))
      Values[I] = Accumulator
                      ? Builder.CreateBitCast(
                            Builder.CreateLoad(Accumulator->getAllocatedType(), Accumulator),
                            FixedVectorType::get(I->getType(), Place.Width))
                      : load(*I);
    else if (Accumulator)
      Builder.CreateStore(Builder.CreateBitCast(getOperand(I->getOperand(0), true),
                                                Accumulator->getAllocatedType()),
                          Accumulator);
    else
      store(getOperand(I->getOperand(0), true), *I);
  }
}

bool LaneEmitter::readsAlong(const StatementEmitter &Statements, unsigned Statement,
                             const NarrowProduct &Update, unsigned Dimension) {
  const NestModel::Statement &Source = Statements.getSource(Statement);
  return all_of(Source.Origins, [&](Instruction *I) {
    bool IsSum = mz_accesses_are_same(&findAccess(Source, *I), &findAccess(Source, *Update.Store));
    return I == Update.Sum || I == Update.Store
               ? IsSum
               : !IsSum && getLayout(Statements, Statement, *I, {Dimension}) <= Layout::Consecutive;
  });
}

std::pair<Value *, Value *> LaneEmitter::emitFactors(const NarrowProduct &Update, unsigned Lane,
                                                     unsigned Dimension, unsigned Steps) {
  LaneEmitter Along(Statements, Packed, Builder,
                    {Place.Statement, getPoint(Lane), {Dimension}, Steps, nullptr});
  for (Instruction *I : getDataFlow(*Source.Code))
    if (I != Update.Sum && I != Update.Product && I != Update.Store->getValueOperand() &&
        I != Update.Store)
      Along.Values[I] = isa<LoadInst>(I) ? Along.load(*I) : Along.widenOperation(*I);
  return {Along.getOperand(Update.Product->getOperand(0), /*AsVector=*/true),
          Along.getOperand(Update.Product->getOperand(1), /*AsVector=*/true)};
}

/// One cell may be read as one type and written as another.
MDNode *LaneEmitter::findCommonType(Instruction &Write) const {
  MDNode *Tag = Write.getMetadata(LLVMContext::MD_tbaa);
  for (Instruction *I : Source.Origins)
    if (mz_accesses_are_same(&findAccess(Source, *I), &findAccess(Source, Write)))
      Tag = MDNode::getMostGenericTBAA(Tag, I->getMetadata(LLVMContext::MD_tbaa));
  return Tag;
}

Accumulators LaneEmitter::loadAccumulators() {
  Accumulators Registers;
  BasicBlock &Entry = Builder.GetInsertBlock()->getParent()->getEntryBlock();
  for (Instruction *Write : make_filter_range(Source.Origins, IsaPred<StoreInst>)) {
    if (any_of(Registers, [&](auto Earlier) {
          return mz_accesses_are_same(&findAccess(Source, *Write),
                                      &findAccess(Source, *Earlier.first));
        }))
      continue;
    CommonType = findCommonType(*Write);
    Value *Cells = load(*Write);
    Registers.emplace_back(
        Write,
        IRBuilder<>(&Entry, Entry.begin()).CreateAlloca(Cells->getType(), nullptr, "motzkin.tile"));
    Builder.CreateStore(Cells, Registers.back().second);
  }
  return Registers;
}

void LaneEmitter::storeAccumulators(const Accumulators &Registers) {
  for (auto [Write, Accumulator] : Registers) {
    CommonType = findCommonType(*Write);
    store(Builder.CreateLoad(Accumulator->getAllocatedType(), Accumulator), *Write);
  }
}

void LaneEmitter::pack(const PackedTiles::Tile &Tile) {
  Value *Cells = load(Tile.Load), *Address = Packed.getPlace(Tile, Place.Indices);
  if (!Cells->getType()->isVectorTy())
    Cells = Builder.CreateVectorSplat(Place.Width, Cells);
  if (Mask)
    Builder.CreateMaskedStore(Cells, Address, Align(Tile.ElementBytes), Mask);
  else
    Builder.CreateAlignedStore(Cells, Address, Align(Tile.ElementBytes));
}

void LaneEmitter::packTransposed(const PackedTiles::Tile &Tile) {
  unsigned Side = Place.Width;
  Align Alignment = commonAlignment(getLoadStoreAlignment(&Tile.Load), Tile.ElementBytes);
  SmallVector<Value *, 16> Vectors;
  for (unsigned Lane : seq(Side)) {
    Vectors.push_back(Builder.CreateAlignedLoad(FixedVectorType::get(Tile.Load.getType(), Side),
                                                getAddress(Tile.Load, Lane), Alignment));
    annotate(*cast<Instruction>(Vectors.back()), Tile.Load);
  }
  transpose(Vectors, Builder);

  Value *First = Packed.getPlace(Tile, Place.Indices);
  for (auto [Step, Cells] : enumerate(Vectors))
    Builder.CreateAlignedStore(
        Cells, Builder.CreateConstGEP1_64(Tile.Load.getType(), First, Step * Tile.Packing.width),
        Align(Tile.ElementBytes));
}

} // namespace motzkin
