#include "pass/codegen/TransposedRows.h"
#include "llvm/Analysis/VectorUtils.h"

using namespace llvm;

namespace motzkin {

/// Interleaving the first half of the vectors with the second, log n times over, transposes them.
void transpose(MutableArrayRef<Value *> Vectors, IRBuilderBase &Builder) {
  unsigned Side = Vectors.size();
  SmallVector<int, 16> Zipped = createInterleaveMask(Side, 2);
  for (unsigned Stage = 1; Stage < Side; Stage *= 2) {
    SmallVector<Value *, 16> Before(Vectors);
    for (unsigned Number : seq(Side))
      Vectors[Number] =
          Builder.CreateShuffleVector(Before[Number / 2], Before[Number / 2 + Side / 2],
                                      ArrayRef(Zipped).slice(Number % 2 * Side, Side));
  }
}

void TransposedRows::add(unsigned Statement) {
  const NestModel::Statement &Source = Statements.getSource(Statement);
  for (auto [I, Record] : zip(Source.Origins, Source.Records))
    if (Record)
      Accesses.push_back({Statement, I});
}

const mz_access &TransposedRows::describe(const Member &M) const {
  const NestModel::Statement &Source = Statements.getSource(M.Statement);
  return Source.Accesses[Source.findAccess(*M.Access)];
}

/// Returns nothing unless each lane has an array row of its own, and steps to the next element.
std::optional<int64_t> TransposedRows::getStepBytes(const Member &M) const {
  const NormalNest &Nest = Statements.getNest();
  const NestModel::Statement &Source = Statements.getSource(M.Statement);
  const std::optional<ArrayAccess> &Record = Source.Records[Source.findAccess(*M.Access)];
  const mz_matrix &Subscripts = describe(M).subscripts;
  if (!Record || !describe(M).is_exact || Subscripts.rows < 2 || Statements.wrapsRows(*Record) ||
      Statements.findCell(*M.Access, M.Statement) ||
      (Shape.Across.Skew != 0 && Shape.Across.Skewed != Shape.Along))
    return std::nullopt;
  auto MovesRow = [&](unsigned Dimension) {
    return any_of(seq(Subscripts.rows - 1), [&](int Number) {
      return mz_matrix_row(&Subscripts, Number)[1 + Nest.Parameters.size() + Dimension] != 0;
    });
  };
  int64_t Size = M.Access->getDataLayout().getTypeAllocSize(getLoadStoreType(M.Access)),
          Bytes = getByteStep(Nest, *Record, Source.Loops, Shape.Along).value_or(0);
  return std::abs(Bytes) == Size && MovesRow(Shape.Across.Dimension) && !MovesRow(Shape.Along) &&
                 !Nest.getArray(Record->Base).HasFields
             ? std::optional(Bytes)
             : std::nullopt;
}

/// The subscripts of an array that is never written may be mere hints, so its addresses decide.
bool TransposedRows::haveSameStart(const Member &A, const Member &B) const {
  auto GetRecord = [&](const Member &M) {
    const NestModel::Statement &Source = Statements.getSource(M.Statement);
    return Source.Records[Source.findAccess(*M.Access)].value_or(ArrayAccess{});
  };
  ArrayAccess One = GetRecord(A), Other = GetRecord(B);
  return One.Pointer == Other.Pointer &&
         (One.Offset.value_or(0) - Other.Offset.value_or(0)).asConstant();
}

/// Finds the position and the shift at which the anchor has the access's subscripts.
std::optional<TransposedRows::Member> TransposedRows::relate(const Member &M,
                                                             const Member &Anchor) const {
  const mz_matrix &Own = describe(M).subscripts, &Other = describe(Anchor).subscripts;
  if (describe(M).array != describe(Anchor).array || Own.rows != Other.rows ||
      getLoadStoreType(M.Access) != getLoadStoreType(Anchor.Access) ||
      (!isa<StoreInst>(Anchor.Access) && !haveSameStart(M, Anchor)))
    return std::nullopt;
  size_t Fixed = 1 + Statements.getNest().Parameters.size();
  auto IsAt = [&](int64_t Position, int64_t Shift) {
    return all_of(seq(Own.rows), [&](int Number) {
      const int64_t *A = mz_matrix_row(&Own, Number), *B = mz_matrix_row(&Other, Number);
      return std::equal(A + 1, A + Own.columns, B + 1) &&
             uint64_t(A[0]) - uint64_t(B[0]) ==
                 uint64_t(B[Fixed + Shape.Across.Dimension]) * Shift +
                     uint64_t(B[Fixed + Shape.Along]) * (Position + Shift * Shape.Across.Skew);
    });
  };
  for (int64_t Shift : {0, -1, 1, -2, 2})
    for (int64_t Position : seq_inclusive<int64_t>(-2 * MZ_MAX_BLOCK_STEPS, 2 * MZ_MAX_BLOCK_STEPS))
      if (IsAt(Position, Shift))
        return Member{M.Statement, M.Access, Position, Shift};
  return std::nullopt;
}

/// The writes are placed first. Another lane's array row is read from the registers if that lane
/// has been there, and else as it is in memory.
bool TransposedRows::place(const Member &M) {
  std::optional<int64_t> Bytes = getStepBytes(M);
  if (!Bytes)
    return false;
  bool Writes = isa<StoreInst>(M.Access);
  for (Row &Own : Rows) {
    std::optional<Member> Related = relate(M, Own.Anchor);
    bool IsWritten =
        isa<StoreInst>(Own.Anchor.Access) && describe(M).array == describe(Own.Anchor).array;
    if (IsWritten && (!Related || (Related->Shift != 0 && (Writes || Related->Position == 0 ||
                                                           Own.FirstWrite < Own.LastWrite))))
      return false;
    if (!Related || (Related->Shift != 0 && !(IsWritten && Related->Position < 0)))
      continue;
    int64_t First = std::min(Own.First, Related->Position),
            Last = std::max(Own.Last, Related->Position);
    if (Last - First > Shape.Steps) {
      if (IsWritten)
        return false;
      continue;
    }
    Own.First = First;
    Own.Last = Last;
    if (Writes) {
      Own.FirstWrite = std::min(Own.FirstWrite, Related->Position);
      Own.LastWrite = std::max(Own.LastWrite, Related->Position);
    }
    Own.Members.push_back(*Related);
    return true;
  }
  Rows.push_back({M, *Bytes, {M}});
  return true;
}

/// A written array is in registers for all its accesses or for none.
bool TransposedRows::prune() {
  SmallDenseSet<int, 4> Written, Failed;
  for (bool Writes : {true, false})
    for (const Member &M : Accesses)
      if (describe(M).writes == Writes) {
        if (Writes)
          Written.insert(describe(M).array);
        if (!place(M) && Written.contains(describe(M).array))
          Failed.insert(describe(M).array);
      }
  erase_if(Rows, [&](const Row &Own) { return Failed.contains(describe(Own.Anchor).array); });
  return !Rows.empty();
}

Value *TransposedRows::getAddress(const Row &Own, int64_t Position, unsigned Lane, Locator Locate) {
  return Builder.CreatePtrAdd(Locate(Own.Anchor.Statement, *Own.Anchor.Access, Lane),
                              Builder.getInt64(Position * Own.Bytes));
}

Instruction *TransposedRows::annotate(Instruction *Copy, const Row &Own) {
  Statements.annotate(*Copy, Own.Anchor.Access);
  Align Alignment(std::abs(Own.Bytes));
  MDNode *Tag = Copy->getMetadata(LLVMContext::MD_tbaa);
  for (const Member &M : Own.Members) {
    Alignment = std::min(Alignment, getLoadStoreAlignment(M.Access));
    Tag = MDNode::getMostGenericTBAA(Tag, M.Access->getMetadata(LLVMContext::MD_tbaa));
  }
  setLoadStoreAlignment(Copy, Alignment);
  Copy->setMetadata(LLVMContext::MD_tbaa, Tag);
  return Copy;
}

/// It loads only the cells that a member touches in the first block.
void TransposedRows::start(Locator Locate) {
  ControlWriter Control(Statements.getNest(), Builder);
  for (Row &Own : Rows) {
    Type *Element = getLoadStoreType(Own.Anchor.Access);
    for (int64_t Position : seq(Own.First, Own.Last)) {
      Value *Cells = Constant::getNullValue(FixedVectorType::get(Element, Shape.Width));
      for (int64_t Lane : seq<int64_t>(Shape.Width))
        if (any_of(Own.Members, [&](const Member &M) {
              return M.Position <= Position && Lane >= M.Shift && Lane - M.Shift < Shape.Width;
            }))
          Cells = Builder.CreateInsertElement(
              Cells,
              annotate(Builder.CreateLoad(Element, getAddress(Own, Position, Lane, Locate)), Own),
              Lane);
      Own.Carried.push_back(Control.createVariable(Cells));
    }
  }
}

void TransposedRows::loadBlock(Locator Locate) {
  for (Row &Own : Rows) {
    Own.Cells.clear();
    for (auto [Number, Variable] : enumerate(Own.Carried))
      Own.Cells[Own.First + int64_t(Number)] =
          Builder.CreateLoad(Variable->getAllocatedType(), Variable);

    if (none_of(Own.Members,
                [&](const Member &M) { return M.Position == Own.Last && isa<LoadInst>(M.Access); }))
      continue;
    Type *Vector = FixedVectorType::get(getLoadStoreType(Own.Anchor.Access), Shape.Steps);
    int64_t Lowest = Own.Bytes > 0 ? Own.Last : Own.Last + Shape.Steps - 1;
    SmallVector<Value *, 16> Vectors;
    for (unsigned Lane : seq(Shape.Width))
      Vectors.push_back(
          annotate(Builder.CreateLoad(Vector, getAddress(Own, Lowest, Lane, Locate)), Own));
    for (unsigned Lane = 0; Lane < Shape.Width; Lane += Shape.Steps)
      transpose(MutableArrayRef(Vectors).slice(Lane, Shape.Steps), Builder);
    for (int64_t Column : seq<int64_t>(Shape.Steps)) {
      SmallVector<Value *, 4> Parts;
      for (unsigned Lane = 0; Lane < Shape.Width; Lane += Shape.Steps)
        Parts.push_back(Vectors[Lane + Column]);
      Own.Cells[Own.Bytes > 0 ? Lowest + Column : Lowest - Column] =
          Parts.size() > 1 ? concatenateVectors(Builder, Parts) : Parts.front();
    }
  }
}

void TransposedRows::storeBlock(Locator Locate) {
  for (Row &Own : Rows) {
    for (auto [Number, Variable] : enumerate(Own.Carried))
      Builder.CreateStore(Own.Cells.at(Own.First + int64_t(Number) + Shape.Steps), Variable);

    for (unsigned Lane = 0; isa<StoreInst>(Own.Anchor.Access) && Lane < Shape.Width;
         Lane += Shape.Steps) {
      int64_t Lowest = Own.FirstWrite + (Own.Bytes > 0 ? 0 : Shape.Steps - 1);
      SmallVector<Value *, 16> Vectors;
      for (int64_t Column : seq<int64_t>(Shape.Steps))
        Vectors.push_back(Builder.CreateShuffleVector(
            Own.Cells.at(Own.Bytes > 0 ? Lowest + Column : Lowest - Column),
            createSequentialMask(Lane, Shape.Steps, 0)));
      transpose(Vectors, Builder);
      for (auto [Number, Cells] : enumerate(Vectors))
        annotate(Builder.CreateStore(Cells, getAddress(Own, Lowest, Lane + Number, Locate)), Own);
    }
  }
}

/// A block stores only the cells that all its writes have passed.
void TransposedRows::finish(Locator Locate) {
  for (Row &Own : Rows)
    for (int64_t Position : seq(Own.FirstWrite, Own.LastWrite)) {
      AllocaInst *Variable = Own.Carried[Position - Own.First];
      Value *Cells = Builder.CreateLoad(Variable->getAllocatedType(), Variable);
      for (unsigned Lane : seq(Shape.Width)) {
        Value *Address = getAddress(Own, Position, Lane, Locate);
        annotate(Builder.CreateStore(Builder.CreateExtractElement(Cells, Lane), Address), Own);
      }
    }
}

std::optional<TransposedRows::Register> TransposedRows::find(unsigned Statement,
                                                             const Instruction &Access) {
  for (Row &Own : Rows)
    for (const Member &M : Own.Members)
      if (M.Statement == Statement && M.Access == &Access)
        return Register{&Own.Cells[M.Position + Step], M.Shift};
  return std::nullopt;
}

} // namespace motzkin
