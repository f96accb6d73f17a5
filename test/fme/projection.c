/* Known answers, budgets and the contracts of the interface. */
#include "support.h"

#include "fme/base/context.h"

#include <fme/certificate.h>
#include <fme/generators.h>
#include <fme/plp.h>

static void assert_projection(fme_ctx *ctx, slong variables, const char *input, slong gone,
                              const char *expected) {
  const slong first[] = {1, 2, 3, 4};
  fme_system system;
  fme_system_init(&system, 0);
  for (fme_method method = FME_METHOD_AUTO; method <= FME_METHOD_HULL; method++) {
    if (method == FME_METHOD_KOHLER || method == FME_METHOD_NAIVE)
      continue;
    fme_ctx_set_method(ctx, method);
    parse_system(&system, variables, input);
    assert_ok(fme_project(&system, &system, first, gone, ctx));
    assert_system(&system, variables - gone, expected);
  }
  fme_system_clear(&system);
}

/* Its last bound combines four rows, so Kohler's check would lose it after a minimal level. */
static void pyramid_keeps_its_apex(void **state) {
  assert_projection(*state, 3, "1 1 1 -1; 1 1 -1 -1; 1 -1 1 -1; 1 -1 -1 -1", 2, "1 -1");
}

static void parallel_equations_contradict(void **state) {
  assert_projection(*state, 2, "= 0 1 1; = -1 1 1", 1, "-1 0");
  assert_projection(*state, 0, "= 1", 0, "-1");
}

static void half_infinite_strip(void **state) {
  const char *strip = "0 1 -1; 1 -1 1; 0 1 1";
  assert_projection(*state, 2, strip, 1, "1 2");
  assert_projection(*state, 2, "0 1 -1; 1 -1 1", 1, "");
}

static void sum_of_two_squares(void **state) {
  assert_projection(*state, 4,
                    "1 1 0 0 0; 1 -1 0 0 0; 1 0 1 0 0; 1 0 -1 0 0;"
                    "2 -1 0 1 0; 2 1 0 -1 0; 3 0 -1 0 1; 3 0 1 0 -1",
                    2, "3 1 0; 3 -1 0; 4 0 1; 4 0 -1");
}

static void hidden_equations_are_found(void **state) {
  assert_projection(*state, 3, "0 1 -1 0; -4 0 2 1; 4 -1 -1 -1; 0 0 1 0; 0 0 0 1", 0,
                    "= -4 2 0 1; = -4 0 2 1; 0 0 0 1; 4 0 0 -1");
}

static void products_pass_128_bits(void **state) {
  assert_projection(*state, 2,
                    "1 18446744073709551617 -18446744073709551619;"
                    "0 -18446744073709551615 -1",
                    1, "18446744073709551615 -340282366920938463518714839652896866302");
}

/* The cube with one corner cut off; it has 2^n vertices, give or take. */
static void clipped_cube(fme_system *system, slong variables) {
  fme_system_reset(system, variables);
  for (slong k = 0; k <= 2 * variables; k++) {
    fmpz *row = fme_matrix_push(&system->inequalities);
    row[0] = k == 0 ? variables - 1 : 1;
    for (slong column = 1; column <= variables; column++)
      row[column] = k == 0 ? -1 : (k == 2 * column) - (k == 2 * column - 1);
  }
}

static void auto_gives_way_to_the_simplex(void **state) {
  enum { VARIABLES = 50 };
  fme_system system, *levels = new_levels(VARIABLES);
  fme_system_init(&system, 0);
  clipped_cube(&system, VARIABLES);
  fme_ctx_set_work_limit(*state, 2000000);
  assert_ok(fme_levels(levels, &system, *state));
  for (slong k = 0; k < VARIABLES; k++)
    assert_int_equal(levels[k].inequalities.rows, 2 * (VARIABLES - k) + (k == 0));
  fme_ctx_set_method(*state, FME_METHOD_BALAS);
  assert_int_equal(fme_levels(levels, &system, *state), FME_WORK_LIMIT);
  fme_ctx_set_work_limit(*state, 0);
  fme_ctx_set_memory_limit(*state, 1 << 20);
  assert_int_equal(fme_levels(levels, &system, *state), FME_MEMORY_LIMIT);
  free_levels(levels, VARIABLES);
  fme_system_clear(&system);
}

