// Every exact method gives PPL's polyhedron, with as few rows, on seeded random systems.
#include <ppl.hh>

#include <fme/generators.h>

#include <flint/fmpz_vec.h>

#include "support.h"

#include <set>
#include <sstream>
#include <vector>

namespace ppl = Parma_Polyhedra_Library;

namespace {

// The first `Skipped` of PPL's variables are not in the row.
ppl::Linear_Expression linearPart(const fmpz *Row, slong Variables, slong Skipped = 0) {
  ppl::Linear_Expression Sum;
  mpz_class Coefficient;
  for (slong K = 1; K <= Variables; K++) {
    fmpz_get_mpz(Coefficient.get_mpz_t(), Row + K);
    ppl::add_mul_assign(Sum, Coefficient, ppl::Variable(Skipped + K - 1));
  }
  return Sum;
}

mpz_class constantPart(const fmpz *Row) {
  mpz_class Constant;
  fmpz_get_mpz(Constant.get_mpz_t(), Row);
  return Constant;
}

ppl::Linear_Expression form(const fme_matrix &Rows, slong Index, slong Skipped = 0) {
  const fmpz *Row = fme_matrix_row(&Rows, Index);
  return linearPart(Row, Rows.columns - 1, Skipped) + constantPart(Row);
}

ppl::C_Polyhedron polyhedron(const fme_system &System, slong Skipped = 0) {
  ppl::C_Polyhedron Result(Skipped + System.variables);
  for (slong I = 0; I < System.equations.rows; I++)
    Result.add_constraint(form(System.equations, I, Skipped) == 0);
  for (slong I = 0; I < System.inequalities.rows; I++)
    Result.add_constraint(form(System.inequalities, I, Skipped) >= 0);
  return Result;
}

std::string text(const ppl::Constraint &Row) {
  std::ostringstream Out;
  ppl::IO_Operators::operator<<(Out, Row);
  return Out.str();
}

void assertMinimalFormOf(const fme_system &System, slong Skipped,
                         const ppl::C_Polyhedron &Expected) {
  assert_int_equal(Skipped + System.variables, Expected.space_dimension());
  assert_int_equal(fme_system_is_contradiction(&System), Expected.is_empty());
  if (Expected.is_empty())
    return;
  // Without equations the facets are unique, and comparing them is much faster than the sets.
  std::set<std::string> Rows;
  for (const ppl::Constraint &Row : Expected.minimized_constraints())
    Rows.insert(text(Row));
  for (slong I = 0; I < System.inequalities.rows && System.equations.rows == 0; I++)
    assert_true(Rows.erase(text(form(System.inequalities, I, Skipped) >= 0)));
  if (System.equations.rows > 0)
    assert_true(polyhedron(System, Skipped) == Expected);
  // PPL keeps the row 1 >= 0 in disguise where there are equations; it cuts nothing off their hull.
  ppl::C_Polyhedron Hull(Expected.space_dimension());
  slong Equations = 0, Inequalities = 0;
  for (const ppl::Constraint &Row : Expected.minimized_constraints())
    if (Row.is_equality()) {
      Hull.add_constraint(Row);
      Equations++;
    }
  for (const ppl::Constraint &Row : Expected.minimized_constraints())
    Inequalities += !Hull.relation_with(Row).implies(ppl::Poly_Con_Relation::is_included());
  assert_int_equal(System.equations.rows, Equations);
  assert_int_equal(System.inequalities.rows, Inequalities);
}

const fme_method ExactMethods[] = {FME_METHOD_AUTO, FME_METHOD_BALAS, FME_METHOD_LP,
                                   FME_METHOD_HULL};

void assertSameGenerators(const fme_system &System, fme_ctx *Ctx) {
  fme_generators Ours;
  fme_generators_init(&Ours);
  assert_ok(fme_double_description(&Ours, &System, Ctx));
  ppl::C_Polyhedron Expected = polyhedron(System);
  slong Count = 0;
  for (const fme_matrix *Rows : {&Ours.vertices, &Ours.rays, &Ours.lines})
    for (slong I = 0; I < Rows->rows; I++, Count++) {
      const fmpz *Row = fme_matrix_row(Rows, I);
      ppl::Linear_Expression Place = linearPart(Row, System.variables);
      ppl::Generator One = Rows == &Ours.vertices ? ppl::point(Place, constantPart(Row))
                           : Rows == &Ours.rays   ? ppl::ray(Place)
                                                  : ppl::line(Place);
      assert_true(Expected.relation_with(One) == ppl::Poly_Gen_Relation::subsumes());
    }
  const ppl::Generator_System &Theirs = Expected.minimized_generators();
  assert_int_equal(Count, std::distance(Theirs.begin(), Theirs.end()));
  fme_generators_clear(&Ours);
}

// The simplex is slow on large dense systems, so `Methods` says how many of the methods to try.
void assertLevelsAgree(const fme_system &System, int Methods, fme_ctx *Ctx) {
  slong Count = System.variables;
  fme_system *Levels = new_levels(Count), *Others = new_levels(Count);
  for (int M = 0; M < Methods; M++) {
    fme_ctx_set_method(Ctx, ExactMethods[M]);
    assert_ok(fme_levels(M == 0 ? Levels : Others, &System, Ctx));
    for (slong K = 0; K < Count && M > 0; K++)
      assert_same_system(&Others[K], &Levels[K]);
  }
  ppl::C_Polyhedron Expected = polyhedron(System);
  for (slong K = 0; K < Count; K++) {
    assertMinimalFormOf(Levels[K], K, Expected);
    Expected.unconstrain(ppl::Variable(K));
  }
  assertSameGenerators(System, Ctx);
  free_levels(Levels, Count);
  free_levels(Others, Count);
}

void levelsAgree(void **State) {
  rng Random = {1};
  fme_system System;
  fme_system_init(&System, 0);
  for (int Case = case_count(1500); Case > 0; Case--) {
    random_system(&System, &Random);
    assertLevelsAgree(System, 3, static_cast<fme_ctx *>(*State));
  }
  fme_system_clear(&System);
}

// These run on minors of every size. An even factor makes divisors hard, and a row that is the sum
// of two others, or a column of zeros, makes the cone degenerate or gives it a line.
void denseLevelsAgree(void **State) {
  const slong Sizes[] = {1, 2, 4, 7, 9, 12, 17, 23, 31, 40, 62, 64, 150};
  rng Random = {4};
  fme_system System;
  fme_system_init(&System, 0);
  for (int Case = case_count(130); Case > 0; Case--) {
    slong Bits = Sizes[Case % 13], Variables = random_between(&Random, 2, Bits < 10 ? 7 : 5);
    slong Twos = random_between(&Random, -20, 12), Blank = random_between(&Random, -20, Variables);
    fme_system_reset(&System, Variables);
    for (slong K = Variables + random_between(&Random, 3, 10); K > 0; K--) {
      fmpz *Row = fme_matrix_push(&System.inequalities);
      random_big_row(Row, Variables + 1, Bits, &Random);
      if (Case % 5 > 0)
        fmpz_abs(Row, Row);
      fmpz_mul_2exp(Row + 1, Row + 1, std::max<slong>(Twos, 0));
      if (Blank > 0)
        fmpz_zero(Row + Blank);
      if (System.inequalities.rows > 2 && random_between(&Random, 0, 15) == 0)
        _fmpz_vec_add(Row, System.inequalities.entries, Row - Variables - 1, Variables + 1);
    }
    assertLevelsAgree(System, Variables < 5 ? 3 : 2, static_cast<fme_ctx *>(*State));
  }
  fme_system_clear(&System);
}

// Boxes with sparse cuts, on which `auto` changes between the test cone and the simplex.
void sparseLevelsAgree(void **State) {
  rng Random = {5};
  fme_system System;
  fme_system_init(&System, 0);
  for (int Case = case_count(12); Case > 0; Case--) {
    slong Variables = random_between(&Random, 7, 9);
    fme_system_reset(&System, Variables);
    for (slong K = 0; K < 3 * Variables; K++) {
      fmpz *Row = fme_matrix_push(&System.inequalities);
      Row[0] = random_between(&Random, K < 2 * Variables ? 1 : -1, 4);
      for (int Term = 0; Term < 3 && K >= 2 * Variables; Term++)
        Row[random_between(&Random, 1, Variables)] = random_between(&Random, -2, 2);
      if (K < 2 * Variables)
        Row[1 + K / 2] = K % 2 ? 1 : -1;
    }
    assertLevelsAgree(System, 3, static_cast<fme_ctx *>(*State));
  }
  fme_system_clear(&System);
}

void projectionsAgree(void **State) {
  auto *Ctx = static_cast<fme_ctx *>(*State);
  rng Random = {2};
  fme_system System, Result;
  fme_system_init(&System, 0);
  fme_system_init(&Result, 0);
  for (int Case = case_count(600); Case > 0; Case--) {
    random_system(&System, &Random);
    std::vector<slong> Gone;
    ppl::Variables_Set GoneSet;
    for (slong K = System.variables; K > 0; K--)
      if (random_between(&Random, 0, 1)) {
        Gone.push_back(K);
        GoneSet.insert(K - 1);
      }
    ppl::C_Polyhedron Projected = polyhedron(System), Freed = Projected;
    Projected.remove_space_dimensions(GoneSet);
    Freed.unconstrain(GoneSet);
    for (fme_method Method : ExactMethods) {
      fme_ctx_set_method(Ctx, Method);
      assert_ok(fme_project(&Result, &System, Gone.data(), Gone.size(), Ctx));
      assertMinimalFormOf(Result, 0, Projected);
    }
    assert_ok(fme_eliminate(&System, &System, Gone.data(), Gone.size(), Ctx));
    assertMinimalFormOf(System, 0, Freed);
  }
  fme_system_clear(&System);
  fme_system_clear(&Result);
}

void assertSameMinimum(fme_simplex *Simplex, const fme_system &System, const fme_matrix &Form) {
  ppl::C_Polyhedron Set = polyhedron(System);
  mpz_class Numerator, Denominator;
  bool Attained, Implied;
  bool Bounded = Set.minimize(form(Form, 0), Numerator, Denominator, Attained);
  fme_lp_result Result;
  fmpq_t Value;
  fmpq_init(Value);
  assert_int_equal(fme_simplex_is_empty(Simplex), Set.is_empty());
  assert_ok(fme_simplex_implies(&Implied, Simplex, Form.entries, false));
  assert_int_equal(Implied, Set.is_empty() || (Bounded && Numerator >= 0));
  assert_ok(fme_simplex_implies(&Implied, Simplex, Form.entries, true));
  assert_int_equal(Implied, Set.is_empty() || (Bounded && Numerator > -Denominator));
  assert_ok(fme_simplex_minimum(&Result, Value, Simplex, Form.entries));
  assert_int_equal(Result, Set.is_empty() ? FME_INFEASIBLE : Bounded ? FME_OPTIMAL : FME_UNBOUNDED);
  if (Bounded)
    assert_true(constantPart(fmpq_numref(Value)) * Denominator ==
                constantPart(fmpq_denref(Value)) * Numerator);
  fmpq_clear(Value);
}

// A system that follows a simplex through additions, drops and rollbacks.
class Mirror {
public:
  Mirror(slong Variables, fme_ctx *Ctx) : Simplex(fme_simplex_new(Variables, Ctx)) {
    fme_system_init(&System, Variables);
    fme_matrix_init(&Form, Variables + 1);
    fme_matrix_push(&Form);
  }
  Mirror(const Mirror &) = delete;
  Mirror &operator=(const Mirror &) = delete;
  ~Mirror() {
    fme_simplex_free(Simplex);
    fme_system_clear(&System);
    fme_matrix_clear(&Form);
  }

