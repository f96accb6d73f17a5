/* Algorithms 1, 4 and 5, and Remark 5. */
#include "support.h"

#include <flint/fmpz_vec.h>
#include <fme/generators.h>

static void assert_rows(const fme_matrix *rows, const char *text) {
  fme_system view = {rows->columns - 1, {.columns = rows->columns}, *rows};
  assert_system(&view, view.variables, text);
}

static void generators_of_a_wedge(void **state) {
  fme_system system;
  fme_generators generators;
  fme_system_init(&system, 0);
  fme_generators_init(&generators);
  parse_system(&system, 4, "0 1 0 0 0; 0 0 1 0 0; -1 2 3 0 0; = -5 0 0 1 -1");
  assert_ok(fme_double_description(&generators, &system, *state));
  assert_rows(&generators.vertices, "2 1 0 0 -10; 3 0 1 0 -15");
  assert_rows(&generators.rays, "0 1 0 0 0; 0 0 1 0 0");
  assert_rows(&generators.lines, "0 0 0 1 1");
  parse_system(&system, 2, "-1 1 0; 0 -1 0");
  assert_ok(fme_double_description(&generators, &system, *state));
  assert_int_equal(generators.vertices.rows + generators.rays.rows + generators.lines.rows, 0);
  fme_system_clear(&system);
  fme_generators_clear(&generators);
}

/* A system of inequalities with the origin inside. */
static void random_solid(fme_system *system, rng *random) {
  slong variables = random_between(random, 2, 4), bound = random_between(random, 1, 9);
  fme_system_reset(system, variables);
  for (slong k = random_between(random, variables - 1, 8); k > 0; k--) {
    fmpz *row = fme_matrix_push(&system->inequalities);
    random_row(row, variables + 1, bound, random);
    row[0] = 1 + FLINT_ABS(row[0]);
  }
}

static void lifted_cone_is_the_fast_one(void **state) {
  rng random = {1};
  fme_system system, lifted, fast;
  fme_system_init(&system, 0);
  fme_system_init(&lifted, 0);
  fme_system_init(&fast, 0);
  int cases = case_count(600), compared = 0;
  for (int k = 0; k < cases; k++) {
    random_solid(&system, &random);
    slong p = random_between(&random, 0, system.variables);
    if (fme_test_cone_lifted(&lifted, &system, p, FME_LIFT_CORRECTED, *state) == FME_BAD_INPUT)
      continue;
    assert_ok(fme_test_cone(&fast, &system, p, *state));
    assert_ok(fme_minimize(&lifted, &lifted, *state));
    assert_ok(fme_minimize(&fast, &fast, *state));
    assert_same_system(&lifted, &fast);
    compared++;
  }
  assert_true(compared > cases * 8 / 10);
  parse_system(&system, 2, "1 1 1; 1 -1 -1; 1 2 2");
  assert_int_equal(fme_test_cone_lifted(&lifted, &system, 0, FME_LIFT_CORRECTED, *state),
                   FME_BAD_INPUT);
  fme_system_clear(&system);
  fme_system_clear(&lifted);
  fme_system_clear(&fast);
}

static bool has_row(const fme_matrix *rows, const fmpz *row) {
  for (slong i = 0; i < rows->rows; i++)
    if (_fmpz_vec_equal(fme_matrix_row(rows, i), row, rows->columns))
      return true;
  return false;
}

/* Of the rows of naive elimination, Algorithm 5 passes exactly those that the zero sets keep. */
static void rank_test_picks_the_facets(void **state) {
  rng random = {2};
  fme_system system, cone, all, facets;
  fme_system *systems[] = {&system, &cone, &all, &facets};
  for (int k = 0; k < 4; k++)
    fme_system_init(systems[k], 0);
  for (int k = case_count(500); k > 0; k--) {
    random_solid(&system, &random);
    slong p = random_between(&random, 0, 2);
    assert_ok(fme_test_cone(&cone, &system, p, *state));
    fme_ctx_set_method(*state, FME_METHOD_NAIVE);
    assert_ok(fme_project(&all, &system, (slong[]){1, 2}, p, *state));
    fme_ctx_set_method(*state, FME_METHOD_BALAS);
    assert_ok(fme_project(&facets, &system, (slong[]){1, 2}, p, *state));
    for (slong i = 0; i < all.inequalities.rows; i++) {
      bool extreme;
      const fmpz *row = fme_matrix_row(&all.inequalities, i);
      assert_ok(fme_redundancy_test(&extreme, &cone, row, *state));
      assert_int_equal(extreme, has_row(&facets.inequalities, row));
    }
  }
  for (int k = 0; k < 4; k++)
    fme_system_clear(systems[k]);
}

static void assert_extreme_rays(const fme_system *system, fme_lift lift, const char *rays,
                                fme_ctx *ctx) {
  fme_system cone;
  fme_generators generators;
  fme_system_init(&cone, 0);
  fme_generators_init(&generators);
  assert_ok(fme_test_cone_lifted(&cone, system, 1, lift, ctx));
  assert_ok(fme_double_description(&generators, &cone, ctx));
  assert_rows(&generators.rays, rays);
  fme_system_clear(&cone);
  fme_generators_clear(&generators);
}

/* Remark 5. No row of u >= 0, x >= u, x >= 2u - 3 is redundant, and the projection is x >= 0. The
 * extra ray of the corrected cone is plainly 1 >= 0; that of Balas's is x >= -3, like a facet. */
static void original_cone_admits_a_redundant_row(void **state) {
  fme_system system;
  fme_system_init(&system, 0);
  parse_system(&system, 2, "0 1 0; 0 -1 1; 3 -2 1");
  assert_extreme_rays(&system, FME_LIFT_CORRECTED, "0 1 0; 0 0 1", *state);
  assert_extreme_rays(&system, FME_LIFT_ORIGINAL, "0 3 1; 0 0 1", *state);
  assert_ok(fme_project(&system, &system, (slong[]){1}, 1, *state));
  assert_system(&system, 1, "0 1");
  fme_system_clear(&system);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      context_test(generators_of_a_wedge), context_test(lifted_cone_is_the_fast_one),
      context_test(rank_test_picks_the_facets), context_test(original_cone_admits_a_redundant_row)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
