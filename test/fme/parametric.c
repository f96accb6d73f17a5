/* Parametric LP: the paper's example, and the simplex at sampled parameters. */
#include "support.h"

#include <flint/fmpz_vec.h>
#include <fme/plp.h>

static void assert_piece(const fme_plp_piece *piece, const char *value, const char *region) {
  fme_system view = {3, {.columns = 4}, piece->value};
  assert_system(&view, 3, value);
  assert_system(&piece->region, 2, region);
}

/* The paper omits 2 t1 - t2 <= 9 from the domain, and misprints a sign of the middle region. */
static void example_of_section_6(void **state) {
  fme_system system;
  fme_plp plp;
  fme_system_init(&system, 0);
  fme_plp_init(&plp);
  parse_system(&system, 4, "9 -1 -3 -2 1; 8 -2 -1 1 -2; 4 -1 0 1 1; 0 1 0 0 0; 0 0 1 0 0");
  assert_ok(fme_plp_solve(&plp, &system, 2, (fmpz[]){1, 0, -2, -1, 0, 0}, FME_MINIMIZE, *state));
  assert_int_equal(plp.result, FME_OPTIMAL);
  assert_system(&plp.domain, 2, "4 1 1; 8 1 -2; 9 -2 1");
  assert_int_equal(plp.piece_count, 3);
  assert_piece(&plp.pieces[0], "3 -29 -3 -6", "4 1 1; 5 -3 0; -5 0 -12");
  assert_piece(&plp.pieces[1], "1 -8 -1 2", "4 1 1; 8 1 -2; 10 -5 4; 5 0 12");
  assert_piece(&plp.pieces[2], "1 -18 4 -2", "-10 5 -4; -5 3 0; 9 -2 1");
  fme_plp_clear(&plp);
  fme_system_clear(&system);
}

typedef struct {
  fme_system system;
  slong n, parameters;
  fme_sense sense;
  fmpz objective[MOST_VARIABLES + 2];
  fme_plp plp;
  fmpz theta[MOST_VARIABLES + 1]; /* d, then d times each parameter */
} problem;

static void evaluate(fmpq_t value, const fmpz *function, const fmpz *point, slong length) {
  _fmpz_vec_dot(fmpq_numref(value), function + 1, point, length);
  fmpz_mul(fmpq_denref(value), function, point);
  fmpq_canonicalise(value);
}

static fme_lp_result solve_at_theta(fmpq_t best, const problem *p, fme_ctx *ctx) {
  fme_simplex *simplex = fme_simplex_new(p->system.variables, ctx);
  fmpz *row = _fmpz_vec_init(p->system.variables + 1);
  fme_lp_result result;
  assert_ok(fme_simplex_add_system(simplex, &p->system));
  for (slong k = 1; k <= p->parameters; k++) {
    _fmpz_vec_zero(row, p->system.variables + 1);
    fmpz_neg(row, p->theta + k);
    fmpz_set(row + p->n + k, p->theta);
    assert_ok(fme_simplex_add_equation(simplex, row));
  }
  _fmpz_vec_scalar_mul_si(row, p->objective + 1, p->system.variables + 1, p->sense);
  assert_ok(fme_simplex_minimum(&result, best, simplex, row));
  fmpq_div_fmpz(best, best, (fmpz[]){p->sense * p->objective[0]});
  _fmpz_vec_clear(row, p->system.variables + 1);
  fme_simplex_free(simplex);
  return result;
}

/* The cell's point is feasible and attains the optimum, and so does its piece's value. */
static void assert_optimal(const problem *p, const fme_plp_cell *cell, const fmpq_t best) {
  slong length = p->system.variables + 1;
  fmpz *point = _fmpz_vec_init(length);
  fmpq_t value;
  fmpq_init(value);
  point[0] = 1;
  for (slong k = 1; k < length; k++) {
    if (k <= p->n)
      evaluate(value, fme_matrix_row(&cell->point, k - 1), p->theta, p->parameters + 1);
    else
      fmpq_set_fmpz_frac(value, p->theta + k - p->n, p->theta);
    fmpz_mul(point + k, point, fmpq_numref(value));
    _fmpz_vec_scalar_mul_fmpz(point, point, k, fmpq_denref(value));
  }
  assert_true(contains_point(&p->system, point));
  evaluate(value, p->objective, point, length);
  assert_true(fmpq_equal(value, best));
  assert_true(contains_point(&p->plp.pieces[cell->piece].region, p->theta));
  fmpq_clear(value);
  _fmpz_vec_clear(point, length);
}

