#include "pass/codegen/StatementEmitter.h"
#include "pass/normalize/IndexWriter.h"

using namespace llvm;

namespace motzkin {

static constexpr unsigned CacheLineBytes = 64;

StatementEmitter::StatementEmitter(const NormalNest &Nest, const NestModel &Model,
                                   const mz_plan &Plan, ScalarEvolution &SE, PollyBuilder &Polly,
                                   polly::PollyIRBuilder &Builder)
    : Nest(Nest), Model(Model), Plan(Plan), SE(SE), Polly(Polly), Builder(Builder),
      Scopes(Nest, Model, Builder) {}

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
        Model.getBases()[Cell.array] == getLoadStorePointerOperand(&Access))
      return &Cell;
  return nullptr;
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
  const int64_t *Row = mz_matrix_row(&Cell.index, 0);
  Value *Index = Builder.getInt64(*Row++);
  auto AddTerm = [&](Value *Operand) {
    if (int64_t Factor = *Row++)
      Index = Builder.CreateAdd(Index, Builder.CreateMul(Operand, Builder.getInt64(Factor)));
  };
  for (AtomId Parameter : Nest.Parameters)
    AddTerm(Nest.getValue(Parameter));
  for_each(Indices, AddTerm);
  return Builder.Insert(GetElementPtrInst::CreateInBounds(Element, Buffer, Index));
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

Value *StatementEmitter::getAddress(Instruction &Access, unsigned Statement,
                                    ArrayRef<Value *> Indices) {
  const ArrayAccess *Found = Nest.findAccess(&Access);
  if (!Found) {
    const mz_cell *Cell = findCell(Access, Statement);
    return Cell ? getCellAddress(*Cell, Indices) : getLoadStorePointerOperand(&Access);
  }
  const ArrayAccess &Record = *Found;
  if (!Record.Offset)
    return nullptr;
  std::optional<Polynomial> OnIndices = toIndices(Nest, *Record.Offset, getSource(Statement).Loops);
  SmallVector<Value *, 4> Counters;
  if (!OnIndices)
    Indices = Counters = getCounters(Statement, Indices);

  // The constant comes last, so that neighbouring accesses share the rest.
  Polynomial Offset = OnIndices.value_or(*Record.Offset);
  int64_t Constant = Offset.coefficient({});
  Polynomial Rest = Offset - Constant;
  // The vectoriser makes a version for a run-time stride of one only if it is counted in elements.
  Type *Unit = Builder.getInt8Ty();
  if (int64_t Size = Access.getDataLayout().getTypeAllocSize(getLoadStoreType(&Access));
      Size > 0 && hasRunTimeStride(Rest, *Nest.LI.getLoopFor(Access.getParent()), Nest.Atoms))
    if (auto [Elements, Remainder] = Rest.divide(Size); Remainder.isZero()) {
      Rest = Elements;
      Unit = getLoadStoreType(&Access);
    }
  Value *Start =
      Builder.CreateGEP(Unit, Record.Base, IndexWriter(Nest, Indices).write(Rest, Builder));
  return Builder.Insert(
      GetElementPtrInst::Create(Builder.getInt8Ty(), Start, Builder.getInt64(Constant)));
}

void StatementEmitter::annotate(Instruction &Access, Instruction *Original) const {
  if (Original)
    Access.copyMetadata(*Original, {LLVMContext::MD_dbg, LLVMContext::MD_tbaa,
                                    LLVMContext::MD_nontemporal, LLVMContext::MD_nosanitize});
  Scopes.annotate(Access, getArrayBase(getLoadStorePointerOperand(Original ? Original : &Access)));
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

  DenseMap<Value *, Instruction *> Originals;
  for (Instruction *I : Source.Origins) {
    if (Value *Address = getAddress(*I, Statement, Indices)) {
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
}

} // namespace motzkin