static void independent_variables_are_split(void **state) {
  fme_system system;
  fme_system_init(&system, 0);
  clipped_cube(&system, 50);
  for (slong column = 3; column <= 50; column++)
    system.inequalities.entries[column] = 0;
  fme_ctx_set_method(*state, FME_METHOD_BALAS);
  fme_ctx_set_work_limit(*state, 200000);
  assert_ok(fme_minimize(&system, &system, *state));
  assert_int_equal(system.inequalities.rows, 100);
  fme_system_clear(&system);
}

/* The last variable has only lower bounds, so eliminating it first leaves nothing. Eliminating the
 * others first would make thousands of rows. */
static void projection_chooses_its_order(void **state) {
  rng random = {1};
  fme_system system;
  fme_system_init(&system, 9);
  for (int k = 0; k < 24; k++) {
    fmpz *row = fme_matrix_push(&system.inequalities);
    random_row(row, 10, 3, &random);
    row[4] = 1 + k % 3;
  }
  fme_ctx_set_method(*state, FME_METHOD_LP);
  fme_ctx_set_work_limit(*state, 3000000);
  assert_ok(fme_project(&system, &system, (slong[]){1, 2, 3, 4}, 4, *state));
  assert_system(&system, 5, "");
  fme_system_clear(&system);
}

static void rough_methods_give_the_same_set(void **state) {
  rng random = {2};
  fme_system system, exact, rough;
  fme_system_init(&system, 0);
  fme_system_init(&exact, 0);
  fme_system_init(&rough, 0);
  slong rows[FME_METHOD_NAIVE + 1] = {0};
  for (int k = case_count(1000); k > 0; k--) {
    random_system(&system, &random);
    slong gone = FLINT_MIN(system.variables, 2);
    assert_ok(fme_project(&exact, &system, (slong[]){1, 2}, gone, *state));
    rows[FME_METHOD_AUTO] += exact.inequalities.rows;
    for (fme_method method = FME_METHOD_KOHLER; method <= FME_METHOD_NAIVE; method++) {
      fme_ctx_set_method(*state, method);
      assert_ok(fme_project(&rough, &system, (slong[]){1, 2}, gone, *state));
      rows[method] += rough.inequalities.rows;
      fme_ctx_set_method(*state, FME_METHOD_AUTO);
      assert_ok(fme_minimize(&rough, &rough, *state));
      assert_same_system(&rough, &exact);
    }
  }
  assert_true(rows[FME_METHOD_AUTO] < rows[FME_METHOD_KOHLER]);
  assert_true(rows[FME_METHOD_KOHLER] < rows[FME_METHOD_NAIVE]);
  fme_system_clear(&system);
  fme_system_clear(&exact);
  fme_system_clear(&rough);
}

static void bounds_of_a_triangle(void **state) {
  fme_system system;
  fme_system_init(&system, 0);
  parse_system(&system, 3, "0 1 0 0; 0 -1 1 0; -1 0 -1 1");
  assert_ok(fme_projected_representation(&system, &system, *state));
  assert_system(&system, 3, "0 1 0 0; 0 -1 1 0; 0 0 1 0; -1 0 -1 1; -1 0 0 1");
  assert_ok(fme_system_permute(&system, &system, (slong[]){2, 1, 3}));
  assert_ok(fme_projected_representation(&system, &system, *state));
  assert_system(&system, 3, "0 1 -1 0; -1 -1 0 1; 0 0 1 0; -1 0 -1 1; -1 0 0 1");
  fme_system_clear(&system);
}

