#include "pass/codegen/RuntimeCheck.h"
#include "pass/normalize/IndexWriter.h"
#include "pass/support/Decline.h"
#include "pass/support/MathCalls.h"

using namespace llvm;

namespace motzkin {

CheckEmitter::CheckEmitter(const NormalNest &Nest, const IndexSets &Sets,
                           const Preconditions &Conditions, unsigned ParameterLimit,
                           BasicBlock &Prelude, PollyBuilder &Polly, polly::PollyIRBuilder &Builder)
    : Nest(Nest), Sets(Sets), Conditions(Conditions), ParameterLimit(ParameterLimit),
      Prelude(Prelude), Polly(Polly), Builder(Builder), Passes(Builder.getTrue()) {
  for (auto [Id, Parameter] : Nest.Values)
    if (!Nest.Atoms[Id].Scope)
      Polly.bindParameter(Sets.getParameterId(Id), Parameter);
}

void CheckEmitter::require(Value *Condition) {
  if (Condition != Builder.getTrue())
    Passes = Passes == Builder.getTrue() ? Condition : Builder.CreateAnd(Passes, Condition);
}

Error CheckEmitter::require(ArrayRef<isl::ast_expr> Tests) {
  for (const isl::ast_expr &Test : Tests) {
    if (Tested.contains(Test.get()))
      continue;
    Expected<Value *> Holds = evaluate(Test);
    if (!Holds)
      return Holds.takeError();
    require(Builder.CreateIsNotNull(*Holds));
    Tested.insert(Test.get());
  }
  return Error::success();
}

Error CheckEmitter::require(const EarlyTests &Needs) {
  for (AtomId Parameter : Needs.Parameters)
    if (Error E = requireInRange(Parameter))
      return E;
  return require(Needs.Tests);
}

void CheckEmitter::requireApart(Bytes One, Bytes Other) {
  Value *IsBefore = Builder.CreateICmpSLE(One.End, Other.Start);
  require(Builder.CreateOr(IsBefore, Builder.CreateICmpSLE(Other.End, One.Start)));
}

Error CheckEmitter::requireNoErrno(Bytes Range) {
  Value *Errno = createErrnoAddress(Builder);
  if (!Errno)
    return decline(Reason::Errno,
                   "one of its pointers may point to errno, which its maths calls set; "
                   "pass -fno-math-errno");
  requireApart(Range, getBytes(Errno, ErrnoBytes));
  return Error::success();
}

Error CheckEmitter::requireDisjointArrays() {
  SmallVector<Bytes, 4> Ranges;
  for (const Overlaps::Range &Range : Conditions.Arrays.Ranges)
    if (Error E = evaluate(Range).moveInto(Ranges.emplace_back()))
      return E;
  for (auto [One, Other] : Conditions.Arrays.Pairs)
    requireApart(Ranges[One], Ranges[Other]);
  for (unsigned Suspect : Conditions.Arrays.ErrnoSuspects)
    if (Error E = requireNoErrno(Ranges[Suspect]))
      return E;
  // The pairs cover the stores.
  return requireLoadsUnchanged({});
}

Expected<Value *> CheckEmitter::emitSizeTest(ArrayRef<const int64_t *> Rows) {
  Value *IsLarge = Builder.getTrue();
  for (const int64_t *Row : Rows) {
    Polynomial Sum;
    for (auto [Column, Parameter] : enumerate(Nest.Parameters))
      if (Row[1 + Column] != 0) {
        if (Error E = place(Nest.getValue(Parameter)))
          return E;
        Sum = Sum + Polynomial::atom(Parameter) * Row[1 + Column];
      }
    // Wrapping here can only choose the slower of two right ways.
    Value *Holds = Builder.CreateICmpSGT(IndexWriter(Nest).write(Sum, Builder),
                                         Builder.getInt64(-(Row[0] + 1)));
    IsLarge = Row == Rows.front() ? Holds : Builder.CreateAnd(IsLarge, Holds);
  }
  return IsLarge;
}

Expected<Value *> CheckEmitter::emitCheck() {
  while (Prelude.size() > 1)
    if (Error E = place(&Prelude.front()))
      return E;
  for (AtomId Id : make_first_range(Nest.Values))
    if (!Nest.Atoms[Id].Scope)
      if (Error E = requireInRange(Id))
        return E;
  if (Error E = require(Conditions.ProductTests))
    return E;
  Expected<Value *> IsValid = evaluate(Conditions.Valid);
  if (!IsValid)
    return IsValid.takeError();
  require(*IsValid);
  if (Error E = requireDisjointArrays())
    return E;
  return Passes;
}

} // namespace motzkin
