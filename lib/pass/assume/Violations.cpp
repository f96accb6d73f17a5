#include "pass/assume/Violations.h"
#include "pass/model/IslMatrices.h"
#include "isl/ast.h"
#include "isl/set.h"

using namespace llvm;

namespace motzkin {

static constexpr unsigned MaxStrides = 2;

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

/// With more strides, isl's integer programs are slow even for their quota.
isl::set coverParameters(const isl::set &Points) {
  isl::set Exact = Points.params();
  return countStrides(Exact) > MaxStrides ? Exact.remove_divs() : Exact;
}

isl::set dropIrrelevantParameters(isl::set Set) {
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

isl::set findViolations(const IndexSets &Sets, const isl::set &Domain, const Obligation &Need) {
  isl::space Space = Domain.get_space();
  isl::pw_aff Value = Sets.toFunction(Need.Value, Space).intersect_domain(Domain);
  isl::set Violations = isl::set::empty(Space);
  if (Need.Least)
    Violations = Value.lt_set(Sets.toFunction(*Need.Least, Space));
  if (Need.Most)
    Violations = Violations.unite(Value.gt_set(Sets.toFunction(*Need.Most, Space)));
  return coverParameters(Violations);
}

Obligation clampBounds(Obligation Need) {
  for (std::optional<int64_t> *Bound : {&Need.Least, &Need.Most})
    if (*Bound)
      *Bound = std::clamp(Bound->value_or(0), INT64_MIN / 4, INT64_MAX / 4);
  return Need;
}

/// Writes the value as a sum of parameters times affine parts, and bounds each part on the domain.
isl::ast_expr buildProductTest(const IndexSets &Sets, const AtomTable &Atoms,
                               const isl::set &Domain, const Obligation &Need) {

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
      Factor = isl_ast_expr_mul(Factor, isl_ast_expr_from_id(Sets.getParameterId(Id).release()));
    isl::set Range;
    if (Atoms.isAffine(Part))
      Range = isl::map::from_pw_aff(Sets.toFunction(Part, Domain.get_space()))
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
  Obligation Clamped = clampBounds(Need);
  Holds = isl_ast_expr_and(Holds,
                           isl_ast_expr_ge(Least, Constant(Clamped.Least.value_or(INT64_MIN / 4))));
  Holds = isl_ast_expr_and(Holds,
                           isl_ast_expr_le(Most, Constant(Clamped.Most.value_or(INT64_MAX / 4))));
  return isl::manage(
      isl_ast_expr_or(getExpressionBuilder(Idle.get_space()).expr_from(Idle).release(), Holds));
}

} // namespace motzkin