static void bad_arguments_are_refused(void **state) {
  fme_system system;
  fme_system_init(&system, 2);
  assert_int_equal(fme_project(&system, &system, (slong[]){0}, 1, *state), FME_BAD_INPUT);
  assert_int_equal(fme_project(&system, &system, (slong[]){3}, 1, *state), FME_BAD_INPUT);
  assert_int_equal(fme_eliminate(&system, &system, (slong[]){1, 1}, 2, *state), FME_BAD_INPUT);
  assert_int_equal(fme_project(&system, &system, NULL, -1, *state), FME_BAD_INPUT);
  assert_int_equal(fme_system_permute(&system, &system, (slong[]){2, 2}), FME_BAD_INPUT);
  fme_matrix_reset(&system.equations, 2);
  assert_int_equal(fme_minimize(&system, &system, *state), FME_BAD_INPUT);
  assert_null(fme_simplex_new(-1, *state));
  fme_system_clear(&system);
}

static void words_go_in_and_out(void **state) {
  const int64_t row[] = {INT64_MIN, INT64_MAX, -3};
  int64_t back[3], least;
  fme_lp_result result;
  fme_matrix matrix;
  fme_matrix_init(&matrix, 3);
  assert_ok(fme_matrix_append_si(&matrix, row));
  assert_ok(fme_matrix_get_row_si(back, &matrix, 0));
  assert_memory_equal(back, row, sizeof row);
  fmpz_sub_ui(matrix.entries, matrix.entries, 1);
  assert_int_equal(fme_matrix_get_row_si(back, &matrix, 0), FME_OVERFLOW);
  fme_matrix_clear(&matrix);

  fme_simplex *simplex = fme_simplex_new(1, *state);
  assert_ok(fme_simplex_add_inequality_si(simplex, (int64_t[]){INT64_MAX, 2}));
  assert_int_equal(fme_simplex_minimum_ceil_si(&result, &least, simplex, (int64_t[]){0, 3}),
                   FME_OVERFLOW);
  assert_ok(fme_simplex_minimum_ceil_si(&result, &least, simplex, (int64_t[]){0, 1}));
  assert_true(result == FME_OPTIMAL && least == -(INT64_MAX / 2));
  assert_int_equal(fme_simplex_rollback(simplex, 2), FME_BAD_INPUT);
  fme_simplex_free(simplex);
}

/* Dantzig's rule alone visits all 2^n vertices of Klee and Minty's cube. */
static void simplex_crosses_a_squashed_cube(void **state) {
  enum { VARIABLES = 24 };
  fme_simplex *simplex = fme_simplex_new(VARIABLES, *state);
  int64_t objective[VARIABLES + 1] = {0}, power = 1, least;
  fme_lp_result result;
  for (int k = 1; k <= VARIABLES; k++) {
    int64_t row[VARIABLES + 1] = {0};
    row[k] = 1;
    assert_ok(fme_simplex_add_inequality_si(simplex, row));
    row[0] = power *= 5;
    for (int j = 1; j <= k; j++)
      row[j] = j == k ? -1 : -(INT64_C(2) << (k - j));
    assert_ok(fme_simplex_add_inequality_si(simplex, row));
    objective[k] = -(INT64_C(1) << (VARIABLES - k));
  }
  fme_ctx_set_work_limit(*state, 5000000);
  assert_ok(fme_simplex_minimum_ceil_si(&result, &least, simplex, objective));
  assert_true(result == FME_OPTIMAL && least == -power);
  fme_simplex_free(simplex);
}

