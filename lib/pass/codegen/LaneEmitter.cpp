#include "pass/codegen/LaneEmitter.h"
#include "pass/model/StatementCosts.h"
#include "llvm/Analysis/VectorUtils.h"
#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;

namespace motzkin {

enum class Layout { Uniform, Consecutive, Scattered };

static const mz_access &findAccess(const NestModel::Statement &Source, const Instruction &I) {
  return Source.Accesses[Source.findAccess(I)];
}

static Layout getLayout(const StatementEmitter &Statements, unsigned Statement, Instruction &I,
                        unsigned Dimension) {
  const NestModel::Statement &Source = Statements.getSource(Statement);
  std::optional<int64_t> Step = 0;
  int64_t Unit = 1;
  if (const std::optional<ArrayAccess> &Record = Source.Records[Source.findAccess(I)]) {
    Step = Statements.getByteStep(*Record, Statement, Dimension);
    Unit = I.getDataLayout().getTypeAllocSize(getLoadStoreType(&I));
  } else if (const mz_cell *Cell = Statements.findCell(I, Statement)) {
    Step = Cell->index
               .entries[findAccess(Source, I).subscripts.columns - Source.Loops.size() + Dimension];
  }
  return Step == 0 ? Layout::Uniform : Step == Unit ? Layout::Consecutive : Layout::Scattered;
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
  if (Bits == 0)
    return {Lanes};
  SmallVector<unsigned, 4> Widths;
  for (; Lanes > 0; Lanes -= Widths.back())
    Widths.push_back(Lanes * Bits < NarrowestRegister ? 1 : bit_floor(Lanes));
  return Widths;
}

bool LaneEmitter::isPossible(const StatementEmitter &Statements, unsigned Statement,
                             unsigned Dimension, unsigned Width, bool Masked,
                             const TargetTransformInfo &TTI) {
  const NestModel::Statement &Source = Statements.getSource(Statement);
  if (any_of(Source.Origins, [](Instruction *I) {
        return I->getFunction()->hasFnAttribute(Attribute::NoImplicitFloat);
      }))
    return false;
  return Dimension < Source.Loops.size() && (!Masked || divideLanes(Source, Width).size() == 1) &&
         all_of(
             Source.Origins,
             [&](Instruction *I) {
               if (getLayout(Statements, Statement, *I, Dimension) == Layout::Uniform)
                 return isa<LoadInst>(I);
               Type *Vector = FixedVectorType::get(getLoadStoreType(I), Width);
               return !Masked || TTI.isLegalMaskedLoad(Vector, getLoadStoreAlignment(I), 0);
             });
}

LaneEmitter::LaneEmitter(const NormalNest &Nest, StatementEmitter &Statements,
                         polly::PollyIRBuilder &Builder, Lanes Where)
    : Nest(Nest), Statements(Statements), Builder(Builder), Place(std::move(Where)),
      Source(Statements.getSource(Place.Statement)) {
  MOTZKIN_ASSERT(Place.Width > 0 && Place.Dimension < Place.Indices.size(),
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
  Point[Place.Dimension] = Builder.CreateAdd(Point[Place.Dimension], Offset);
  return Point;
}

Value *LaneEmitter::getAddress(Instruction &Access, unsigned Lane) {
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

Value *LaneEmitter::load(Instruction &Access) {
  Type *Element = getLoadStoreType(&Access), *Vector = FixedVectorType::get(Element, Place.Width);
  Align Alignment =
      commonAlignment(getLoadStoreAlignment(&Access), Element->getScalarSizeInBits() / 8);
  auto Annotated = [&](Instruction *Load) {
    annotate(*Load, Access);
    return Load;
  };
  Layout Kind = getLayout(Statements, Place.Statement, Access, Place.Dimension);
  if (Mask && Kind == Layout::Consecutive)
    return loadMasked(Access, Alignment);
  if (Kind != Layout::Scattered)
    return Annotated(Builder.CreateAlignedLoad(Kind == Layout::Uniform ? Element : Vector,
                                               getAddress(Access, 0), Alignment));
  Value *Result = PoisonValue::get(Vector);
  for (unsigned Lane = 0; Lane < Place.Width; ++Lane)
    Result = Builder.CreateInsertElement(
        Result, Annotated(Builder.CreateAlignedLoad(Element, getAddress(Access, Lane), Alignment)),
        Lane);
  return Result;
}

void LaneEmitter::store(Value *Stored, Instruction &Access) {
  Align Alignment =
      commonAlignment(getLoadStoreAlignment(&Access), Stored->getType()->getScalarSizeInBits() / 8);
  auto Annotate = [&](Instruction *Store) { annotate(*Store, Access); };
  // If the count turns out to be a constant, LLVM must not put other values in the idle lanes.
  if (Mask && Stored->getType()->isFPOrFPVectorTy() && getFloatingBits(Source) > 0)
    Stored = Builder.CreateArithmeticFence(Stored, Stored->getType());
  if (getLayout(Statements, Place.Statement, Access, Place.Dimension) == Layout::Consecutive) {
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
  if (Depth < Place.Dimension)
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
  return AsVector && !V->getType()->isVectorTy() ? Builder.CreateVectorSplat(Place.Width, V) : V;
}

Value *LaneEmitter::widenOperation(Instruction &I) {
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

Instruction &LaneEmitter::getWrite() const { return **find_if(Source.Origins, IsaPred<StoreInst>); }

void LaneEmitter::emit(AllocaInst *Accumulator) {
  for (Instruction *I : getDataFlow(*Source.Code)) {
    if (!isa<LoadInst, StoreInst>(I)) {
      Values[I] = widenOperation(*I);
      continue;
    }
    bool IsAccumulated = Accumulator && mz_accesses_are_same(&findAccess(Source, *I),
                                                             &findAccess(Source, getWrite()));
    if (isa<LoadInst>(I))
      Values[I] = IsAccumulated
                      ? Builder.CreateBitCast(
                            Builder.CreateLoad(Accumulator->getAllocatedType(), Accumulator),
                            FixedVectorType::get(I->getType(), Place.Width))
                      : load(*I);
    else if (IsAccumulated)
      Builder.CreateStore(Builder.CreateBitCast(getOperand(I->getOperand(0), true),
                                                Accumulator->getAllocatedType()),
                          Accumulator);
    else
      store(getOperand(I->getOperand(0), true), *I);
  }
}

/// One cell may be read as one type and written as another.
MDNode *LaneEmitter::findCommonType() const {
  MDNode *Tag = getWrite().getMetadata(LLVMContext::MD_tbaa);
  for (Instruction *I : Source.Origins)
    if (mz_accesses_are_same(&findAccess(Source, *I), &findAccess(Source, getWrite())))
      Tag = MDNode::getMostGenericTBAA(Tag, I->getMetadata(LLVMContext::MD_tbaa));
  return Tag;
}

AllocaInst *LaneEmitter::loadAccumulator() {
  CommonType = findCommonType();
  Value *Cells = load(getWrite());
  BasicBlock &Entry = Builder.GetInsertBlock()->getParent()->getEntryBlock();
  AllocaInst *Accumulator =
      IRBuilder<>(&Entry, Entry.begin()).CreateAlloca(Cells->getType(), nullptr, "motzkin.tile");
  Builder.CreateStore(Cells, Accumulator);
  return Accumulator;
}

void LaneEmitter::storeAccumulator(AllocaInst *Accumulator) {
  CommonType = findCommonType();
  store(Builder.CreateLoad(Accumulator->getAllocatedType(), Accumulator), getWrite());
}

} // namespace motzkin
