/* The contract of the interface: extreme numbers, degenerate problems, budgets and bad input. */
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include "motzkin/print.h"
#include "oracle.h"

static mz_status status_of(problem *p, mz_scan_options options) {
  mz_tree tree;
  mz_status status = mz_scan(&tree, p->statements, p->count, &p->context, &options);
  assert_true(status == MZ_OK || tree.root == NULL);
  mz_tree_clear(&tree);
  return status;
}

static mz_tree tree_of(const problem *p) {
  mz_tree tree;
  assert_int_equal(mz_scan(&tree, p->statements, p->count, &p->context, NULL), MZ_OK);
  return tree;
}

/* Checks a problem of one parameter in a box, frees it, and returns the number of visits. */
static uint64_t visits_of(problem p, int64_t n, int64_t low, int64_t high) {
  mz_tree tree = tree_of(&p);
  run_result result = tree_check(&tree, &p, &n, low, high);
  if (result.fault)
    fail_msg("%s", result.fault);
  mz_tree_clear(&tree);
  problem_clear(&p);
  return result.calls;
}

static problem one(const char *context, const char *dimensions, const char *domain,
                   const char *schedule) {
  problem p = problem_new("n", context);
  problem_add(&p, dimensions, domain, schedule);
  return p;
}

static void nothing_to_visit(void **state) {
  mz_tree tree;
  assert_int_equal(mz_scan(&tree, NULL, 0, NULL, NULL), MZ_OK);
  assert_null(tree.root);
  const char *const cases[][2] = {{"", "0 <= i < 0"},
                                  {"", "2*i == 2*n + 1"},
                                  {"", "1 <= 3*i - 3*n <= 2"},
                                  {"n < 0", "0 <= i <= n"},
                                  {"n == 2*E", "i == 0 && n == 4*F + 1"},
                                  {"0 < n < 0", "i == 0"}};
  for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
    problem p = one(cases[k][0], "i", cases[k][1], "i");
    tree = tree_of(&p);
    assert_null(tree.root);
    mz_tree_clear(&tree);
    problem_clear(&p);
  }
}

static void ties_go_by_statement_then_by_point(void **state) {
  problem p = one("", "i j", "0 <= i < n && 0 <= j < n", "i + j");
  problem_add(&p, "i", "0 <= i < 2 || 3 <= i <= n", "");
  problem_add(&p, "", "n > 1", "0, -1");
  assert_int_equal(visits_of(p, 4, 0, 4), 16 + 4 + 1);
}

static void unbounded_sides_are_null(void **state) {
  problem p = one("", "i j", "i >= n && j <= i && j == 2*E", "i, j");
  mz_tree tree = tree_of(&p);
  const mz_node *outer = tree.root;
  assert_true(outer->lower && !outer->upper && !outer->body->lower && outer->body->upper);
  assert_int_equal(outer->body->stride, 1);
  mz_tree_clear(&tree);
  problem_clear(&p);
}

static void marks_are_those_of_all_statements(void **state) {
  problem p = one("", "i j", "0 <= i < n && 0 <= j < n", "i@cu, j@u");
  problem_add(&p, "i j", "0 <= i < n && 0 <= j < n", "i@c, j@u");
  mz_tree tree = tree_of(&p);
  assert_int_equal(tree.root->marks, MZ_MARK_COMPACT);
  assert_int_equal(tree.root->body->marks, MZ_MARK_UNROLL);
  mz_tree_clear(&tree);
  problem_clear(&p);
}

static void bounds_near_the_ends_of_int64(void **state) {
  const char *range = "-9223372036854775807 <= n <= 9223372036854775807";
  assert_int_equal(visits_of(one(range, "i", "9223372036854775800 <= i < n", "[i/4]@c, i@4"),
                             INT64_MAX, INT64_MAX - 9, INT64_MAX),
                   7);
  assert_int_equal(visits_of(one(range, "i", "n <= i <= -9223372036854775800 && i == 3*E", "-i"),
                             -INT64_MAX, -INT64_MAX, -INT64_MAX + 9),
                   3);
  assert_int_equal(visits_of(one(range, "i j", "0 <= j <= i < n && i <= 9223372036854775806",
                                 "[3*i + j/32], 3*i + j, j"),
                             5, 0, 5),
                   15);
}

