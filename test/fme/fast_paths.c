/* Each shortcut gives what the plain way does: words and FLINT, the instruction sets, threads, and
 * the search from the inside. */
#include "support.h"

#include "fme/cone/hull_search.h"

#include <flint/fmpz_vec.h>
#include <fme/generators.h>

static void rows_cancel_as_flint_says(void **state) {
  enum { LENGTH = 5 };
  rng random = {1};
  fmpz *x = _fmpz_vec_init(LENGTH), *y = _fmpz_vec_init(LENGTH), *sum = _fmpz_vec_init(LENGTH);
  fmpz_t factor = {0}, dot = {0};
  for (int k = case_count(30000); k > 0; k--) {
    slong bits = random_between(&random, 1, 70);
    for (int side = 0; side < 2; side++) {
      random_big_row(side ? x : y, LENGTH, random_between(&random, 1, bits), &random);
      random_big_row(factor, 1, random_between(&random, 1, bits), &random);
      _fmpz_vec_scalar_mul_fmpz(side ? x : y, side ? x : y, LENGTH, factor);
    }
    fme_vec_dot(dot, x, y, LENGTH, *state);
    _fmpz_vec_dot(factor, x, y, LENGTH);
    assert_true(fmpz_equal(dot, factor));
    if (fmpz_is_zero(y + 1))
      continue;
    _fmpz_vec_scalar_mul_fmpz(sum, x, LENGTH, y + 1);
    _fmpz_vec_scalar_submul_fmpz(sum, y, LENGTH, x + 1);
    _fmpz_vec_content(factor, sum, LENGTH);
    fmpz_mul_si(factor, factor, fmpz_sgn(y + 1));
    if (!fmpz_is_zero(factor))
      _fmpz_vec_scalar_divexact_fmpz(sum, sum, LENGTH, factor);
    fme_vec_cancel(x, x, x + 1, y, y + 1, LENGTH, *state);
    assert_true(_fmpz_vec_equal(x, sum, LENGTH));
  }
  _fmpz_vec_clear(x, LENGTH);
  _fmpz_vec_clear(y, LENGTH);
  _fmpz_vec_clear(sum, LENGTH);
  fmpz_clear(factor);
  fmpz_clear(dot);
}

static void dense_system(fme_system *system, slong variables, slong rows, slong bits, rng *random) {
  fme_system_reset(system, variables);
  while (system->inequalities.rows < rows) {
    fmpz *row = fme_matrix_push(&system->inequalities);
    random_big_row(row, variables + 1, bits, random);
    fmpz_abs(row, row);
    fmpz_add_ui(row, row, 1);
  }
}

/* Compares the projected representation, and the work, with those of a changed context. */
static void assert_same_with(fme_ctx *ctx, fme_isa isa, int threads, const fme_system *system) {
  fme_ctx *changed = fme_ctx_new();
  fme_system expected, actual;
  fme_system_init(&expected, 0);
  fme_system_init(&actual, 0);
  changed->isa = isa;
  fme_ctx_set_threads(changed, threads);
  uint64_t before = fme_ctx_work(ctx);
  assert_ok(fme_projected_representation(&expected, system, ctx));
  assert_ok(fme_projected_representation(&actual, system, changed));
  assert_true(fme_system_equal(&actual, &expected));
  assert_int_equal(fme_ctx_work(changed), fme_ctx_work(ctx) - before);
  fme_system_clear(&expected);
  fme_system_clear(&actual);
  fme_ctx_free(changed);
}

static void instruction_sets_agree(void **state) {
  fme_ctx *ctx = *state;
  rng random = {2};
  fme_system system;
  fme_system_init(&system, 0);
  for (int k = case_count(20); k > 0; k--) {
    dense_system(&system, 3 + k % 5, k % 5 < 2 ? 150 : 20, 1 + k % 7, &random);
    for (fme_isa isa = FME_ISA_PORTABLE; isa <= ctx->isa; isa++)
      assert_same_with(ctx, isa, 1, &system);
  }
  fme_system_clear(&system);
}

/* Large enough that the search for adjacent pairs is shared. */
static void threads_agree(void **state) {
  fme_ctx *ctx = *state;
  rng random = {3};
  fme_system system;
  fme_system_init(&system, 0);
  dense_system(&system, 11, 25, 16, &random);
  assert_same_with(ctx, ctx->isa, 3, &system);
  fme_system_clear(&system);
}