  void add(const fmpz *Row, bool Equation) {
    assert_ok((Equation ? fme_simplex_add_equation : fme_simplex_add_inequality)(Simplex, Row));
    Stack.push_back({Row, Equation, false});
  }

  void rollBack(rng &Random) {
    Stack.resize(random_between(&Random, 0, Stack.size()));
    assert_ok(fme_simplex_rollback(Simplex, Stack.size()));
  }

  void tryDrop(rng &Random) {
    slong Index = random_between(&Random, -1, static_cast<slong>(Stack.size()) - 1);
    if (Index < 0 || Stack[Index].Equation || Stack[Index].Dropped || fme_simplex_is_empty(Simplex))
      return;
    bool Integer = random_between(&Random, 0, 1), Dropped, Attained;
    Stack[Index].Dropped = true;
    const fmpz *Row = Stack[Index].Row;
    mpz_class Numerator, Denominator;
    bool Bounded = polyhedron(current()).minimize(
        linearPart(Row, System.variables) + constantPart(Row), Numerator, Denominator, Attained);
    assert_ok(fme_simplex_drop_if_redundant(&Dropped, Simplex, Index, Integer));
    assert_int_equal(Dropped, Bounded && (Integer ? Numerator > -Denominator : Numerator >= 0));
    Stack[Index].Dropped = Dropped;
  }