static void results_that_do_not_fit_are_refused(void **state) {
  const char *const cases[][3] = {
      {"i", "0 <= i <= 9223372036854775807", "4*i"},
      {"i j", "0 <= i <= 4000000000*j && 0 <= j <= 4000000001*n", "i, j"},
  };
  for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
    problem p = one("", cases[k][0], cases[k][1], cases[k][2]);
    assert_int_equal(status_of(&p, (mz_scan_options){0}), MZ_OVERFLOW);
    problem_clear(&p);
  }
}

static void large_strides_and_floors(void **state) {
  assert_int_equal(
      visits_of(one("", "i", "0 <= i < n && i == 1000003*A + 5 && i == 999983*B + 5", "i"), 9, 0,
                9),
      1);
  assert_int_equal(
      visits_of(one("", "i j", "0 <= i < n && 0 <= j < 7", "1073741824*i + j"), 3, 0, 7), 21);
}

/* Random rows on eight variables, in a box or not. */
static problem dense_system(bool boxed) {
  uint64_t seed = 1;
  char domain[2048] = "n == 0";
  for (int k = 0; k < 8 && boxed; k++)
    snprintf(domain + strlen(domain), 32, " && %d <= x%d <= %d", k < 6 ? -1 : 0, k, k < 6);
  for (int rows = 0; rows < 20; rows++) {
    snprintf(domain + strlen(domain), 32, " && 0 <= 151");
    for (int k = 0; k < 8; k++) {
      seed = seed * 6364136223846793005U + 1442695040888963407U;
      snprintf(domain + strlen(domain), 32, " + %d*x%d", (int)(seed >> 57) - 64, k);
    }
  }
  return one("", "x0 x1 x2 x3 x4 x5 x6 x7", domain, "");
}

/* Rounding after each step would take the coefficients past 64 bits. */
static void dense_systems_keep_small_coefficients(void **state) {
  problem p = dense_system(false);
  assert_int_equal(status_of(&p, (mz_scan_options){0}), MZ_OK);
  problem_clear(&p);
  assert_true(visits_of(dense_system(true), 0, -1, 1) > 100);
}

static void bad_shapes_are_refused(void **state) {
  problem p = one("", "i", "0 <= i < n", "[[i/2]/3], i@6");
  mz_statement *only = p.statements;
  int *const counts[] = {&only->domain.parameters,       &only->domain.dimensions,
                         &only->domain.parts->locals,    &only->schedule.times.columns,
                         &only->schedule.floors.columns, &p.context.parameters};
  for (size_t k = 0; k < sizeof counts / sizeof *counts; k++) {
    ++*counts[k];
    assert_int_equal(status_of(&p, (mz_scan_options){0}), MZ_BAD_INPUT);
    --*counts[k];
  }
  int64_t *const values[] = {&only->schedule.divisors[0], &only->schedule.levels[1].tile,
                             &mz_matrix_row(&only->schedule.floors, 0)[4]};
  for (size_t k = 0; k < sizeof values / sizeof *values; k++) {
    int64_t old = *values[k];
    *values[k] = -1;
    assert_int_equal(status_of(&p, (mz_scan_options){0}), MZ_BAD_INPUT);
    *values[k] = old;
  }
  assert_int_equal(status_of(&p, (mz_scan_options){0}), MZ_OK);
  problem_clear(&p);
}

static void counts_without_their_arrays_are_refused(void **state) {
  problem p = one("", "i", "0 <= i < n", "[i/2], i");
  mz_statement broken[] = {*p.statements, *p.statements, *p.statements};
  broken[0].domain.parts = NULL;
  broken[1].schedule.times.entries = NULL;
  broken[2].schedule.floors.entries = NULL;
  for (size_t k = 0; k < sizeof broken / sizeof *broken; k++) {
    mz_tree tree;
    assert_int_equal(mz_scan(&tree, &broken[k], 1, NULL, NULL), MZ_BAD_INPUT);
    mz_tree_clear(&tree);
  }
  problem_clear(&p);
}