/* With each row loosened by a hair, or not, the guess is the same but the answer is not. */
static void a_guess_of_emptiness_decides_nothing(void **state) {
  enum { VARIABLES = 5, ROWS = 30 };
  rng random = {7};
  fme_system system, result;
  fme_system_init(&system, 0);
  fme_system_init(&result, 0);
  for (int k = case_count(12); k > 0; k--) {
    bool empty;
    dense_system(&system, VARIABLES, ROWS, 70, &random);
    /* All rows pass through (2^40, 0, ...), give or take 1, where doubles round. */
    for (slong i = 0; i < ROWS; i++) {
      fmpz *row = fme_matrix_row(&system.inequalities, i);
      fmpz_mul_si(row, row + 1, -(WORD(1) << 40));
      fmpz_add_si(row, row, k % 2 ? 1 : -1);
    }
    fme_ctx_set_method(*state, FME_METHOD_LP);
    assert_ok(fme_is_empty(&empty, &system, *state));
    assert_ok(fme_minimize(&result, &system, *state));
    assert_int_equal(fme_system_is_contradiction(&result), empty);
    assert_true(!empty || k % 2 == 0);
  }
  fme_ctx_set_method(*state, FME_METHOD_AUTO);
  dense_system(&system, 20, 60, 7, &random);
  for (slong i = 0; i < 60; i++)
    fme_matrix_row(&system.inequalities, i)[0] *= -1;
  fme_ctx_set_work_limit(*state, 1500000);
  assert_ok(fme_minimize(&result, &system, *state));
  assert_true(fme_system_is_contradiction(&result));
  fme_system_clear(&system);
  fme_system_clear(&result);
}

/* Mostly a box, with cuts of any density. */
static void cut_box(fme_system *system, rng *random) {
  slong variables = random_between(random, 8, 11), terms = random_between(random, 2, variables);
  fme_system_reset(system, variables);
  for (slong k = 0; k < 2 * variables + 12 - terms / 2; k++) {
    fmpz *row = fme_matrix_push(&system->inequalities);
    row[0] = random_between(random, k % 16 == 15 ? -1 : 1, 4);
    if (k < 2 * variables && random_between(random, 0, 7) > 0)
      row[1 + k / 2] = k % 2 ? 1 : -1;
    else
      for (slong term = 0; term < terms; term++)
        row[random_between(random, 1, variables)] = random_between(random, -2, 2);
  }
}

/* `auto` changes between the tests on these, and may go back to an earlier level's generators. */
static void changing_tests_agrees(void **state) {
  rng random = {5};
  fme_system system, results[2][2] = {0};
  fme_system_init(&system, 0);
  for (int k = case_count(40); k > 0; k--) {
    uint64_t work[2];
    cut_box(&system, &random);
    for (fme_method method = FME_METHOD_AUTO; method <= FME_METHOD_BALAS; method++) {
      uint64_t before = fme_ctx_work(*state);
      fme_ctx_set_method(*state, method);
      assert_ok(fme_projected_representation(&results[method][0], &system, *state));
      assert_ok(fme_project(&results[method][1], &system, (slong[]){2, 3, 5, 7, 8}, 5, *state));
      work[method] = fme_ctx_work(*state) - before;
    }
    assert_same_system(&results[0][0], &results[1][0]);
    assert_same_system(&results[0][1], &results[1][1]);
    assert_in_range(work[FME_METHOD_AUTO], 1, 8 * work[FME_METHOD_BALAS]);
  }
  fme_system_clear(&system);
  for (int k = 0; k < 4; k++)
    fme_system_clear(&results[k / 2][k % 2]);
}

/* The facets of the hull of points on a paraboloid, each of which is a vertex, with some of the
 * facets repeated or loosened. */
static void hull_of_points(fme_rows *rows, fme_matrix *points, rng *random, fme_ctx *ctx) {
  slong width = rows->width, bound = random_between(random, 0, 1) ? 3 : 1000;
  fme_system valid;
  fme_generators facets;
  fme_system_init(&valid, width);
  fme_generators_init(&facets);
  fme_matrix_reset(points, width);
  for (slong t = 0; t < 2 * width + 2; t++) {
    fmpz *point = fme_matrix_push(points);
    random_row(point, width - 1, bound, random);
    point[0] = 1;
    point[1] = t;
    _fmpz_vec_dot(point + width - 1, point + 1, point + 1, width - 2);
    _fmpz_vec_set(fme_matrix_push(&valid.inequalities) + 1, point, width);
  }
  assert_ok(fme_double_description(&facets, &valid, ctx));
  for (slong i = 0; i < facets.rays.rows; i++)
    for (slong copy = random_between(random, 1, 3); copy > 0; copy--) {
      assert_ok(fme_rows_append(rows, fme_matrix_row(&facets.rays, i) + 1, ctx));
      fmpz_add_ui(fme_last_row(rows), fme_last_row(rows), copy == 3);
      fme_vec_make_primitive(fme_last_row(rows), width, ctx);
    }
  fme_system_clear(&valid);
  fme_generators_clear(&facets);
}

