/* Clarkson's method, the hull of the shadow and generators as input, against the test cone: on
 * small degenerate systems, on systems that mislead floating point, and in the race of `auto`. */
#include "support.h"

#include "fme/lp/enclosure.h"
#include "fme/projection/shadow.h"

#include <flint/fmpz_vec.h>
#include <fme/certificate.h>
#include <fme/generators.h>
#include <fme/plp.h>

static const slong first_variables[] = {1,  2,  3,  4,  5,  6,  7,  8,  9,
                                        10, 11, 12, 13, 14, 15, 16, 17, 18};

static void assert_same_rows(const fme_matrix *a, const fme_matrix *b) {
  assert_int_equal(a->rows, b->rows);
  assert_true(_fmpz_vec_equal(a->entries, b->entries, a->rows * a->columns));
}

/* Projects by a method, and returns the work. */
static uint64_t project_by(fme_system *out, const fme_system *system, slong gone, fme_method method,
                           fme_ctx *ctx) {
  uint64_t before = fme_ctx_work(ctx);
  fme_ctx_set_method(ctx, method);
  assert_ok(fme_project(out, system, first_variables, gone, ctx));
  assert_int_equal(ctx->bytes, 0);
  return fme_ctx_work(ctx) - before;
}

static void near_ties_are_decided_exactly(void **state) {
  rng random = {1};
  fme_system system = {0}, expected = {0};
  fme_certificate proof;
  fme_certificate_init(&proof);
  for (int k = case_count(400); k > 0; k--) {
    tricky_system(&system, &random);
    slong gone = k % 2 ? random_between(&random, 0, system.variables) : 0, row;
    project_by(&expected, &system, gone, FME_METHOD_BALAS, *state);
    fme_ctx_set_method(*state, k % 5 ? FME_METHOD_HULL : FME_METHOD_AUTO);
    assert_ok(fme_certify(&proof, &system, first_variables, gone, *state));
    assert_same_system(&proof.result, &expected);
    assert_true(fme_certificate_verify(&row, &proof) <= FME_PROVED_CONTAINS);
  }
  fme_system_clear(&system);
  fme_system_clear(&expected);
  fme_certificate_clear(&proof);
}

/* The multipliers are chosen, so the truth is known. One of them is often tiny, of either sign. */
static void an_enclosure_proves_only_the_truth(void **state) {
  fme_ctx *ctx = *state;
  rng random = {2};
  int proved_count = 0;
  for (int k = case_count(1000); k > 0; k--) {
    slong width = random_between(&random, 1, 6), bits = random_between(&random, 1, 70);
    int order[] = {0, 1, 2, 3, 4, 5};
    fmpz weights[6] = {0};
    fme_rows rows = {.width = width};
    assert_ok(fme_rows_extend(&rows, width + 1, ctx));
    random_big_row(rows.entries, width * width, random_between(&random, 8, 90), &random);
    random_big_row(weights, width, bits, &random);
    for (slong i = 0; i < width; i++)
      fmpz_abs(weights + i, weights + i);
    fmpz_set_si(weights, random_between(&random, -2, 2));
    for (slong i = 0; i < width; i++)
      _fmpz_vec_scalar_addmul_fmpz(fme_last_row(&rows), fme_row(&rows, i), width, weights + i);
    fme_scaled scaled = {0};
    fme_enclosure enclosure = {0};
    bool proved;
    assert_ok(fme_scaled_set(&scaled, &rows, ctx));
    assert_ok(fme_enclosure_prove(&proved, &enclosure, &scaled, width,
                                  &(fme_row_list){width, order}, ctx));
    assert_true(!proved || weights[0] > 0);
    proved_count += proved;
    fme_enclosure_clear(&enclosure, ctx);
    fme_scaled_clear(&scaled, ctx);
    fme_rows_clear(&rows, ctx);
    _fmpz_vec_zero(weights, width);
  }
  assert_true(proved_count > 150);
}

