#include "pass/codegen/StatementEmitter.h"
#include "pass/control/Scratch.h"
#include "pass/model/StatementCosts.h"
#include "pass/normalize/IndexWriter.h"
#include "pass/support/MathCalls.h"

using namespace llvm;

namespace motzkin {

StatementEmitter::StatementEmitter(const NormalNest &Nest, const NestModel &Model,
                                   const Schedule &Chosen, const WorkCopies &Copies,
                                   ScalarEvolution &SE, PollyBuilder &Polly,
                                   polly::PollyIRBuilder &Builder)
    : Nest(Nest), Model(Model), Plan(Chosen.Levels), Copies(Copies), RowsInUse(Chosen.RowsInUse),
      SE(SE), Polly(Polly), Builder(Builder), Scopes(Nest, Model, Builder),
      DefersErrno(Chosen.Choice.decision.changes != 0), First(Builder.GetInsertBlock()) {}

SmallVector<Value *, 4> StatementEmitter::getCounters(unsigned Statement,
                                                      ArrayRef<Value *> Indices) {
  SmallVector<Value *, 4> Counters;
  for (auto [L, Index] : zip(getSource(Statement).Loops, Indices)) {
    const LoopIndex &Own = Nest.Indices.at(L);
    Value *Counter = Index;
    if (!Own.Start.isZero())
      Counter = Builder.CreateSub(Index, IndexWriter(Nest, Counters).write(Own.Start, Builder));
    if (Own.Step != 1)
      Counter = Builder.CreateExactUDiv(Counter, Builder.getInt64(Own.Step));
    Counters.push_back(Counter);
  }
  return Counters;
}

const mz_cell *StatementEmitter::findCell(Instruction &Access, unsigned Statement) const {
  for (const mz_cell &Cell : ArrayRef(Plan.cells, Plan.cell_count))
    if (Cell.statement == int(Statement) &&
        Cell.array == getSource(Statement).Accesses[getSource(Statement).findAccess(Access)].array)
      return &Cell;
  return nullptr;
}

std::optional<int64_t> StatementEmitter::getStep(Instruction &Access, unsigned Statement,
                                                 unsigned Dimension) const {
  const NestModel::Statement &Source = getSource(Statement);
  const std::optional<ArrayAccess> &Record = Source.Records[Source.findAccess(Access)];
  const mz_cell *Cell = findCell(Access, Statement);
  int64_t Cells = Cell ? Cell->index.entries[1 + Nest.Parameters.size() + Dimension] : 0;
  if (!Record)
    return Cells * int64_t(Access.getDataLayout().getTypeAllocSize(getLoadStoreType(&Access)));
  std::optional<int64_t> Bytes = getByteStep(Nest, *Record, Source.Loops, Dimension);
  return Cell && Bytes ? Copies.getByteStep(*Cell, Cells, *Bytes) : Bytes;
}

Value *StatementEmitter::getCellNumber(const mz_cell &Cell, ArrayRef<Value *> Indices) {
  const int64_t *Row = mz_matrix_row(&Cell.index, 0);
  Value *Index = Builder.getInt64(*Row++);
  auto AddTerm = [&](Value *Operand) {
    if (int64_t Factor = *Row++)
      Index = Builder.CreateAdd(Index, Builder.CreateMul(Operand, Builder.getInt64(Factor)));
  };
  for (AtomId Parameter : Nest.Parameters)
    AddTerm(Nest.getValue(Parameter));
  for_each(Indices, AddTerm);
  return Index;
}

Value *StatementEmitter::getCellAddress(const mz_cell &Cell, ArrayRef<Value *> Indices) {
  Type *Element = cast<AllocaInst>(Model.getBases()[Cell.array])->getAllocatedType();
  AllocaInst *&Buffer = Buffers[Cell.array];
  if (!Buffer) {
    BasicBlock &Entry = Nest.F.getEntryBlock();
    Buffer = IRBuilder<>(&Entry, Entry.begin())
                 .CreateAlloca(ArrayType::get(Element, Cell.size), nullptr, "motzkin.cells");
    if (Cell.size * Nest.F.getDataLayout().getTypeAllocSize(Element) > 4 * CacheLineBytes)
      Buffer->setAlignment(std::max(Buffer->getAlign(), Align(CacheLineBytes)));
  }
  return Builder.Insert(
      GetElementPtrInst::CreateInBounds(Element, Buffer, getCellNumber(Cell, Indices)));
}

void StatementEmitter::limitBuffers(BasicBlock &Start) {
  for (AllocaInst *Buffer : make_second_range(Buffers)) {
    IRBuilder<>(&Start, Start.getFirstInsertionPt()).CreateLifetimeStart(Buffer);
    Builder.CreateLifetimeEnd(Buffer);
  }
}

static bool hasRunTimeStride(const Polynomial &Offset, const Loop &L, const AtomTable &Atoms) {
  return any_of(Offset.terms(), [&](const Polynomial::Term &T) {
    return T.Atoms.size() > 1 && any_of(T.Atoms, [&](AtomId Id) { return Atoms[Id].Scope == &L; });
  });
}

Value *StatementEmitter::getScalarAddress(Instruction &Access, unsigned Statement,
                                          ArrayRef<Value *> Indices) {
  if (const mz_cell *Cell = findCell(Access, Statement))
    return getCellAddress(*Cell, Indices);
  const NestModel::Statement &Source = getSource(Statement);
  int Array = Source.Accesses[Source.findAccess(Access)].array;
  auto *Own = cast<AllocaInst>(Model.getBases()[Array]);
  AllocaInst *&Slot = Slots[Array];
  if (!Slot && is_contained(Model.getBases().take_front(Array), Own))
    Slot = IRBuilder<>(Own).CreateAlloca(Own->getAllocatedType(), nullptr, Own->getName());
  return Slot ? Slot : Own;
}

Value *StatementEmitter::getAddress(Instruction &Access, unsigned Statement,
                                    ArrayRef<Value *> Indices) {
  const NestModel::Statement &Source = getSource(Statement);
  const std::optional<ArrayAccess> &Record = Source.Records[Source.findAccess(Access)];
  if (!Record)
    return getScalarAddress(Access, Statement, Indices);
  if (!Record->Offset)
    return nullptr;
  std::optional<Polynomial> OnIndices = toIndices(Nest, *Record->Offset, Source.Loops);
  const mz_cell *Copy = findCell(Access, Statement);
  Value *Number = Copy ? getCellNumber(*Copy, Indices) : nullptr;
  SmallVector<Value *, 4> Counters;
  if (!OnIndices)
    Indices = Counters = getCounters(Statement, Indices);

  IndexWriter Writer(Nest, Indices);
  auto Annotate = [&](LoadInst &Lookup) {
    Scopes.annotate(Lookup, nullptr);
    addAccessGroups(Lookup);
  };
  Writer.OnLookup = Annotate;
  // The constant comes last, so that neighbouring accesses share the rest.
  Polynomial Offset = OnIndices.value_or(*Record->Offset);
  if (Copy)
    return Copies.getAddress(*Copy, Number, Writer.write(Offset, Builder));
  int64_t Constant = Offset.coefficient({});
  Polynomial Rest = Offset - Constant;
  Value *Row = Writer.writeStart(Record->Pointer, Rest, Builder);
  if (int Rows = RowsInUse.lookup(Record->Base)) {
    Polynomial Leading = toIndices(Nest, Record->Subscripts.front(), Source.Loops).value_or(0);
    const Polynomial &Stride = Nest.getArray(Record->Base).Strides.front();
    Value *Wrapped = Builder.CreateAnd(Writer.write(Leading, Builder), Rows - 1);
    Row = Builder.CreatePtrAdd(Row, Builder.CreateMul(Wrapped, Writer.write(Stride, Builder)));
    Rest = Rest - Leading * Stride;
  }
  // The vectoriser makes a version for a run-time stride of one only if it is counted in elements.
  Type *Unit = Builder.getInt8Ty();
  if (int64_t Size = Access.getDataLayout().getTypeAllocSize(getLoadStoreType(&Access));
      Size > 0 && hasRunTimeStride(Rest, *Nest.LI.getLoopFor(Access.getParent()), Nest.Atoms))
    if (auto [Elements, Remainder] = Rest.divide(Size); Remainder.isZero()) {
      Rest = Elements;
      Unit = getLoadStoreType(&Access);
    }
  Value *Start = Builder.CreateGEP(Unit, Row, Writer.write(Rest, Builder));
  return Builder.Insert(
      GetElementPtrInst::Create(Builder.getInt8Ty(), Start, Builder.getInt64(Constant)));
}

void StatementEmitter::annotate(Instruction &Access, Instruction *Original) const {
  if (Original)
    Access.copyMetadata(*Original, {LLVMContext::MD_dbg, LLVMContext::MD_tbaa,
                                    LLVMContext::MD_nontemporal, LLVMContext::MD_nosanitize});
  if (const ArrayAccess *Record = Original ? Nest.findAccess(Original) : nullptr)
    Scopes.annotate(Access, Record->Base);
  else if (Value *Base = Original ? nullptr : getArrayBase(getLoadStorePointerOperand(&Access)))
    Scopes.annotate(Access, Base);
  // The updates of a reduction may be in any order, but not at once.
  if (!Nest.Reductions.contains(Original))
    addAccessGroups(Access);
}

void StatementEmitter::addAccessGroups(Instruction &Access) const {
  if (!AccessGroups.empty())
    Access.setMetadata(LLVMContext::MD_access_group,
                       AccessGroups.size() == 1 ? cast<MDNode>(AccessGroups.front())
                                                : MDNode::get(Access.getContext(), AccessGroups));
}

/// The instructions on the paths from \p First to \p Last, which are a statement's copy.
static SmallVector<Instruction *, 32> listBetween(BasicBlock *First, BasicBlock *Last) {
  SmallSetVector<BasicBlock *, 4> Blocks;
  Blocks.insert_range(successors(First));
  SmallVector<Instruction *, 32> Instructions;
  for (unsigned Next = 0; Next < Blocks.size(); ++Next) {
    append_range(Instructions, make_pointer_range(*Blocks[Next]));
    if (Blocks[Next] != Last)
      Blocks.insert_range(successors(Blocks[Next]));
  }
  return Instructions;
}

void StatementEmitter::emit(unsigned Statement, ArrayRef<Value *> Indices) {
  const NestModel::Statement &Source = getSource(Statement);
  MOTZKIN_ASSERT(Indices.size() >= Source.Loops.size(), "a call has an argument for each loop");
  polly::LoopToScevMapT Counters;
  for (auto [L, Counter] : zip(Source.Loops, getCounters(Statement, Indices)))
    Counters[L] = isa<Constant>(Counter) ? SE.getSCEV(Counter) : SE.getUnknown(Counter);

  // An address that takes a load is computed at its access, which a branch of the statement may
  // skip.
  DenseMap<Value *, Instruction *> Originals;
  SmallVector<Instruction *, 4> Deferred;
  for (auto [I, Record] : zip(Source.Origins, Source.Records)) {
    bool Loads = Record && Source.Code->isRegionStmt() &&
                 Nest.Atoms.contains(Record->Offset.value_or(0), Atom::Lookup);
    if (Value *Address = Loads ? Deferred.emplace_back(Builder.Insert(new FreezeInst(Record->Base)))
                               : getAddress(*I, Statement, Indices)) {
      Polly.substitute(getLoadStorePointerOperand(I), Address);
      Originals[Address] = I;
    }
  }

  // Polly's builder would stamp the location of the insertion point on every copy.
  BasicBlock *Before = Builder.GetInsertBlock();
  Instruction *Resume = &*Builder.GetInsertPoint();
  DebugLoc ResumeLocation = Resume->getDebugLoc(), Location = Builder.getCurrentDebugLocation();
  Resume->setDebugLoc({});
  Builder.SetCurrentDebugLocation({});
  Polly.copyStatement(*Source.Code, Counters);
  Resume->setDebugLoc(ResumeLocation);
  Builder.SetInsertPoint(Resume);
  Builder.SetCurrentDebugLocation(Location);

  for (Instruction *I : Source.Origins)
    Polly.substitute(getLoadStorePointerOperand(I), nullptr);
  for (Instruction *I : listBetween(Before, Resume->getParent()))
    if (Value *Address = getLoadStorePointerOperand(I))
      annotate(*I, Originals.lookup(Address));
    else if (DefersErrno && Source.Code->isBlockStmt() && setsErrno(*I) &&
             isSquareRootCall(*I, Nest))
      replaceSquareRoot(cast<CallInst>(*I));
  for (Instruction *Placeholder : Deferred)
    for (Use &U : make_early_inc_range(Placeholder->uses())) {
      IRBuilderBase::InsertPointGuard Guard(Builder);
      Builder.SetInsertPoint(cast<Instruction>(U.getUser()));
      U = getAddress(*Originals[Placeholder], Statement, Indices);
    }
}

std::optional<int64_t> getByteStep(const NormalNest &Nest, const ArrayAccess &Record,
                                   ArrayRef<Loop *> Loops, unsigned Dimension) {
  std::optional<Polynomial> Offset =
      Record.Offset ? toIndices(Nest, *Record.Offset, Loops) : std::nullopt;
  if (!Offset)
    return std::nullopt;
  bool IsCounter = Nest.Indices.at(Loops[Dimension]).Start.isZero();
  AtomId Index = Nest.Atoms.intern(
      {IsCounter ? Atom::Counter : Atom::Index, nullptr, nullptr, Loops[Dimension]});
  int64_t Step = Offset->coefficient({Index});
  return Nest.Atoms.mentions(*Offset - Polynomial::atom(Index) * Step, Index) ? std::nullopt
                                                                              : std::optional(Step);
}

/// It tests the bits, behind a barrier, since a comparison of vectors would signal on a NaN.
static Value *isBelowZero(Value *Real, IRBuilderBase &Builder) {
  const fltSemantics &Format = Real->getType()->getScalarType()->getFltSemantics();
  APInt Zero = APFloat::getZero(Format, /*Negative=*/true).bitcastToAPInt(),
        Infinity = APFloat::getInf(Format, /*Negative=*/true).bitcastToAPInt();
  Type *Bits = Real->getType()->getWithNewType(Builder.getIntNTy(Zero.getBitWidth()));
  Value *Beyond =
      Builder.CreateSub(Builder.CreateBitCast(Real, Bits), ConstantInt::get(Bits, Zero + 1));
  return Builder.CreateICmpULT(Builder.CreateFreeze(Beyond),
                               ConstantInt::get(Bits, Infinity - Zero));
}

Value *StatementEmitter::emitSquareRoot(CallInst &Call, Value *Operand) {
  if (setsErrno(Call) && !HasDomainError) {
    BasicBlock &Entry = Nest.F.getEntryBlock();
    HasDomainError = IRBuilder<>(&Entry, Entry.begin()).CreateAlloca(Builder.getInt1Ty());
    IRBuilder<>(First, First->getFirstInsertionPt())
        .CreateStore(Builder.getFalse(), HasDomainError);
    SquareRoot = Call.getCalledFunction();
  }
  if (setsErrno(Call)) {
    Value *IsNegative = isBelowZero(Operand, Builder);
    IsNegative =
        IsNegative->getType()->isVectorTy() ? Builder.CreateOrReduce(IsNegative) : IsNegative;
    Builder.CreateStore(
        Builder.CreateOr(Builder.CreateLoad(Builder.getInt1Ty(), HasDomainError), IsNegative),
        HasDomainError);
  }
  return Builder.CreateUnaryIntrinsic(Intrinsic::sqrt, Operand, &Call);
}

void StatementEmitter::replaceSquareRoot(CallInst &Call) {
  IRBuilderBase::InsertPointGuard Guard(Builder);
  Builder.SetInsertPoint(&Call);
  Call.replaceAllUsesWith(emitSquareRoot(Call, Call.getArgOperand(0)));
  Call.eraseFromParent();
}

/// Nothing in the nest reads errno or gives it another value, so once at the end is as good as each
/// time.
void StatementEmitter::raiseDomainError(ControlWriter &Control) {
  if (HasDomainError)
    Control.emitIf(Control.read(HasDomainError), [&] {
      CallInst *Call =
          Builder.CreateCall(SquareRoot, ConstantFP::get(SquareRoot->getReturnType(), -1));
      Call->setCallingConv(SquareRoot->getCallingConv());
      Call->setDoesNotThrow();
    });
}

} // namespace motzkin
