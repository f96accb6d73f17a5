// PPL. The variables are reversed, so that the one to remove is always the last.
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

// The first entry of each point is 1.
ppl::C_Polyhedron *pointSet(const fme_matrix &Points) {
  ppl::Generator_System All;
  for (slong I = 0; I < Points.rows; I++)
    All.insert(ppl::Generator::point(form(Points, I) - 1));
  return new ppl::C_Polyhedron(All);
}

const bench_case *Current;

void *prepare(const bench_case *Case) {
  const fme_system *System = &Case->system;
  Current = Case;
  if (has_points(Case))
    return pointSet(System->inequalities);
  auto *Set = new ppl::C_Polyhedron(System->variables);
  for (slong I = 0; I < System->equations.rows; I++)
    Set->add_constraint(form(System->equations, I) == 0);
  for (slong I = 0; I < System->inequalities.rows; I++)
    Set->add_constraint(form(System->inequalities, I) >= 0);
  return Set;
}

void dispose(void *State) { delete static_cast<ppl::C_Polyhedron *>(State); }

template <typename Rows> long count(const Rows &All) {
  return std::distance(All.begin(), All.end());
}

template <typename Step> long countLevels(void *State, Step Eliminate) {
  auto &Set = *static_cast<ppl::C_Polyhedron *>(State);
  long Rows = 0;
  for (ppl::dimension_type Left = Set.space_dimension(); Left > 0 && !Set.is_empty(); Left--) {
    Rows += count(Set.minimized_constraints());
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

long optimize(const ppl::C_Polyhedron &Set, bool BothWays) {
  ppl::MIP_Problem Program(Set.space_dimension(), Set.constraints(), ppl::Variable(0),
                           ppl::MINIMIZATION);
  long Optima = Program.solve() == ppl::OPTIMIZED_MIP_PROBLEM;
  if (!BothWays)
    return Optima;
  Program.set_optimization_mode(ppl::MAXIMIZATION);
  return Optima + (Program.solve() == ppl::OPTIMIZED_MIP_PROBLEM);
}

long runTask(void *State) {
  auto &Set = *static_cast<ppl::C_Polyhedron *>(State);
  if (Current->task == OPTIMUM || is_range(Current))
    return optimize(Set, is_range(Current));
  if (Current->task == VERTICES || Current->task == MINIMAL_POINTS)
    return count(Set.minimized_generators());
  if (Current->task == PROJECTION || Current->task == PIECES)
    Set.remove_higher_space_dimensions(Current->kept);
  return count(Set.minimized_constraints());
}

} // namespace

const contender ppl_task = {"PPL", prepare, runTask, dispose};
const contender ppl_by_removal = {"PPL remove", prepare, runByRemoval, dispose};
const contender ppl_by_lines = {"PPL lines", prepare, runByLines, dispose};
