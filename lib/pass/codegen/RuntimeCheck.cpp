#include "pass/codegen/RuntimeCheck.h"
#include "pass/normalize/IndexWriter.h"
#include "pass/support/Decline.h"
#include "pass/support/MathCalls.h"
#include "llvm/ADT/ScopeExit.h"
#include "llvm/Analysis/DomTreeUpdater.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"
#include "isl/ast.h"

using namespace llvm;

namespace motzkin {

CheckEmitter::CheckEmitter(NestModel &Matrices, const Preconditions &Conditions,
                           unsigned ParameterLimit, BasicBlock &Prelude, PollyBuilder &Polly,
                           polly::PollyIRBuilder &Builder)
    : Matrices(Matrices), Model(Matrices.Polly), Nest(Model.Nest), Conditions(Conditions),
      ParameterLimit(ParameterLimit), Prelude(Prelude), Polly(Polly), Builder(Builder),
      Passes(Builder.getTrue()) {
  for (auto [Id, Parameter] : Nest.Values)
    if (!Nest.Atoms[Id].Scope)
      Polly.bindParameter(Model.getParameterId(Id), Parameter);
}

void CheckEmitter::require(Value *Condition) {
  if (Condition != Builder.getTrue())
    Passes = Passes == Builder.getTrue() ? Condition : Builder.CreateAnd(Passes, Condition);
}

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
    polly::IslMaxOperationsGuard Quota = Model.startQuota();
    Test = getExpressionBuilder(Holds.get_space()).expr_from(Holds);
  }
  Expected<Value *> Result = evaluate(Test);
  return Result ? Builder.CreateIsNotNull(*Result) : std::move(Result);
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
  // A pointer that the nest does not use for these sizes may be poison.
  Value *Start = Builder.CreatePtrToInt(Builder.CreateFreeze(Pointer), Builder.getInt64Ty());
  return {Start, Builder.CreateAdd(Start, Builder.getInt64(Size))};
}

CheckEmitter::Bytes CheckEmitter::getBytes(const HoistedLoad &Hoisted) {
  return getBytes(Hoisted.Load->getPointerOperand(),
                  Nest.F.getDataLayout().getTypeStoreSize(Hoisted.Load->getType()));
}

void CheckEmitter::requireApart(Bytes One, Bytes Other) {
  Value *IsBefore = Builder.CreateICmpSLE(One.End, Other.Start);
  require(Builder.CreateOr(IsBefore, Builder.CreateICmpSLE(Other.End, One.Start)));
}

Error CheckEmitter::requireNoErrno(Bytes Range) {
  Value *Errno = createErrnoAddress(Builder);
  if (!Errno)
    return decline("Errno", "one of its pointers may point to errno, which its maths calls set; "
                            "pass -fno-math-errno");
  requireApart(Range, getBytes(Errno, ErrnoBytes));
  return Error::success();
}

/// Neither the stores nor the maths calls may change what has been loaded so far. A store's range
/// may need further loads, which are then covered too.
Error CheckEmitter::requireLoadsUnchanged(ArrayRef<EarlyStore> Stores) {
  for (unsigned Next = 0; Next < Loaded.size(); ++Next) {
    const HoistedLoad *Hoisted = Loaded[Next];
    if (Hoisted->MayBeErrno && Separated.insert({Hoisted, nullptr}).second)
      if (Error E = requireNoErrno(getBytes(*Hoisted)))
        return E;
    for (const EarlyStore &Early : Stores) {
      if (!Hoisted->Writers.contains(Early.Store) || Separated.contains({Hoisted, Early.Store}))
        continue;
      if (Error E = require(Early.Needs))
        return E;
      Expected<Bytes> Written = evaluate(Early.Range);
      if (!Written)
        return Written.takeError();
      requireApart(*Written, getBytes(*Hoisted));
      Separated.insert({Hoisted, Early.Store});
    }
  }
  return Error::success();
}

Error CheckEmitter::placeLoad(const HoistedLoad &Hoisted, const LoadGuard &Guard) {
  Value *Runs = Builder.getTrue();
  Error Failure = evaluate(Guard.Runs).moveInto(Runs);
  if (Hoisted.IsSpeculatable) {
    consumeError(std::move(Failure));
  } else {
    if (Failure)
      return Failure;
    if (Error E = require(Guard.Control))
      return E;
    if (Error E = requireLoadsUnchanged(Guard.Stores))
      return E;
  }
  Loaded.push_back(&Hoisted);
  LoadInst &Load = *Hoisted.Load;
  Runs = Builder.CreateAnd(Runs, Passes);
  if (Runs == Builder.getTrue()) {
    Load.moveBefore(Builder.GetInsertPoint());
    return Error::success();
  }

  BasicBlock *Before = Builder.GetInsertBlock();
  Instruction *Resume = &*Builder.GetInsertPoint();
  DomTreeUpdater Updater(Nest.DT, DomTreeUpdater::UpdateStrategy::Eager);
  Instruction *Then =
      SplitBlockAndInsertIfThen(Runs, Resume->getIterator(), false, nullptr, &Updater, &Nest.LI);
  Load.moveBefore(Then->getIterator());
  Builder.SetInsertPoint(Resume);
  PHINode *Result = Builder.CreatePHI(Load.getType(), 2);
  Load.user_back()->setOperand(0, Result);
  Result->addIncoming(&Load, Then->getParent());
  Result->addIncoming(Constant::getNullValue(Load.getType()), Before);
  return Error::success();
}

/// Moves an instruction of the prelude here, after all that it and its guard depend on.
Error CheckEmitter::place(Value *V) {
  auto *I = dyn_cast<Instruction>(V);
  if (!I || I->getParent() != &Prelude)
    return Error::success();
  if (!InProgress.insert(I).second)
    return decline("GuardedBound",
                   "whether a size or pointer is loaded depends on its own value; copy it to a "
                   "local variable first",
                   I->getDebugLoc());
  scope_exit Done([&] { InProgress.erase(I); });
  for (Value *Operand : I->operands())
    if (Error E = place(Operand))
      return E;
  for (auto [Hoisted, Guard] : zip(Nest.HoistedLoads, Conditions.LoadGuards))
    if (Hoisted.Load == I)
      return placeLoad(Hoisted, Guard);
  I->moveBefore(Builder.GetInsertPoint());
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
    for (auto [Column, Parameter] : enumerate(Matrices.Parameters))
      if (Row[1 + Column] != 0) {
        if (Error E = place(Nest.Values[Parameter]))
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