static fme_lp_result check_theta(const problem *p, fme_ctx *ctx) {
  fmpq_t best, value;
  fmpq_init(best);
  fmpq_init(value);
  fme_lp_result expected = solve_at_theta(best, p, ctx);
  assert_int_equal(contains_point(&p->plp.domain, p->theta) ? p->plp.result : FME_INFEASIBLE,
                   expected);
  slong cells = 0;
  for (slong k = 0; k < p->plp.cell_count; k++)
    if (contains_point(&p->plp.cells[k].region, p->theta)) {
      assert_optimal(p, &p->plp.cells[k], best);
      cells++;
    }
  assert_int_equal(cells > 0, expected == FME_OPTIMAL);
  for (slong k = 0; k < p->plp.piece_count; k++) {
    evaluate(value, p->plp.pieces[k].value.entries, p->theta, p->parameters + 1);
    assert_int_equal(contains_point(&p->plp.pieces[k].region, p->theta),
                     expected == FME_OPTIMAL && fmpq_equal(value, best));
  }
  fmpq_clear(best);
  fmpq_clear(value);
  return expected;
}

/* Random parameters would miss a flat domain, so each minimal region gives a point too. */
static void check_region(problem *p, const fme_system *region, fme_ctx *ctx) {
  fme_system minimal;
  fme_system_init(&minimal, 0);
  assert_ok(fme_minimize(&minimal, region, ctx));
  assert_same_system(region, &minimal);
  fme_system_clear(&minimal);
  fme_simplex *simplex = fme_simplex_new(p->parameters, ctx);
  assert_ok(fme_simplex_add_system(simplex, region));
  assert_ok(fme_simplex_sample(p->theta, simplex));
  fme_simplex_free(simplex);
  assert_int_equal(check_theta(p, ctx), FME_OPTIMAL);
}

/* Elimination and pivoting find the same domain and pieces. Keeps the result of one of them. */
static void solve_both_ways(problem *p, bool pivoting, fme_ctx *ctx) {
  fme_plp other;
  fme_plp_init(&other);
  for (int side = 0; side < 2; side++) {
    fme_ctx_set_method(ctx, side ? FME_METHOD_HULL : FME_METHOD_BALAS);
    assert_ok(fme_plp_solve(side == pivoting ? &p->plp : &other, &p->system, p->parameters,
                            p->objective, p->sense, ctx));
  }
  fme_ctx_set_method(ctx, FME_METHOD_AUTO);
  assert_int_equal(p->plp.result, other.result);
  assert_same_system(&p->plp.domain, &other.domain);
  assert_int_equal(p->plp.piece_count, other.piece_count);
  for (slong k = 0; k < other.piece_count; k++) {
    slong same = 0;
    for (slong j = 0; j < other.piece_count; j++)
      same += fme_system_equal(&p->plp.pieces[j].region, &other.pieces[k].region);
    assert_int_equal(same, 1);
  }
  fme_plp_clear(&other);
}

/* Cells are sorted by piece, have the domain's dimension, and meet only in lower ones. */
static void check_cells(const problem *p, fme_ctx *ctx) {
  const fme_plp_cell *cells = p->plp.cells;
  fme_system both = {0};
  for (slong k = 0; k < FLINT_MIN(p->plp.cell_count, 8); k++) {
    assert_int_equal(cells[k].region.equations.rows, p->plp.domain.equations.rows);
    for (slong j = 0; j < k; j++) {
      assert_true(cells[j].piece <= cells[k].piece);
      assert_ok(fme_system_set(&both, &cells[j].region));
      for (slong i = 0; i < cells[k].region.inequalities.rows; i++)
        fme_matrix_append(&both.inequalities, fme_matrix_row(&cells[k].region.inequalities, i));
      assert_ok(fme_minimize(&both, &both, ctx));
      assert_true(fme_system_is_contradiction(&both) ||
                  both.equations.rows > p->plp.domain.equations.rows);
    }
  }
  fme_system_clear(&both);
}

static void agrees_with_the_simplex(void **state) {
  rng random = {1};
  problem p = {.sense = FME_MINIMIZE};
  int seen[3] = {0};
  fme_plp_init(&p.plp);
  for (int k = case_count(2400); k > 0; k--) {
    (k % 7 ? random_system : tricky_system)(&p.system, &random);
    p.parameters = random_between(&random, 0, FLINT_MIN(p.system.variables, 3));
    p.n = p.system.variables - p.parameters;
    p.sense = k % 2 ? FME_MINIMIZE : FME_MAXIMIZE;
    random_row(p.objective, p.system.variables + 2, k % 3 ? 1 : 12, &random);
    p.objective[0] = random_between(&random, 1, 3);
    solve_both_ways(&p, k % 4 < 2, *state);
    for (int sample = 0; sample < 6; sample++) {
      random_row(p.theta, p.parameters + 1, 4, &random);
      p.theta[0] = random_between(&random, 1, 5);
      seen[check_theta(&p, *state)]++;
    }
    for (slong piece = 0; piece < p.plp.piece_count; piece++)
      check_region(&p, &p.plp.pieces[piece].region, *state);
    check_cells(&p, *state);
  }
  assert_true(seen[FME_OPTIMAL] > 500 && seen[FME_UNBOUNDED] > 500 && seen[FME_INFEASIBLE] > 500);
  fme_plp_clear(&p.plp);
  fme_system_clear(&p.system);
  _fmpz_vec_zero(p.theta, MOST_VARIABLES + 1);
}

int main(void) {
  const struct CMUnitTest tests[] = {context_test(example_of_section_6),
                                     context_test(agrees_with_the_simplex)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