/* Every row passes through the origin, so no pivot ever moves the sample point. */
static void simplex_ends_on_a_degenerate_vertex(void **state) {
  enum { VARIABLES = 30 };
  rng random = {4};
  fme_simplex *simplex = fme_simplex_new(VARIABLES, *state);
  fmpz row[VARIABLES + 1] = {0}, sum[VARIABLES + 1] = {0};
  for (int k = 0; k < 8 * VARIABLES; k++) {
    random_row(row + 1, VARIABLES, 1, &random);
    row[1] = 1;
    assert_ok(fme_simplex_add_inequality(simplex, row));
    for (int column = 1; column <= VARIABLES; column++)
      sum[column] += k % 8 == 7 ? row[column] : 0;
  }
  bool implied;
  fme_ctx_set_work_limit(*state, 2000000000);
  assert_ok(fme_simplex_implies(&implied, simplex, sum, false));
  assert_true(implied);
  fme_simplex_free(simplex);
}

static fme_status run_everything(const fme_system *system, fme_ctx *ctx) {
  const fmpz objective[MOST_VARIABLES + 2] = {1, 0, 2, 3};
  fme_system *levels = new_levels(MOST_VARIABLES);
  fme_generators generators;
  fme_certificate certificate;
  fme_plp plp;
  fme_generators_init(&generators);
  fme_certificate_init(&certificate);
  fme_plp_init(&plp);
  fme_status status = fme_levels(levels, system, ctx);
  status = status ? status : fme_double_description(&generators, system, ctx);
  status = status ? status : fme_certify(&certificate, system, NULL, 0, ctx);
  status = status
               ? status
               : fme_plp_solve(&plp, system, system->variables / 2, objective, FME_MINIMIZE, ctx);
  free_levels(levels, MOST_VARIABLES);
  fme_generators_clear(&generators);
  fme_certificate_clear(&certificate);
  fme_plp_clear(&plp);
  assert_int_equal(ctx->bytes, 0);
  return status;
}

/* Wherever a budget ends, the call says so and gives back all its memory. */
static void budgets_stop_cleanly(void **state) {
  fme_ctx *ctx = *state;
  rng random = {3};
  fme_system system;
  fme_system_init(&system, 0);
  for (int k = case_count(300); k > 0; k--) {
    random_system(&system, &random);
    fme_ctx_set_method(ctx, k % 4 == 3 ? FME_METHOD_HULL : k % 4);
    uint64_t before = fme_ctx_work(ctx);
    assert_ok(run_everything(&system, ctx));
    slong work = (slong)(fme_ctx_work(ctx) - before);
    fme_ctx_set_work_limit(ctx, work + 1);
    assert_ok(run_everything(&system, ctx));
    assert_int_equal(fme_ctx_work(ctx) - before, 2 * work);
    fme_ctx_set_work_limit(ctx, random_between(&random, 1, 1 + work / 2));
    assert_true(run_everything(&system, ctx) == FME_WORK_LIMIT || work < 100);
    fme_ctx_set_work_limit(ctx, 0);
    fme_ctx_set_memory_limit(ctx, random_between(&random, 1, 30000));
    fme_status status = run_everything(&system, ctx);
    assert_true(status == FME_OK || status == FME_MEMORY_LIMIT);
    fme_ctx_set_memory_limit(ctx, 0);
  }
  fme_system_clear(&system);
}

int main(void) {
  const struct CMUnitTest tests[] = {context_test(pyramid_keeps_its_apex),
                                     context_test(parallel_equations_contradict),
                                     context_test(half_infinite_strip),
                                     context_test(sum_of_two_squares),
                                     context_test(hidden_equations_are_found),
                                     context_test(products_pass_128_bits),
                                     context_test(auto_gives_way_to_the_simplex),
                                     context_test(independent_variables_are_split),
                                     context_test(projection_chooses_its_order),
                                     context_test(rough_methods_give_the_same_set),
                                     context_test(bounds_of_a_triangle),
                                     context_test(bad_arguments_are_refused),
                                     context_test(words_go_in_and_out),
                                     context_test(simplex_crosses_a_squashed_cube),
                                     context_test(simplex_ends_on_a_degenerate_vertex),
                                     context_test(budgets_stop_cleanly)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