  void check(rng &Random) {
    assert_int_equal(fme_simplex_snapshot(Simplex), Stack.size());
    random_row(Form.entries, Form.columns, 2, &Random);
    assertSameMinimum(Simplex, current(), Form);
    if (fme_simplex_is_empty(Simplex))
      return;
    assert_ok(fme_simplex_sample(Form.entries, Simplex));
    assert_true(fmpz_sgn(Form.entries) > 0 && contains_point(&System, Form.entries));
  }

private:
  const fme_system &current() {
    fme_system_reset(&System, System.variables);
    for (const Entry &E : Stack)
      if (!E.Dropped)
        assert_ok(fme_matrix_append(E.Equation ? &System.equations : &System.inequalities, E.Row));
    return System;
  }

  struct Entry {
    const fmpz *Row;
    bool Equation, Dropped;
  };
  std::vector<Entry> Stack;
  fme_simplex *Simplex;
  fme_system System;
  fme_matrix Form;
};

void simplexAgrees(void **State) {
  rng Random = {3};
  fme_system Source;
  fme_system_init(&Source, 0);
  for (int Case = case_count(600); Case > 0; Case--) {
    random_system(&Source, &Random);
    const fme_matrix &Rows = Source.inequalities;
    Mirror Both(Source.variables, static_cast<fme_ctx *>(*State));
    for (slong Step = 3 * Rows.rows; Step > 0; Step--) {
      slong Action = random_between(&Random, 0, 15);
      if (Action == 0)
        Both.rollBack(Random);
      else if (Action < 5)
        Both.tryDrop(Random);
      else
        Both.add(fme_matrix_row(&Rows, random_between(&Random, 0, Rows.rows - 1)), Action == 5);
      Both.check(Random);
    }
  }
  fme_system_clear(&Source);
}

} // namespace

int main() {
  const CMUnitTest Tests[] = {context_test(levelsAgree), context_test(denseLevelsAgree),
                              context_test(sparseLevelsAgree), context_test(projectionsAgree),
                              context_test(simplexAgrees)};
  return cmocka_run_group_tests(Tests, nullptr, nullptr);
}