/* Adds sums of generators, and splits some lines into two rays. */
static void add_redundant(fme_generators *all, rng *random) {
  slong width = all->vertices.columns;
  for (slong k = 0; k < 6 && all->vertices.rows > 0; k++) {
    fme_matrix *other = k % 3 == 0 ? &all->rays : k % 3 == 1 ? &all->lines : &all->vertices;
    slong first = random_between(random, 0, all->vertices.rows - 1), count = other->rows;
    fmpz *sum = fme_matrix_push(&all->vertices);
    _fmpz_vec_scalar_mul_si(sum, fme_matrix_row(&all->vertices, first), width, 2);
    if (count > 0)
      _fmpz_vec_add(sum, sum, fme_matrix_row(other, random_between(random, 0, count - 1)), width);
    _fmpz_vec_swap(sum, all->vertices.entries, width);
  }
  for (; all->lines.rows > 0 && random_between(random, 0, 1); all->lines.rows--) {
    fmpz *line = fme_matrix_row(&all->lines, all->lines.rows - 1);
    _fmpz_vec_neg(fme_matrix_push(&all->rays), line, width);
    _fmpz_vec_swap(fme_matrix_push(&all->rays), line, width);
  }
}

static void generators_lead_back(void **state) {
  rng random = {3};
  fme_system system = {0}, facets = {0};
  fme_generators expected = {0}, given = {0};
  for (int k = case_count(1000); k > 0; k--) {
    (k % 4 ? random_system : tricky_system)(&system, &random);
    project_by(&system, &system, 0, k % 3 ? FME_METHOD_AUTO : FME_METHOD_HULL, *state);
    assert_ok(fme_double_description(&expected, &system, *state));
    assert_ok(fme_double_description(&given, &system, *state));
    if (expected.vertices.rows + expected.rays.rows > 60)
      continue;
    add_redundant(&given, &random);
    assert_ok(fme_facets(&facets, &given, *state));
    assert_same_system(&facets, &system);
    assert_ok(fme_minimize_generators(&given, &given, *state));
    assert_same_rows(&given.vertices, &expected.vertices);
    assert_same_rows(&given.rays, &expected.rays);
    assert_same_rows(&given.lines, &expected.lines);
  }
  fme_matrix_push(&given.vertices);
  assert_int_equal(fme_facets(&facets, &given, *state), FME_BAD_INPUT);
  assert_int_equal(fme_minimize_generators(&given, &given, *state), FME_BAD_INPUT);
  fme_system_clear(&system);
  fme_system_clear(&facets);
  fme_generators_clear(&expected);
  fme_generators_clear(&given);
}

static void listed_shadows_have_the_same_facets(void **state) {
  fme_ctx *ctx = *state;
  rng random = {4};
  fme_system system = {0}, expected = {0}, found = {0};
  int listed = 0;
  for (int k = case_count(500); k > 0; k--) {
    random_system(&system, &random);
    fme_matrix_reset(&system.equations, system.variables + 1);
    slong gone = random_between(&random, 0, system.variables);
    project_by(&expected, &system, gone, FME_METHOD_BALAS, ctx);
    fme_rows rows = {.width = system.variables + 1};
    fme_shadow shadow = {0};
    bool started;
    assert_ok(fme_rows_append_primitive(&rows, &system.inequalities, ctx));
    assert_ok(fme_shadow_start_listed(&started, &shadow, &rows, gone + 1, ctx));
    while (started && !shadow.done)
      assert_ok(fme_shadow_step(&shadow, ctx));
    fme_system_reset(&found, expected.variables);
    for (slong i = 0; i < shadow.hull.lines.count; i++)
      assert_ok(fme_matrix_append(&found.equations, fme_row(&shadow.hull.lines, i)));
    for (slong i = 0; i < shadow.hull.cone.rays.count; i++)
      assert_ok(fme_matrix_append(&found.inequalities, fme_row(&shadow.hull.cone.rays, i)));
    if (shadow.empty)
      fme_matrix_push(&found.inequalities)[0] = -1;
    fme_shadow_clear(&shadow, ctx);
    fme_rows_clear(&rows, ctx);
    project_by(&found, &found, 0, FME_METHOD_BALAS, ctx);
    if (started)
      assert_same_system(&found, &expected);
    listed += started;
  }
  assert_true(listed > 300);
  fme_system_clear(&system);
  fme_system_clear(&expected);
  fme_system_clear(&found);
}

