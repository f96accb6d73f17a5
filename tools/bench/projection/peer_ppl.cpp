// PPL, in two ways. The variables are reversed, so that the one to remove is always the last.
#include <ppl.hh>

#include "bench.h"

namespace ppl = Parma_Polyhedra_Library;

namespace {

ppl::Linear_Expression form(const fme_matrix &Rows, slong Index) {
  ppl::Linear_Expression Sum;
  mpz_class Value;
  for (slong Column = 0; Column < Rows.columns; Column++) {
    fmpz_get_mpz(Value.get_mpz_t(), fme_matrix_row(&Rows, Index) + Column);
    if (Column == 0)
      Sum += Value;
    else
      ppl::add_mul_assign(Sum, Value, ppl::Variable(Rows.columns - 1 - Column));
  }
  return Sum;
}

void *prepare(const fme_system *System) {
  auto *Set = new ppl::C_Polyhedron(System->variables);
  for (slong I = 0; I < System->equations.rows; I++)
    Set->add_constraint(form(System->equations, I) == 0);
  for (slong I = 0; I < System->inequalities.rows; I++)
    Set->add_constraint(form(System->inequalities, I) >= 0);
  return Set;
}

void dispose(void *State) { delete static_cast<ppl::C_Polyhedron *>(State); }

template <typename Step> long countLevels(void *State, Step Eliminate) {
  auto &Set = *static_cast<ppl::C_Polyhedron *>(State);
  long Rows = 0;
  for (ppl::dimension_type Left = Set.space_dimension(); Left > 0 && !Set.is_empty(); Left--) {
    const ppl::Constraint_System &Minimal = Set.minimized_constraints();
    Rows += std::distance(Minimal.begin(), Minimal.end());
    if (Left > 1)
      Eliminate(Set, Left - 1);
  }
  return Rows;
}

// PPL's projection: it drops a coordinate of the generators and takes their hull anew.
long runByRemoval(void *State) {
  return countLevels(State, [](ppl::C_Polyhedron &Set, ppl::dimension_type Last) {
    Set.remove_higher_space_dimensions(Last);
  });
}

// Adding the variable's axis as a line lets PPL update its double description by one step.
long runByLines(void *State) {
  return countLevels(State, [](ppl::C_Polyhedron &Set, ppl::dimension_type Last) {
    Set.unconstrain(ppl::Variable(Last));
  });
}

} // namespace

const contender ppl_by_removal = {"PPL remove", prepare, runByRemoval, dispose};
const contender ppl_by_lines = {"PPL lines", prepare, runByLines, dispose};
