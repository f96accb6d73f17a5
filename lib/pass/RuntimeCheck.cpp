#include "RuntimeCheck.h"
#include "Decline.h"
#include "IndexWriter.h"
#include "llvm/Analysis/DomTreeUpdater.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"
#include "isl/id_to_ast_expr.h"

using namespace llvm;

namespace motzkin {

void PollyBuilder::substitute(Value *Old, Value *New) {
  if (New)
    ValueMap[Old] = New;
  else
    ValueMap.erase(Old);
}

void PollyBuilder::copyStatement(polly::ScopStmt &Stmt, polly::LoopToScevMapT &Counters) {
  isl::id_to_ast_expr NoNewAccesses = isl::id_to_ast_expr::alloc(S.getIslCtx(), 0);
  if (Stmt.isBlockStmt())
    BlockGen.copyStmt(Stmt, Counters, NoNewAccesses.get());
  else
    RegionGen.copyStmt(Stmt, Counters, NoNewAccesses.get());
}

isl::ast_expr CheckEmitter::buildTest(const isl::set &Holds) const {
  polly::IslMaxOperationsGuard Quota = Model.startQuota();
  return getExpressionBuilder(Holds.get_space()).expr_from(Holds);
}

CheckEmitter::CheckEmitter(NestModel &Matrices, const Preconditions &Conditions,
                           BasicBlock &Prelude, PollyBuilder &Polly, polly::PollyIRBuilder &Builder)
    : Matrices(Matrices), Model(Matrices.Polly), Nest(Model.Nest), Conditions(Conditions),
      Prelude(Prelude), Polly(Polly), Builder(Builder) {
  for (auto [Id, Parameter] : Nest.Values)
    if (!Nest.Atoms[Id].Scope)
      Polly.bindParameter(Model.getParameterId(Id), Parameter);
}

void CheckEmitter::require(Value *Condition) {
  if (Condition != Builder.getTrue())
    Passes = Passes ? Builder.CreateAnd(Passes, Condition) : Condition;
}

/// If the expression's arithmetic overflows, its value is unknown and the original must run.
Expected<Value *> CheckEmitter::evaluate(isl::ast_expr Expression, Value **IsSound) {
  polly::IslExprBuilder &Expressions = Polly.getExprBuilder();
  if (Expression.is_null() || Expressions.hasLargeInts(Expression))
    return overBudget("its run-time check");
  Expressions.setTrackOverflow(true);
  Value *Result = Expressions.create(Expression.release());
  Value *Fits = Builder.CreateNot(Expressions.getOverflowState());
  Expressions.setTrackOverflow(false);
  require(Fits);
  if (IsSound)
    *IsSound = Fits;
  return Result;
}

Error CheckEmitter::placeGuardedLoad(LoadInst &Load, const isl::set &Guard) {
  for (auto [Id, Parameter] : Nest.Values) {
    int Column =
        Nest.Atoms[Id].Scope ? -1 : Guard.find_dim_by_id(isl::dim::param, Model.getParameterId(Id));
    if (Column >= 0 && Guard.involves_dims(isl::dim::param, Column, 1).is_true())
      if (Error E = place(Parameter))
        return E;
  }
  Value *Runs = nullptr, *IsSound = nullptr;
  if (Error E = evaluate(buildTest(Guard), &IsSound).moveInto(Runs))
    return E;
  Runs = Builder.CreateAnd(Builder.CreateIsNotNull(Runs), IsSound);

  BasicBlock *Before = Builder.GetInsertBlock();
  Instruction *Resume = &*Builder.GetInsertPoint();
  DomTreeUpdater Updater(Nest.DT, DomTreeUpdater::UpdateStrategy::Eager);
  Instruction *Then =
      SplitBlockAndInsertIfThen(Runs, Resume->getIterator(), false, nullptr, &Updater, &Nest.LI);
  Load.moveBefore(Then->getIterator());
  Builder.SetInsertPoint(Resume);
  PHINode *Loaded = Builder.CreatePHI(Load.getType(), 2);
  Load.user_back()->setOperand(0, Loaded);
  Loaded->addIncoming(&Load, Then->getParent());
  Loaded->addIncoming(Constant::getNullValue(Load.getType()), Before);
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
  for (Value *Operand : I->operands())
    if (Error E = place(Operand))
      return E;
  for (auto [Hoisted, Guard] : zip(Nest.HoistedLoads, Conditions.LoadGuards))
    if (Hoisted.Load == I && !Guard.is_null() && !isl_set_plain_is_universe(Guard.get()))
      return placeGuardedLoad(*Hoisted.Load, Guard);
  I->moveBefore(Builder.GetInsertPoint());
  return Error::success();
}

void CheckEmitter::requireRanges(unsigned ParameterLimit) {
  for (Value *Overflowed : Nest.Overflows)
    require(Builder.CreateNot(Overflowed));
  for (auto [Id, Parameter] : Nest.Values) {
    if (Nest.Atoms[Id].Scope || getMagnitudeBits(Parameter) <= ParameterLimit)
      continue;
    uint64_t Magnitude = uint64_t(1) << ParameterLimit;
    require(Builder.CreateICmpULT(Builder.CreateAdd(Parameter, Builder.getInt64(Magnitude)),
                                  Builder.getInt64(2 * Magnitude)));
  }
}

/// Addresses are compared as 64-bit integers, whose overflow fails the check.
Error CheckEmitter::requireDisjointArrays() {
  Type *Word = Builder.getInt64Ty();
  SmallVector<std::array<Value *, 2>, 4> Ends;
  for (const Overlaps::Range &Range : Conditions.Arrays.Ranges) {
    // A pointer that the nest does not use for these sizes may be poison.
    isl::id Base = isl::id::alloc(Model.getContext(), "base", Range.Base);
    Polly.bindParameter(Base, Builder.CreatePtrToInt(Builder.CreateFreeze(Range.Base), Word));
    for (auto [End, Offset] : zip(Ends.emplace_back(), std::array{Range.Start, Range.End})) {
      isl::ast_expr Address =
          isl::manage(isl_ast_expr_add(isl_ast_expr_from_id(Base.copy()), Offset.copy()));
      if (Error E = evaluate(Address).moveInto(End))
        return E;
    }
  }
  for (auto [One, Other] : Conditions.Arrays.Pairs) {
    Value *IsBefore = Builder.CreateICmpSLE(Ends[One][1], Ends[Other][0]);
    require(Builder.CreateOr(IsBefore, Builder.CreateICmpSLE(Ends[Other][1], Ends[One][0])));
  }
  return Error::success();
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

Expected<Value *> CheckEmitter::emitCheck(unsigned ParameterLimit) {
  while (Prelude.size() > 1)
    if (Error E = place(&Prelude.front()))
      return E;
  requireRanges(ParameterLimit);

  SmallVector<isl::ast_expr, 2> Tests = Conditions.ProductTests;
  if (!isl_set_plain_is_universe(Conditions.Valid.get()))
    Tests.push_back(buildTest(Conditions.Valid));
  for (const isl::ast_expr &Test : Tests) {
    Expected<Value *> Holds = evaluate(Test);
    if (!Holds)
      return Holds.takeError();
    require(Builder.CreateIsNotNull(*Holds));
  }
  if (Error E = requireDisjointArrays())
    return E;
  return Passes ? Passes : Builder.getTrue();
}

} // namespace motzkin
