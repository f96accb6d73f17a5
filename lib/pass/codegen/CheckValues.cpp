// The part of CheckEmitter that computes expressions and address ranges, and sees that they fit.
#include "pass/codegen/RuntimeCheck.h"
#include "pass/normalize/IndexWriter.h"
#include "pass/normalize/Parameters.h"
#include "pass/support/Decline.h"
#include "isl/ast.h"

using namespace llvm;

namespace motzkin {

/// Also covers the parameters that it is computed from.
Error CheckEmitter::requireInRange(AtomId Parameter) {
  for (auto [Id, Value] : Nest.Values) {
    if (InRange.contains(Id) || !Nest.Atoms.mentions(Polynomial::atom(Parameter), Id))
      continue;
    if (Error E = place(Value))
      return E;
    InRange.insert(Id);
    for (auto [Owner, Overflowed] : Nest.Overflows) {
      if (Owner != Id)
        continue;
      if (Error E = place(Overflowed))
        return E;
      require(Builder.CreateNot(Overflowed), Assumption::Range);
    }
    uint64_t Magnitude = uint64_t(1) << ParameterLimit;
    if (getMagnitudeBits(Value) > ParameterLimit)
      require(Builder.CreateICmpULT(Builder.CreateAdd(Value, Builder.getInt64(Magnitude)),
                                    Builder.getInt64(2 * Magnitude)),
              Assumption::Range);
  }
  return Error::success();
}

/// One that normalisation has not declared is a lookup at the position, or is made of others.
Expected<Value *> CheckEmitter::evaluate(AtomId Parameter) {
  if (Nest.Values.contains(Parameter)) {
    if (Error E = requireInRange(Parameter))
      return E;
    return Nest.getValue(Parameter);
  }
  const Atom &A = Nest.Atoms[Parameter];
  if (is_contained({Atom::Lookup, Atom::Span, Atom::Position}, A.Kind))
    return Builder.CreateFreeze(
        IndexWriter(Nest, Position).write(Polynomial::atom(Parameter), Builder));
  MOTZKIN_ASSERT(!A.Source, "normalisation declares the parameters that come from the program");
  Error Failed = Error::success();
  auto GetOperand = [&](AtomId Id) {
    Value *Operand = Builder.getInt64(0);
    Failed = joinErrors(std::move(Failed), evaluate(Id).moveInto(Operand));
    return Operand;
  };
  auto OnOverflow = [&](Value *Flag) { require(Builder.CreateNot(Flag), Assumption::Range); };
  Value *Result = computeParameter(A, {GetOperand, OnOverflow}, Builder);
  return Failed ? Expected<Value *>(std::move(Failed)) : Result;
}

Error CheckEmitter::bindParameters(const isl::ast_expr &Expression) {
  if (isl_ast_expr_get_type(Expression.get()) == isl_ast_expr_id) {
    isl::id Id = isl::manage(isl_ast_expr_get_id(Expression.get()));
    Expected<Value *> Own = evaluate(IndexSets::getParameter(Id));
    if (Own)
      Polly.bindParameter(Id, *Own);
    return Own.takeError();
  }
  if (isl_ast_expr_get_type(Expression.get()) == isl_ast_expr_op)
    for (int Operand : seq(isl_ast_expr_op_get_n_arg(Expression.get())))
      if (Error E = bindParameters(isl::manage(isl_ast_expr_op_get_arg(Expression.get(), Operand))))
        return E;
  return Error::success();
}

/// If the expression's arithmetic overflows, its value is unknown and the original must run.
Expected<Value *> CheckEmitter::evaluate(const isl::ast_expr &Expression) {
  polly::IslExprBuilder &Expressions = Polly.getExprBuilder();
  if (Expression.is_null() || Expressions.hasLargeInts(Expression))
    return overBudget("its run-time check");
  if (Error E = bindParameters(Expression))
    return E;
  Expressions.setTrackOverflow(true);
  Value *Result = Expressions.create(Expression.copy());
  require(Builder.CreateNot(Expressions.getOverflowState()), Assumption::Range);
  Expressions.setTrackOverflow(false);
  return Result;
}

Expected<Value *> CheckEmitter::evaluate(const isl::set &Holds) {
  if (isl_set_plain_is_universe(Holds.get()) == isl_bool_true)
    return Builder.getTrue();
  isl::ast_expr Test;
  {
    polly::IslMaxOperationsGuard Quota = Sets.startQuota();
    Test = getExpressionBuilder(Holds.get_space()).expr_from(Holds);
  }
  Expected<Value *> Result = evaluate(Test);
  return Result ? Builder.CreateIsNotNull(*Result) : std::move(Result);
}

/// Addresses are compared as signed integers, whose overflow fails the check.
Expected<Value *> CheckEmitter::evaluateAddress(Value *Base, const isl::ast_expr &Offset) {
  Expected<Value *> Distance = evaluate(Offset);
  if (!Distance)
    return Distance.takeError();
  Value *Sum = Builder.CreateBinaryIntrinsic(Intrinsic::sadd_with_overflow, Base,
                                             Builder.CreateSExt(*Distance, Base->getType()));
  require(Builder.CreateNot(Builder.CreateExtractValue(Sum, 1)), Assumption::Range);
  return Builder.CreateExtractValue(Sum, 0);
}

Expected<Bytes> CheckEmitter::evaluate(const Range &Touched) {
  if (Error E = place(Touched.Pointer))
    return E;
  Value *Pointer =
      Touched.Row.isZero()
          ? Touched.Pointer
          : IndexWriter(Nest, Position).writeAddress(Touched.Pointer, Touched.Row, Builder);
  Value *Base = getBytes(Pointer, 0).Start, *IsOrdered = nullptr;
  Bytes Result{};
  if (Error E = evaluateAddress(Base, Touched.Start).moveInto(Result.Start))
    return E;
  if (Error E = evaluateAddress(Base, Touched.End).moveInto(Result.End))
    return E;
  if (Error E = evaluate(Touched.IsOrdered).moveInto(IsOrdered))
    return E;
  require(Builder.CreateIsNotNull(IsOrdered), Assumption::Stride);
  return Result;
}

Bytes CheckEmitter::getBytes(Value *Pointer, uint64_t Size) {
  // A pointer that the nest does not use for these parameter values may be poison.
  Value *Start = Builder.CreatePtrToInt(Builder.CreateFreeze(Pointer), Builder.getInt64Ty());
  return {Start, Builder.CreateAdd(Start, Builder.getInt64(Size))};
}

} // namespace motzkin