/* Large enough for the rival to take turns. Under any budget the answer is right or absent. */
static void races_end_cleanly(void **state) {
  fme_ctx *ctx = *state;
  rng random = {5};
  fme_system system = {0}, expected = {0}, actual = {0};
  for (int k = case_count(12); k > 0; k--) {
    slong gone = k % 3 * 3 - k % 3 / 2;
    random_polytope(&system, 8, gone ? 24 : 60, k % 2 ? 2 : 50, &random);
    add_near_ties(&system, 30, 0, &random);
    project_by(&expected, &system, gone, gone ? FME_METHOD_BALAS : FME_METHOD_LP, ctx);
    uint64_t work = project_by(&actual, &system, gone, FME_METHOD_AUTO, ctx);
    assert_same_system(&actual, &expected);
    assert_int_equal(project_by(&actual, &system, gone, FME_METHOD_AUTO, ctx), work);
    fme_ctx_set_work_limit(ctx, random_between(&random, 1, (slong)work * 3 / 4));
    assert_int_equal(fme_project(&actual, &system, first_variables, gone, ctx), FME_WORK_LIMIT);
    fme_ctx_set_work_limit(ctx, 0);
    fme_ctx_set_memory_limit(ctx, random_between(&random, 10000, 300000));
    fme_status status = fme_project(&actual, &system, first_variables, gone, ctx);
    if (status == FME_OK)
      assert_same_system(&actual, &expected);
    else
      assert_int_equal(status, FME_MEMORY_LIMIT);
    fme_ctx_set_memory_limit(ctx, 0);
  }
  fme_system_clear(&system);
  fme_system_clear(&expected);
  fme_system_clear(&actual);
}

/* Elimination alone ends within none of these budgets. */
static void cost_follows_the_answer(void **state) {
  fme_ctx *ctx = *state;
  rng random = {6};
  fme_system system = {0};
  fme_certificate proof;
  fme_plp plp;
  fmpz objective[22] = {1, 0, 1};
  slong row;
  fme_certificate_init(&proof);
  fme_plp_init(&plp);
  random_polytope(&system, 20, 60, 20, &random);
  fme_ctx_set_work_limit(ctx, 1000000);
  assert_ok(fme_plp_solve(&plp, &system, 0, objective, FME_MINIMIZE, ctx));
  assert_int_equal(plp.piece_count, 1);
  fme_ctx_set_work_limit(ctx, 40000000);
  assert_ok(fme_plp_solve(&plp, &system, 1, objective, FME_MINIMIZE, ctx));
  assert_true(plp.piece_count > 20);
  fme_ctx_set_work_limit(ctx, 80000000);
  assert_ok(fme_certify(&proof, &system, first_variables, 18, ctx));
  assert_int_equal(fme_certificate_verify(&row, &proof), FME_PROVED_CONTAINS);
  random_polytope(&system, 10, 400, 1000000000000, &random);
  fmpz *equation = fme_matrix_push(&system.equations);
  random_row(equation + 1, 10, 5, &random);
  fme_ctx_set_work_limit(ctx, 600000000);
  assert_ok(fme_certify(&proof, &system, NULL, 0, ctx));
  assert_int_equal(fme_certificate_verify(&row, &proof), FME_PROVED_EQUAL);
  assert_in_range(proof.result.inequalities.rows, 100, 399);
  fme_system_clear(&system);
  fme_certificate_clear(&proof);
  fme_plp_clear(&plp);
}

/* Far more rows than facets, and a few variables to go: Clarkson's method takes over from the
 * double description and from elimination. */
