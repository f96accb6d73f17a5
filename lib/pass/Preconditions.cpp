#include "Preconditions.h"
#include "Decline.h"
#include "IndexWriter.h"
#include "IslMatrices.h"
#include "isl/ast.h"
#include "isl/set.h"

using namespace llvm;

namespace motzkin {

static constexpr int MaxCheckPieces = 24;
static constexpr unsigned MaxStrides = 2;

static isl::set findKnown(PollyModel &Model) {
  NormalNest &Nest = Model.Nest;
  isl::space Space = isl::space(Model.getContext(), 0, 0);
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

/// How many different factors above one the set's unknown quotients have.
static unsigned countStrides(const isl::set &Set) {
  Owned<mz_set, mz_set_clear> Matrices;
  if (toMatrices(Matrices, Set) != MZ_OK)
    return UINT_MAX;
  SmallSetVector<int64_t, 4> Strides;
  for (const mz_polyhedron &Part : ArrayRef(Matrices.parts, Matrices.count))
    for (const mz_matrix *Rows : {&Part.equations, &Part.inequalities})
      for (int Row : seq(Rows->rows))
        for (int64_t Factor :
             ArrayRef(mz_matrix_row(Rows, Row), Rows->columns).take_back(Part.locals))
          if (std::abs(Factor) > 1)
            Strides.insert(std::abs(Factor));
  return Strides.size();
}

/// A superset of the parameters for which there are points. It is exact if the strides are few, as
/// for `p != end`; with more, isl's integer programs are slow even for their quota.
static isl::set coverParameters(const isl::set &Points) {
  isl::set Exact = Points.params();
  return countStrides(Exact) > MaxStrides ? Exact.remove_divs() : Exact;
}

static bool isTooComplex(const isl::set &Valid) {
  return Valid.is_null() || isl_set_n_basic_set(Valid.get()) > MaxCheckPieces;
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

  isl::set Idle = coverParameters(Domain).complement();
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
      if (isl_ctx_last_error(Model.getContext().get()) == isl_error_quota)
        return overBudget("its run-time check");
      if (Result.ProductTests.back().is_null())
        return decline("Wrap", "a product of loop counters may wrap around; use a signed type",
                       Block->getTerminator()->getDebugLoc());
      continue;
    }
    isl::set Failing = coverParameters(findViolations(Model, Domain, Need));
    if (Failing.intersect(Result.Known).is_empty().is_true())
      continue;
    Failing = simplify(Failing);
    isl::set Runs = coverParameters(Domain);
    // Rows are seldom too short, so their test may as well apply where the block does not run.
    // That makes it one comparison.
    Result.Valid =
        Need.IsSubscript
            ? Result.Valid.intersect(Failing.remove_divs().complement().gist(Runs.remove_divs()))
            : Result.Valid.subtract(Failing);
    Result.Valid = simplify(Result.Valid);
    if (isTooComplex(Result.Valid))
      return overBudget("its run-time check");
    if (Result.Valid.intersect(Result.Known).intersect(Runs).is_empty().is_true())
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
  Set = merge(Set);
  for (int Column = 0; Column < isl_set_dim(Set.get(), isl_dim_param); ++Column) {
    if (!Set.involves_dims(isl::dim::param, Column, 1).is_true())
      continue;
    isl::set Without = isl::manage(isl_set_eliminate(Set.copy(), isl_dim_param, Column, 1));
    if (Without.is_subset(Set).is_true())
      Set = merge(Without);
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
static bool allowsRealWork(PollyModel &Model, const isl::set &Valid) {
  unsigned Depth = 0;
  for (const polly::ScopStmt *Statement : Model.getStatements())
    Depth = std::max(Depth, Statement->getNumIterators());
  bool Possible = false;
  for (const polly::ScopStmt *Statement : Model.getStatements()) {
    if (Statement->getNumIterators() < Depth)
      continue;
    isl::set Busy = Model.getDomain(Statement->getEntryBlock());
    for (unsigned Loop = 0; Loop < Depth; ++Loop)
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
  polly::IslMaxOperationsGuard Quota = Model.startQuota();
  Preconditions Result;
  Result.Known = findKnown(Model);
  // With the original's narrower counters, an endless loop may wrap around and end.
  Result.Valid = Model.getEndingSizes();
  if (Error E = addObligations(Result, Model))
    return E;
  if (Error E = addLoadGuards(Result, Model))
    return E;
  if (Error E = findOverlaps(Model).moveInto(Result.Arrays))
    return E;
  Result.Valid = merge(Result.Valid.intersect(Result.Known));
  bool Useful = allowsRealWork(Model, Result.Valid);
  Result.Valid = merge(Result.Valid.gist(Result.Known));
  if (Quota.hasQuotaExceeded() || isTooComplex(Result.Valid))
    return overBudget("its run-time check");
  if (!Useful)
    return decline("NeverValid", "its subscripts leave their rows or its indices wrap around, so "
                                 "a run-time check would never pass");
  return Result;
}

} // namespace motzkin