/* Staggered ranges in one nest, which would take a copy for every pair of statements. */
static problem staggered(int count) {
  problem p = problem_new("n", "");
  for (int k = 0; k < count; k++) {
    char domain[96];
    snprintf(domain, sizeof domain, "%d <= i <= n - %d && %d <= j <= n - %d", k % 23, k % 3, k % 19,
             k % 7);
    problem_add(&p, "i j", domain, "0, i, 0, j");
  }
  return p;
}

static void every_budget_gives_the_right_loops_or_a_limit(void **state) {
  problem p = staggered(6);
  int outcomes[2] = {0};
  for (uint64_t work = 1; work < 100000000; work += 1 + work / 6) {
    mz_tree tree;
    mz_status status = mz_scan(&tree, p.statements, p.count, NULL, &(mz_scan_options){work, 0});
    assert_true(status == MZ_OK || status == MZ_LIMIT);
    outcomes[status == MZ_OK]++;
    if (status == MZ_OK)
      assert_null(tree_check(&tree, &p, (int64_t[]){9}, 0, 9).fault);
    mz_tree_clear(&tree);
  }
  assert_true(outcomes[0] > 0 && outcomes[1] > 0);
  problem_clear(&p);
}

static void five_hundred_statements(void **state) {
  problem p = staggered(500);
  mz_tree tree = tree_of(&p);
  assert_in_range(tree_measure(&tree).calls, 500, 256 + 4 * 500);
  mz_tree_clear(&tree);
  assert_true(visits_of(p, 24, 0, 24) > 50000);
}

static void thirty_loops_deep(void **state) {
  char names[256] = "";
  char domain[512] = "n > x0";
  char schedule[512] = "0";
  for (int k = 0; k < 30; k++) {
    snprintf(names + strlen(names), 8, " x%d", k);
    snprintf(domain + strlen(domain), 16, k < 29 ? " >= x%d" : " >= 0", k + 1);
    snprintf(schedule + strlen(schedule), 16, ", x%d, 0", k * 7 % 30);
  }
  problem p = problem_new("n", "");
  for (int k = 0; k < 500; k++)
    problem_add(&p, names, domain, schedule);
  mz_tree tree = tree_of(&p);
  assert_int_equal(tree_measure(&tree).loops, 30);
  /* Descending sequences of length 30 from three values: 32 choose 2. */
  assert_int_equal(tree_run(&tree, (int64_t[]){3}, NULL, NULL, 100000).calls, 500 * 496);
  mz_tree_clear(&tree);
  problem_clear(&p);
}

static void the_output_is_deterministic(void **state) {
  char *texts[2];
  problem problems[2] = {staggered(12), staggered(12)};
  mz_tree trees[2] = {tree_of(&problems[0]), tree_of(&problems[1])};
  for (int k = 0; k < 2; k++)
    texts[k] = mz_tree_to_c(&trees[k], NULL, 0);
  assert_string_equal(texts[0], texts[1]);
  for (int k = 0; k < 2; k++) {
    free(texts[k]);
    mz_tree_clear(&trees[k]);
    problem_clear(&problems[k]);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(nothing_to_visit),
      cmocka_unit_test(ties_go_by_statement_then_by_point),
      cmocka_unit_test(unbounded_sides_are_null),
      cmocka_unit_test(marks_are_those_of_all_statements),
      cmocka_unit_test(bounds_near_the_ends_of_int64),
      cmocka_unit_test(results_that_do_not_fit_are_refused),
      cmocka_unit_test(large_strides_and_floors),
      cmocka_unit_test(dense_systems_keep_small_coefficients),
      cmocka_unit_test(bad_shapes_are_refused),
      cmocka_unit_test(counts_without_their_arrays_are_refused),
      cmocka_unit_test(every_budget_gives_the_right_loops_or_a_limit),
      cmocka_unit_test(five_hundred_statements),
      cmocka_unit_test(thirty_loops_deep),
      cmocka_unit_test(the_output_is_deterministic),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
