// The part of CheckEmitter that computes expressions and address ranges, and sees that they fit.
#include "pass/codegen/RuntimeCheck.h"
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
      require(Builder.CreateNot(Overflowed));
    }
    uint64_t Magnitude = uint64_t(1) << ParameterLimit;
    if (getMagnitudeBits(Value) > ParameterLimit)
      require(Builder.CreateICmpULT(Builder.CreateAdd(Value, Builder.getInt64(Magnitude)),
                                    Builder.getInt64(2 * Magnitude)));
  }
  return Error::success();
}

/// For each parameter that the expression mentions.
Error CheckEmitter::requireInRange(const isl::ast_expr &Expression) {
  if (isl_ast_expr_get_type(Expression.get()) == isl_ast_expr_id) {
    void *Value = isl::manage(isl_ast_expr_get_id(Expression.get())).get_user();
    const auto *Found = find_if(Nest.Values, [&](auto Entry) { return Entry.second == Value; });
    return Found == Nest.Values.end() ? Error::success() : requireInRange(Found->first);
  }
  if (isl_ast_expr_get_type(Expression.get()) == isl_ast_expr_op)
    for (int Operand : seq(isl_ast_expr_op_get_n_arg(Expression.get())))
      if (Error E = requireInRange(isl::manage(isl_ast_expr_op_get_arg(Expression.get(), Operand))))
        return E;
  return Error::success();
}

/// If the expression's arithmetic overflows, its value is unknown and the original must run.
Expected<Value *> CheckEmitter::evaluate(const isl::ast_expr &Expression) {
  polly::IslExprBuilder &Expressions = Polly.getExprBuilder();
  if (Expression.is_null() || Expressions.hasLargeInts(Expression))
    return overBudget("its run-time check");
  if (Error E = requireInRange(Expression))
    return E;
  Expressions.setTrackOverflow(true);
  Value *Result = Expressions.create(Expression.copy());
  require(Builder.CreateNot(Expressions.getOverflowState()));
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
Expected<CheckEmitter::Bytes> CheckEmitter::evaluate(const Overlaps::Range &Range) {
  if (Error E = place(Range.Base))
    return E;
  Value *Base = getBytes(Range.Base, 0).Start;
  Bytes Result{};
  for (const auto &[Address, Offset] :
       {std::pair(&Result.Start, Range.Start), {&Result.End, Range.End}}) {
    Expected<Value *> Distance = evaluate(Offset);
    if (!Distance)
      return Distance.takeError();
    Value *Sum = Builder.CreateBinaryIntrinsic(Intrinsic::sadd_with_overflow, Base,
                                               Builder.CreateSExt(*Distance, Base->getType()));
    require(Builder.CreateNot(Builder.CreateExtractValue(Sum, 1)));
    *Address = Builder.CreateExtractValue(Sum, 0);
  }
  return Result;
}

CheckEmitter::Bytes CheckEmitter::getBytes(Value *Pointer, uint64_t Size) {
  // A pointer that the nest does not use for these parameter values may be poison.
  Value *Start = Builder.CreatePtrToInt(Builder.CreateFreeze(Pointer), Builder.getInt64Ty());
  return {Start, Builder.CreateAdd(Start, Builder.getInt64(Size))};
}

} // namespace motzkin
