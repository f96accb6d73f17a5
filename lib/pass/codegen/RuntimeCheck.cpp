#include "pass/codegen/RuntimeCheck.h"
#include "pass/normalize/IndexWriter.h"
#include "pass/support/Decline.h"
#include "pass/support/MathCalls.h"

using namespace llvm;

namespace motzkin {

CheckEmitter::CheckEmitter(const NormalNest &Nest, const IndexSets &Sets,
                           const Preconditions &Conditions, unsigned ParameterLimit,
                           BasicBlock &Prelude, PollyBuilder &Polly, polly::PollyIRBuilder &Builder,
                           const Request &Wanted)
    : Nest(Nest), Sets(Sets), Conditions(Conditions), ParameterLimit(ParameterLimit),
      Prelude(Prelude), Polly(Polly), Builder(Builder), Control(Nest, Builder),
      MaxHeap(Wanted.MaxHeap), Passes(Builder.getTrue()) {
  if (Wanted.Profiles)
    Failure = Control.createVariable(Builder.getInt32(unsigned(Assumption::Size)));
}

void CheckEmitter::require(Value *Condition, Assumption Kind) {
  if (Condition == Builder.getTrue())
    return;
  if (Failure) {
    Value *IsFirst = Builder.CreateAnd(Passes, Builder.CreateNot(Condition));
    Builder.CreateStore(
        Builder.CreateSelect(IsFirst, Builder.getInt32(unsigned(Kind)), Control.read(Failure)),
        Failure);
  }
  Passes = Passes == Builder.getTrue() ? Condition : Builder.CreateAnd(Passes, Condition);
}

Error CheckEmitter::require(ArrayRef<Test> Tests) {
  for (const auto &[Kind, Expression] : Tests) {
    if (Tested.contains(Expression.get()))
      continue;
    Expected<Value *> Holds = evaluate(Expression);
    if (!Holds)
      return Holds.takeError();
    require(Builder.CreateIsNotNull(*Holds), Kind);
    Tested.insert(Expression.get());
  }
  return Error::success();
}

Error CheckEmitter::require(const EarlyTests &Needs) {
  for (AtomId Parameter : Needs.Parameters)
    if (Error E = requireInRange(Parameter))
      return E;
  return require(Needs.Tests);
}

Value *CheckEmitter::areApart(Bytes One, Bytes Other) {
  Value *IsBefore = Builder.CreateICmpSLE(One.End, Other.Start);
  return Builder.CreateOr(IsBefore, Builder.CreateICmpSLE(Other.End, One.Start));
}

/// Blocks of one matrix interleave in memory, but are apart modulo the length of an array row.
Expected<Value *> CheckEmitter::areColumnsApart(const Range &One, const Range &Other) {
  const Range *Blocks[] = {&One, &Other};
  Value *Periods[2];
  Bytes Columns[2];
  for (auto [Block, Period, Own] : zip(Blocks, Periods, Columns)) {
    if (Error E = evaluate(Block->RowBytes).moveInto(Period))
      return E;
    if (Error E = evaluate(Range{Block->Pointer, 0, Block->ColumnStart, Block->ColumnEnd,
                                 Block->IsOrdered})
                      .moveInto(Own))
      return E;
    Period = Builder.CreateSExt(Period, Builder.getInt64Ty());
  }
  Value *Period = createOperation(Builder, Atom::Max, Periods[0], Builder.getInt64(1));
  Value *Distance = Builder.CreateSub(Columns[1].Start, Columns[0].Start);
  Distance = Builder.CreateSub(
      Distance, Builder.CreateMul(createOperation(Builder, Atom::Ratio, Distance, Period), Period));
  auto Fits = [&](Bytes Own, Value *Room) {
    return Builder.CreateICmpULE(Builder.CreateSub(Own.End, Own.Start), Room);
  };
  Value *FirstFits = Fits(Columns[0], Distance),
        *SecondFits = Fits(Columns[1], Builder.CreateSub(Period, Distance));
  return Builder.CreateAnd({Builder.CreateICmpEQ(Period, Periods[1]), FirstFits, SecondFits});
}

Error CheckEmitter::requireNoErrno(Bytes Range) {
  Value *Errno = createErrnoAddress(Builder);
  if (!Errno)
    return decline(Reason::Errno,
                   "one of its pointers may point to errno, which its maths calls set; "
                   "pass -fno-math-errno");
  require(areApart(Range, getBytes(Errno, ErrnoBytes)), Assumption::Overlap);
  return Error::success();
}

/// What takes no loop comes first, since the loops rely on the model.
Error CheckEmitter::requireDisjointArrays() {
  const Overlaps &Arrays = Conditions.Arrays;
  std::vector<Bytes> Ranges(Arrays.Suspects.size());
  auto RequirePairs = [&](bool AreClosed) -> Error {
    for (auto [One, Other] : Arrays.Pairs) {
      const std::optional<Range> &First = Arrays.Suspects[One].Closed,
                                 &Second = Arrays.Suspects[Other].Closed;
      if ((First && Second) != AreClosed)
        continue;
      Value *Apart = areApart(Ranges[One], Ranges[Other]), *InColumns = nullptr;
      if (First && Second && !First->RowBytes.is_null() && !Second->RowBytes.is_null())
        if (Error E = areColumnsApart(*First, *Second).moveInto(InColumns))
          return E;
      require(InColumns ? Builder.CreateOr(Apart, InColumns) : Apart, Assumption::Overlap);
    }
    return Error::success();
  };
  for (auto [Array, Own] : zip(Arrays.Suspects, Ranges))
    if (Error E = Array.Closed ? evaluate(*Array.Closed).moveInto(Own) : Error::success())
      return E;
  if (Error E = RequirePairs(/*AreClosed=*/true))
    return E;
  // The pairs cover the stores.
  if (Error E = requireLoadsUnchanged({}))
    return E;

  for (const Inspection &Loop : Conditions.Inspections)
    if (Error E = inspect(Loop, [&] { return requireInTurn(Loop.Tests); }))
      return E;
  for (auto [Array, Own] : zip(Arrays.Suspects, Ranges))
    if (Error E = !Array.Parts.empty() && !Array.HasRows ? findHull(Array).moveInto(Own)
                                                         : Error::success())
      return E;
  if (Error E = RequirePairs(/*AreClosed=*/false))
    return E;
  for (unsigned Suspect : Arrays.ErrnoSuspects)
    if (Error E = Arrays.Suspects[Suspect].HasRows
                      ? forEachRange(Arrays.Suspects[Suspect],
                                     [&](Bytes Row) { return requireNoErrno(Row); })
                      : requireNoErrno(Ranges[Suspect]))
      return E;
  return Arrays.AroundRows.empty() ? Error::success() : requireRowsApart(Ranges);
}

/// Without the row's constant. Wrapping here can only choose the slower of two right ways.
Expected<Value *> CheckEmitter::sumParameters(const int64_t *Row) {
  Polynomial Sum;
  for (auto [Column, Parameter] : enumerate(Nest.Parameters))
    if (Row[1 + Column] != 0) {
      if (Error E = place(Nest.getValue(Parameter)))
        return E;
      Sum = Sum + Polynomial::atom(Parameter) * Row[1 + Column];
    }
  return IndexWriter(Nest).write(Sum, Builder);
}

Expected<Value *> CheckEmitter::emitSizeTest(ArrayRef<const int64_t *> Rows) {
  Value *IsLarge = Builder.getTrue();
  for (const int64_t *Row : Rows) {
    Expected<Value *> Sum = sumParameters(Row);
    if (!Sum)
      return Sum;
    Value *Holds = Builder.CreateICmpSGT(*Sum, Builder.getInt64(-(Row[0] + 1)));
    IsLarge = Row == Rows.front() ? Holds : Builder.CreateAnd(IsLarge, Holds);
  }
  return IsLarge;
}

Expected<Value *> CheckEmitter::emitWorkTest(const mz_matrix &Extents, int64_t Least) {
  Value *Work = Builder.getInt64(1);
  for (int Row : seq(Extents.rows)) {
    Expected<Value *> Sum = sumParameters(mz_matrix_row(&Extents, Row));
    if (!Sum)
      return Sum;
    Work = Builder.CreateMul(
        Builder.CreateAdd(*Sum, Builder.getInt64(*mz_matrix_row(&Extents, Row))), Work);
  }
  return Builder.CreateICmpSGE(Work, Builder.getInt64(Least));
}

Error CheckEmitter::emitCheck(Value *IsLarge) {
  require(IsLarge, Assumption::Size);
  while (Prelude.size() > 1)
    if (Error E = place(&Prelude.front()))
      return E;
  for (AtomId Id : make_first_range(Nest.Values))
    if (!Nest.Atoms[Id].Scope)
      if (Error E = requireInRange(Id))
        return E;
  if (Error E = require(Conditions.Tests))
    return E;

  return requireDisjointArrays();
}

} // namespace motzkin