static void assert_found(const fme_dd *dd, const fme_rows *rows, const fme_matrix *points) {
  assert_int_equal(dd->cone.rays.count, points->rows);
  for (slong ray = 0; ray < points->rows; ray++) {
    const fmpz *point = fme_row(&dd->cone.rays, ray);
    assert_true(_fmpz_vec_equal(point, fme_matrix_row(points, point[1]), rows->width));
    for (slong bit = 0; bit < dd->cutting_count; bit++)
      assert_int_equal(fme_incidence_has(&dd->cone.zero_sets, ray, bit),
                       sign_at(fme_row(rows, dd->cutting[bit]), point, rows->width) == 0);
  }
}

static void hull_search_finds_every_vertex(void **state) {
  rng random = {4};
  fme_matrix points;
  fme_matrix_init(&points, 1);
  for (int k = case_count(40); k > 0; k--) {
    fme_rows rows = {.width = 5 + k % 3}, none = rows;
    fme_dd dd = {0};
    fme_hull_search search = {0};
    hull_of_points(&rows, &points, &random, *state);
    assert_ok(fme_dd_run(&dd, &rows, &none, *state));
    while (search.state == FME_HULL_OPEN)
      assert_ok(fme_hull_search_run(&search, &dd, &rows, 5000, *state));
    assert_int_equal(search.state, FME_HULL_FOUND);
    assert_found(&dd, &rows, &points);
    fme_hull_search_clear(&search, *state);
    fme_dd_clear(&dd, *state);
    fme_rows_clear(&rows, *state);
  }
  fme_matrix_clear(&points);
}

static void hull_search_leaves_a_flat_cone_alone(void **state) {
  rng random = {6};
  fme_rows rows = {.width = 5}, none = rows;
  fme_matrix points;
  fme_dd dd = {0};
  fme_hull_search search = {0};
  fme_matrix_init(&points, 1);
  hull_of_points(&rows, &points, &random, *state);
  assert_ok(fme_rows_push(&rows, *state));
  _fmpz_vec_neg(fme_last_row(&rows), fme_row(&rows, rows.count - 2), rows.width);
  assert_ok(fme_dd_run(&dd, &rows, &none, *state));
  assert_ok(fme_hull_search_run(&search, &dd, &rows, UINT64_MAX, *state));
  assert_int_equal(search.state, FME_HULL_UNSUITED);
  fme_hull_search_clear(&search, *state);
  fme_dd_clear(&dd, *state);
  fme_rows_clear(&rows, *state);
  fme_matrix_clear(&points);
}

/* The facets of the cyclic polytope with this many vertices. */
static void cyclic_polytope(fme_system *system, slong variables, slong points, fme_ctx *ctx) {
  fme_generators facets;
  fme_generators_init(&facets);
  fme_system_reset(system, variables + 1);
  for (slong t = 0; t < points; t++) {
    fmpz *row = fme_matrix_push(&system->inequalities);
    for (slong k = 0; k <= variables; k++)
      row[k + 1] = k ? row[k] * t : 1;
  }
  assert_ok(fme_double_description(&facets, system, ctx));
  fme_system_reset(system, variables);
  for (slong i = 0; i < facets.rays.rows; i++)
    assert_ok(fme_matrix_append(&system->inequalities, fme_matrix_row(&facets.rays, i) + 1));
  fme_generators_clear(&facets);
}

/* The double description alone would take a hundred times the budget. */
static void cyclic_polytopes_project_to_cyclic_polytopes(void **state) {
  fme_system system, expected;
  fme_system_init(&system, 0);
  fme_system_init(&expected, 0);
  cyclic_polytope(&system, 8, 16, *state);
  cyclic_polytope(&expected, 5, 16, *state);
  fme_matrix_push(&system.inequalities);
  fme_ctx_set_work_limit(*state, 40000000);
  assert_ok(fme_project(&system, &system, (slong[]){6, 7, 8}, 3, *state));
  assert_ok(fme_minimize(&expected, &expected, *state));
  assert_int_equal(expected.inequalities.rows, 156);
  assert_same_system(&system, &expected);
  fme_system_clear(&system);
  fme_system_clear(&expected);
}

int main(void) {
  const struct CMUnitTest tests[] = {context_test(rows_cancel_as_flint_says),
                                     context_test(instruction_sets_agree),
                                     context_test(threads_agree),
                                     context_test(a_guess_of_emptiness_decides_nothing),
                                     context_test(hull_search_leaves_a_flat_cone_alone),
                                     context_test(changing_tests_agrees),
                                     context_test(hull_search_finds_every_vertex),
                                     context_test(cyclic_polytopes_project_to_cyclic_polytopes)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
