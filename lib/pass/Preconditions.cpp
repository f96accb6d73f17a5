#include "Preconditions.h"
#include "Decline.h"
#include "IndexWriter.h"
#include "polly/Support/GICHelper.h"
#include "polly/Support/ISLTools.h"
#include "isl/ast.h"
#include "isl/set.h"

using namespace llvm;

namespace motzkin {

static constexpr unsigned MaxCheckPieces = 24;

static isl::set findKnown(PollyModel &Model) {
  NormalNest &Nest = Model.Nest;
  isl::space Space = isl::space(Model.getScop().getIslCtx(), 0, 0);
  isl::set Known = isl::set::universe(Space);
  for (unsigned Next = 0; Next < Nest.Values.size(); ++Next) {
    auto [Id, Value] = Nest.Values.begin()[Next];
    const Atom &A = Nest.Atoms[Id];
    if (A.Scope)
      continue;
    isl::pw_aff Parameter = Model.toFunction(Polynomial::atom(Id), Space);
    int64_t Limit = int64_t(1) << std::min(getMagnitudeBits(Value), ParameterBits);
    Known = Known.intersect(Parameter.le_set(Model.toFunction(Limit - 1, Space)))
                .intersect(Parameter.ge_set(
                    Model.toFunction(A.Kind == Atom::Unsigned ? 0 : -Limit, Space)));
  }
  return Known.params();
}

static isl::set findViolations(PollyModel &Model, const isl::set &Domain, const Obligation &Need) {
  isl::space Space = Domain.get_space();
  isl::pw_aff Value = Model.toFunction(Need.Value, Space).intersect_domain(Domain);
  isl::set Violations = isl::set::empty(Space);
  if (Need.Least)
    Violations = Value.lt_set(Model.toFunction(*Need.Least, Space));
  if (Need.Most)
    Violations = Violations.unite(Value.gt_set(Model.toFunction(*Need.Most, Space)));
  return Violations;
}

/// Writes the value as a sum of parameters times affine parts, and bounds each part on the domain.
/// Returns null if a part is not affine.
static isl::ast_expr buildProductTest(PollyModel &Model, const isl::set &Domain,
                                      const Obligation &Need) {
  AtomTable &Atoms = Model.Nest.Atoms;
  std::map<Monomial, Polynomial> Parts;
  for (const Polynomial::Term &T : Need.Value.terms()) {
    Monomial Fixed, Varying;
    for (AtomId Id : T.Atoms)
      (Atoms[Id].Scope || !Atoms.varies(T) ? Varying : Fixed).push_back(Id);
    Parts[Fixed] = Parts[Fixed] + Polynomial(Varying, T.Coefficient);
  }

  isl::set Idle = Domain.params().complement();
  auto Constant = [&](int64_t Value) {
    return isl_ast_expr_from_val(isl_val_int_from_si(Domain.ctx().get(), Value));
  };
  isl_ast_expr *Least = Constant(0), *Most = Constant(0), *Holds = Constant(1);
  for (const auto &[Fixed, Part] : Parts) {
    isl_ast_expr *Factor = Constant(1);
    for (AtomId Id : Fixed)
      Factor = isl_ast_expr_mul(Factor, isl_ast_expr_from_id(Model.getParameterId(Id).release()));
    isl::set Range;
    if (Atoms.isAffine(Part))
      Range = isl::map::from_pw_aff(Model.toFunction(Part, Domain.get_space()))
                  .intersect_domain(Domain)
                  .range();
    auto AddExtreme = [&](isl_ast_expr *Sum, const isl::pw_aff &Extreme) {
      return isl_ast_expr_add(
          Sum,
          isl_ast_expr_mul(isl_ast_expr_copy(Factor),
                           getExpressionBuilder(Extreme.get_space()).expr_from(Extreme).release()));
    };
    Least = AddExtreme(Least, Range.dim_min(0));
    Most = AddExtreme(Most, Range.dim_max(0));
    Holds = isl_ast_expr_and(Holds, isl_ast_expr_ge(Factor, Constant(0)));
  }
  // Beyond 2^62 the test's own overflow check takes over.
  auto Clamp = [&](std::optional<int64_t> Bound, int64_t Default) {
    return Constant(std::clamp(Bound.value_or(Default), INT64_MIN / 4, INT64_MAX / 4));
  };
  Holds = isl_ast_expr_and(Holds, isl_ast_expr_ge(Least, Clamp(Need.Least, INT64_MIN)));
  Holds = isl_ast_expr_and(Holds, isl_ast_expr_le(Most, Clamp(Need.Most, INT64_MAX)));
  return isl::manage(
      isl_ast_expr_or(getExpressionBuilder(Idle.get_space()).expr_from(Idle).release(), Holds));
}

static Error addObligations(Preconditions &Result, PollyModel &Model) {
  NormalNest &Nest = Model.Nest;
  for (const auto &[Block, Need] : Nest.Needs) {
    isl::set Domain = Model.getDomain(Block);
    if (!Nest.Atoms.isAffine(Need.Value)) {
      if (Domain.is_empty().is_true())
        continue;
      Result.ProductTests.push_back(buildProductTest(Model, Domain, Need));
      if (Result.ProductTests.back().is_null())
        return decline("Wrap", "a product of loop counters may wrap around; use a signed type",
                       Block->getTerminator()->getDebugLoc());
      continue;
    }
    isl::set Violations = findViolations(Model, Domain, Need);
    if (Violations.intersect_params(Result.Known).is_empty().is_true())
      continue;
    // Rows are seldom too short, so their test may as well apply where the block does not run.
    // That makes it one comparison.
    Result.Valid =
        (Need.IsSubscript
             ? Result.Valid.intersect(Violations.params().remove_divs().complement().gist(
                   Domain.params().remove_divs()))
             : Result.Valid.subtract(Violations.params()))
            .coalesce();
    if (Result.Valid.intersect(Result.Known).intersect(Domain.params()).is_empty().is_true())
      return decline(Need.IsSubscript ? "NeverValid" : "Wrap",
                     Need.IsSubscript
                         ? "its subscripts leave their rows"
                         : "an index wraps around the range of its type; use a wider, signed one",
                     Block->getTerminator()->getDebugLoc());
  }
  return Error::success();
}

/// A loop's header runs whatever its bound is, but its domain comes in pieces that mention it.
static isl::set dropIrrelevantParameters(isl::set Set) {
  Set = Set.coalesce();
  for (int Column = 0; Column < isl_set_dim(Set.get(), isl_dim_param); ++Column) {
    if (!Set.involves_dims(isl::dim::param, Column, 1).is_true())
      continue;
    isl::set Without = isl::manage(isl_set_eliminate(Set.copy(), isl_dim_param, Column, 1));
    if (Without.is_subset(Set).is_true())
      Set = Without.coalesce();
  }
  return Set;
}

static Error addLoadGuards(Preconditions &Result, PollyModel &Model) {
  for (const HoistedLoad &Hoisted : Model.Nest.HoistedLoads) {
    isl::set Guard;
    for (BasicBlock *Site : Hoisted.Sites) {
      if (Model.dependsOnData(Site))
        return decline("GuardedBound",
                       "a size or pointer is loaded only under a test on data; copy it to a local "
                       "variable first",
                       Hoisted.Load->getDebugLoc());
      isl::set Runs = Model.getDomain(Site).params();
      Guard = Guard.is_null() ? Runs : Guard.unite(Runs);
    }
    Result.LoadGuards.push_back(Guard.is_null() ? Guard : dropIrrelevantParameters(Guard));
  }
  return Error::success();
}

/// Whether the check can pass while one of the deepest statements repeats in each of its loops.
static bool allowsRealWork(const polly::Scop &Scop, const isl::set &Valid) {
  bool Possible = false;
  for (const polly::ScopStmt &Statement : Scop) {
    if (Statement.getNumIterators() < Scop.getMaxLoopDepth())
      continue;
    isl::set Busy = Statement.getDomain();
    for (unsigned Loop = 0; Loop < Statement.getNumIterators(); ++Loop)
      Busy = Busy.lower_bound_si(isl::dim::set, Loop, 1);
    if (Busy.is_empty().is_true())
      continue;
    if (Busy.intersect_params(Valid).is_empty().is_false())
      return true;
    Possible = true;
  }
  return !Possible && Valid.is_empty().is_false();
}

Expected<Preconditions> findPreconditions(PollyModel &Model) {
  polly::Scop &Scop = Model.getScop();
  polly::IslMaxOperationsGuard Quota(Scop.getIslCtx().get(), MaxIslOperations);
  Preconditions Result;
  Result.Known = findKnown(Model);
  // Polly leaves out of its own check the cases that it takes for undefined behaviour, such as an
  // endless loop. With the original's narrower counters they may be defined.
  Result.Valid = Scop.getBestKnownDefinedBehaviorContext()
                     .intersect(Scop.getAssumedContext())
                     .subtract(Scop.getInvalidContext());
  Error E = addObligations(Result, Model);
  if (!E)
    E = addLoadGuards(Result, Model);
  if (!E)
    E = findOverlaps(Model).moveInto(Result.Arrays);
  Result.Valid = Result.Valid.intersect(Result.Known).coalesce();
  bool Useful = allowsRealWork(Scop, Result.Valid);
  Result.Valid = Result.Valid.gist(Result.Known).coalesce();

  if (Quota.hasQuotaExceeded() || Result.Valid.is_null() ||
      unsignedFromIslSize(Result.Valid.n_basic_set()) > MaxCheckPieces) {
    consumeError(std::move(E));
    return overBudget("its run-time check");
  }
  if (E)
    return E;
  if (!Useful)
    return decline("NeverValid", "its subscripts leave their rows or its indices wrap around, so "
                                 "a run-time check would never pass");
  return Result;
}

} // namespace motzkin