static void pruning_takes_over(void **state) {
  fme_ctx *ctx = *state;
  rng random = {8};
  fme_system system = {0}, expected = {0}, actual = {0};
  fme_generators few = {0}, many = {0};
  random_polytope(&expected, 7, 30, 1000, &random);
  assert_ok(fme_double_description(&few, &expected, ctx));
  assert_ok(fme_system_set(&system, &expected));
  for (int k = 0; k < 600; k++) {
    fmpz *row = fme_matrix_push(&system.inequalities);
    for (slong i = 0; i < 30; i += random_between(&random, 1, 15))
      _fmpz_vec_scalar_addmul_si(row, fme_matrix_row(&expected.inequalities, i), 8,
                                 random_between(&random, 1, 1 + 9 * i));
    fmpz_add_ui(row, row, 1);
  }
  fme_ctx_set_work_limit(ctx, 150000000);
  assert_ok(fme_double_description(&many, &system, ctx));
  assert_same_rows(&many.vertices, &few.vertices);
  fme_ctx_set_work_limit(ctx, 0);
  random_polytope(&system, 16, 52, 20, &random);
  uint64_t slow = project_by(&expected, &system, 1, FME_METHOD_LP, ctx);
  assert_true(project_by(&actual, &system, 1, FME_METHOD_AUTO, ctx) < slow);
  assert_same_system(&actual, &expected);
  fme_system_clear(&system);
  fme_system_clear(&expected);
  fme_system_clear(&actual);
  fme_generators_clear(&few);
  fme_generators_clear(&many);
}

static void shuffle(fme_matrix *rows, rng *random) {
  for (slong i = 1; i < rows->rows; i++)
    _fmpz_vec_swap(fme_matrix_row(rows, i), fme_matrix_row(rows, random_between(random, 0, i)),
                   rows->columns);
  for (slong j = 2; j < rows->columns; j++)
    for (slong i = 0, other = random_between(random, 1, j); i < rows->rows; i++)
      fmpz_swap(fme_matrix_row(rows, i) + j, fme_matrix_row(rows, i) + other);
}

/* The local polytope of two parties with three settings each has 64 vertices and 684 facets. */
static void no_shuffle_changes_the_work(void **state) {
  fme_ctx *ctx = *state;
  rng random = {7};
  fme_system facets = {0};
  fme_generators points = {.vertices.columns = 16};
  for (int subset = 0; subset < 64; subset++) {
    fmpz *point = fme_matrix_push(&points.vertices);
    point[0] = 1;
    for (int i = 0; i < 6; i++)
      point[1 + i] = subset >> i & 1;
    for (int i = 0; i < 9; i++)
      point[7 + i] = point[1 + i / 3] * point[4 + i % 3];
  }
  uint64_t least[2] = {UINT64_MAX, UINT64_MAX}, most[2] = {0};
  fme_ctx_set_work_limit(ctx, 1000000000);
  for (int k = 0; k < 8; k++) {
    uint64_t before = fme_ctx_work(ctx);
    shuffle(k % 2 ? &facets.inequalities : &points.vertices, &random);
    assert_ok(k % 2 ? fme_double_description(&points, &facets, ctx)
                    : fme_facets(&facets, &points, ctx));
    assert_int_equal(facets.inequalities.rows, 684);
    assert_int_equal(points.vertices.rows, 64);
    least[k % 2] = FLINT_MIN(least[k % 2], fme_ctx_work(ctx) - before);
    most[k % 2] = FLINT_MAX(most[k % 2], fme_ctx_work(ctx) - before);
  }
  assert_true(most[0] < least[0] + least[0] / 10 && most[1] < least[1] + least[1] / 10);
  fme_system_clear(&facets);
  fme_generators_clear(&points);
}

int main(void) {
  const struct CMUnitTest tests[] = {context_test(near_ties_are_decided_exactly),
                                     context_test(an_enclosure_proves_only_the_truth),
                                     context_test(generators_lead_back),
                                     context_test(listed_shadows_have_the_same_facets),
                                     context_test(races_end_cleanly),
                                     context_test(cost_follows_the_answer),
                                     context_test(pruning_takes_over),
                                     context_test(no_shuffle_changes_the_work)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
