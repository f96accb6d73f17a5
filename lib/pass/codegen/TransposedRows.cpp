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

/// Whether each lane has an array row of its own, in which the steps stay.
static bool hasOwnRows(const mz_access &Access, int FirstDimension, unsigned Lanes,
                       unsigned Steps) {
  return Access.is_exact && any_of(seq(std::max(Access.subscripts.rows - 1, 0)), [&](int Number) {
           const int64_t *Factors = mz_matrix_row(&Access.subscripts, Number) + FirstDimension;
           return Factors[Lanes] != 0 && Factors[Steps] == 0;
         });
}

void TransposedRows::add(unsigned Statement, unsigned LaneDimension, unsigned StepDimension) {
  const NormalNest &Nest = Statements.getNest();
  const NestModel::Statement &Source = Statements.getSource(Statement);
  for (auto [Origin, Known, Access] : zip(Source.Origins, Source.Records, Source.Accesses)) {
    Instruction *I = Origin;
    if (!Known)
      continue;
    const ArrayAccess &Record = *Known;
    if (Access.writes)
      Written.insert(Record.Base);
    int64_t Size = I->getDataLayout().getTypeAllocSize(getLoadStoreType(I)),
            Bytes = getByteStep(Nest, Record, Source.Loops, StepDimension).value_or(0);
    if (std::abs(Bytes) != Size || Statements.wrapsRows(Record) ||
        !hasOwnRows(Access, 1 + int(Nest.Parameters.size()), LaneDimension, StepDimension)) {
      Others.insert(Record.Base);
      continue;
    }
    std::optional<int64_t> Gap;
    auto Found = find_if(Rows, [&](const Row &Own) {
      Instruction *First = Own.Members.front().Access;
      Gap = (Record.Offset.value_or(0) - Own.Record->Offset.value_or(0)).asConstant();
      return Own.Record->Base == Record.Base && Own.Record->Pointer == Record.Pointer && Gap &&
             *Gap % Size == 0 && std::abs(*Gap) <= Size * Steps &&
             getLoadStoreType(First) == getLoadStoreType(I) &&
             First->getMetadata(LLVMContext::MD_tbaa) == I->getMetadata(LLVMContext::MD_tbaa);
    });
    if (Found == Rows.end())
      Rows.push_back({&Record, Bytes, {{Statement, I, 0}}, {}, DenseMap<int64_t, Value *>()});
    else
      Found->Members.push_back({Statement, I, Gap.value_or(0) / Bytes});
  }
}

/// A written array must have all its accesses in one row, and be written at one position.
bool TransposedRows::fitsRegisters(const Row &Own) const {
  auto Writes =
      make_filter_range(Own.Members, [](const Member &M) { return isa<StoreInst>(M.Access); });
  const Value *Base = Own.Record->Base;
  return Own.Members.back().Position - Own.Members.front().Position <= Steps &&
         all_of(Writes, [&](const Member &M) { return M.Position == Writes.begin()->Position; }) &&
         (!Written.contains(Base) ||
          (!Others.contains(Base) &&
           count_if(Rows, [&](const Row &Other) { return Other.Record->Base == Base; }) == 1));
}

bool TransposedRows::prune() {
  for (Row &Own : Rows)
    sort(Own.Members, [](const Member &A, const Member &B) {
      return std::tie(A.Position, A.Statement) < std::tie(B.Position, B.Statement);
    });
  Rows = to_vector(make_filter_range(Rows, [&](const Row &Own) { return fitsRegisters(Own); }));
  return !Rows.empty();
}

Value *TransposedRows::getAddress(const Row &Own, int64_t Position, unsigned Lane, Locator Locate) {
  const Member &First = Own.Members.front();
  return Builder.CreatePtrAdd(Locate(First.Statement, *First.Access, Lane),
                              Builder.getInt64((Position - First.Position) * Own.Bytes));
}

Instruction *TransposedRows::annotate(Instruction *Copy, const Row &Own) {
  Align Alignment(std::abs(Own.Bytes));
  for (const Member &M : Own.Members)
    Alignment = std::min(Alignment, getLoadStoreAlignment(M.Access));
  setLoadStoreAlignment(Copy, Alignment);
  Statements.annotate(*Copy, Own.Members.front().Access);
  return Copy;
}

/// The hindmost member touches all these cells in the first block, so they can be loaded.
void TransposedRows::start(Locator Locate) {
  ControlWriter Control(Statements.getNest(), Builder);
  for (Row &Own : Rows) {
    Type *Element = getLoadStoreType(Own.Members.front().Access);
    for (int64_t Position : seq(Own.Members.front().Position, Own.Members.back().Position)) {
      Value *Cells = PoisonValue::get(FixedVectorType::get(Element, Width));
      for (unsigned Lane : seq(Width))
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
      Own.Cells[Own.Members.front().Position + int64_t(Number)] =
          Builder.CreateLoad(Variable->getAllocatedType(), Variable);
    int64_t Lead = Own.Members.back().Position;
    if (none_of(Own.Members,
                [&](const Member &M) { return M.Position == Lead && isa<LoadInst>(M.Access); }))
      continue;
    Type *Vector = FixedVectorType::get(getLoadStoreType(Own.Members.front().Access), Steps);
    int64_t Lowest = Own.Bytes > 0 ? Lead : Lead + Steps - 1;
    SmallVector<Value *, 16> Vectors;
    for (unsigned Lane : seq(Width))
      Vectors.push_back(
          annotate(Builder.CreateLoad(Vector, getAddress(Own, Lowest, Lane, Locate)), Own));
    for (unsigned Lane = 0; Lane < Width; Lane += Steps)
      transpose(MutableArrayRef(Vectors).slice(Lane, Steps), Builder);
    for (int64_t Column : seq<int64_t>(Steps)) {
      SmallVector<Value *, 4> Parts;
      for (unsigned Lane = 0; Lane < Width; Lane += Steps)
        Parts.push_back(Vectors[Lane + Column]);
      Own.Cells[Own.Bytes > 0 ? Lowest + Column : Lowest - Column] =
          Parts.size() > 1 ? concatenateVectors(Builder, Parts) : Parts.front();
    }
  }
}

void TransposedRows::storeBlock(Locator Locate) {
  for (Row &Own : Rows) {
    for (auto [Number, Variable] : enumerate(Own.Carried))
      Builder.CreateStore(Own.Cells.at(Own.Members.front().Position + int64_t(Number) + Steps),
                          Variable);
    const Member *Write =
        find_if(Own.Members, [](const Member &M) { return isa<StoreInst>(M.Access); });
    for (unsigned Lane = 0; Write != Own.Members.end() && Lane < Width; Lane += Steps) {
      int64_t Lowest = Own.Bytes > 0 ? Write->Position : Write->Position + Steps - 1;
      SmallVector<Value *, 16> Vectors;
      for (int64_t Column : seq<int64_t>(Steps))
        Vectors.push_back(Builder.CreateShuffleVector(
            Own.Cells.at(Own.Bytes > 0 ? Lowest + Column : Lowest - Column),
            createSequentialMask(Lane, Steps, 0)));
      transpose(Vectors, Builder);
      for (auto [Number, Cells] : enumerate(Vectors))
        annotate(Builder.CreateStore(Cells, getAddress(Own, Lowest, Lane + Number, Locate)), Own);
    }
  }
}

Value **TransposedRows::find(unsigned Statement, const Instruction &Access) {
  for (Row &Own : Rows)
    for (const Member &M : Own.Members)
      if (M.Statement == Statement && M.Access == &Access)
        return &Own.Cells[M.Position + Step];
  return nullptr;
}

} // namespace motzkin
