/* The quality of the loops: what must not be left in them. Each tree is also run and compared with
 * enumeration. With SHOW_LOOPS set in the environment, the loops are printed. */
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include "motzkin/print.h"
#include "oracle.h"

enum { LOW = -4, HIGH = 21 };

typedef struct {
  tree_shape shape;
  run_result run; /* with the parameters 19 and 18 */
  char code[1 << 14];
} loops;

static loops scan_with(problem p, mz_scan_options options) {
  static const int64_t sizes[][2] = {{-2, 3}, {0, 0}, {1, 1}, {3, 9}, {8, 4}, {16, 17}, {19, 18}};
  mz_tree tree;
  assert_int_equal(mz_scan(&tree, p.statements, p.count, &p.context, &options), MZ_OK);
  loops result = {.shape = tree_measure(&tree)};
  char *code = mz_tree_to_c(&tree, &(mz_names){(const char *[]){"n", "m"}, NULL}, 0);
  snprintf(result.code, sizeof result.code, "%s", code);
  if (getenv("SHOW_LOOPS"))
    puts(code);
  free(code);
  for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++) {
    if (!set_contains(&p.context, sizes[i], 0))
      continue;
    result.run = tree_check(&tree, &p, sizes[i], LOW, HIGH);
    if (result.run.fault)
      fail_msg("%s\n%s", result.run.fault, result.code);
  }
  mz_tree_clear(&tree);
  problem_clear(&p);
  return result;
}

static loops scan(problem p) { return scan_with(p, (mz_scan_options){0}); }

static loops scan_one(const char *context, const char *dimensions, const char *domain,
                      const char *schedule) {
  problem p = problem_new("n m", context);
  problem_add(&p, dimensions, domain, schedule);
  return scan(p);
}

static int occurrences(const loops *l, const char *text) {
  int count = 0;
  for (const char *at = strstr(l->code, text); at; at = strstr(at + 1, text))
    count++;
  return count;
}

static void assert_shape(loops l, int loop_count, int tests, int calls) {
  if (l.shape.loops != loop_count || l.shape.tests != tests || l.shape.calls != calls)
    fail_msg("expected %d loops, %d tests and %d calls in\n%s", loop_count, tests, calls, l.code);
}

static void interchanged_triangle(void **state) {
  assert_string_equal(scan_one("", "i j", "0 <= j <= i < n", "0, j, 0, i, 0").code,
                      "for (long c2 = 0; c2 <= n - 1; c2++) {\n"
                      "  for (long c4 = c2; c4 <= n - 1; c4++) {\n"
                      "    S1(c4, c2);\n"
                      "  }\n"
                      "}\n");
}

static void guards_become_bounds(void **state) {
  loops l =
      scan_one("", "i j", "0 <= i < n && 0 <= j < n && 3*j >= 2*i - 5 && 2*j <= i + n", "i, j");
  assert_shape(l, 2, 0, 1);
  assert_int_equal(occurrences(&l, "ceild(2*c1 - 5, 3)"), 1);
  assert_int_equal(occurrences(&l, "floord(c1 + n, 2)"), 1);
}

static void implied_bounds_vanish(void **state) {
  const char *domain = "0 <= i < n && i < m && 0 <= j <= i && j < n && j >= -m";
  loops l = scan_one("m >= n", "i j", domain, "i, j");
  assert_shape(l, 2, 0, 1);
  assert_int_equal(occurrences(&l, "min") + occurrences(&l, "max"), 0);
  l = scan_one("", "i j", domain, "i, j");
  assert_int_equal(occurrences(&l, "min") + occurrences(&l, "max"), 1);
}

static void conditions_on_parameters_are_outermost(void **state) {
  loops l = scan_one("", "i j", "0 <= i < n && 0 <= j < n && m >= 5", "i, j");
  assert_shape(l, 2, 1, 1);
  assert_ptr_equal(strstr(l.code, "if (m >= 5)"), l.code);
  assert_shape(scan_one("m >= 7", "i j", "0 <= i < n && 0 <= j < n && m >= 5", "i, j"), 2, 0, 1);
}

static void single_iterations_vanish(void **state) {
  assert_shape(scan_one("", "i j", "0 <= i < n && j == n - i", "i, j"), 1, 0, 1);
  assert_shape(scan_one("", "i j", "0 <= i < n && 3*j <= i <= 3*j + 2", "i, j"), 1, 0, 1);
  assert_shape(scan_one("", "i", "0 <= i < 16 && i == n + 16*E", "i"), 0, 0, 1);
  assert_shape(scan_one("n <= 16", "i", "0 <= i < n", "[i/32], i"), 1, 0, 1);
  loops l = scan_one("", "i j", "0 <= i < n && 0 <= j < n", "i, [i/4], j");
  assert_shape(l, 2, 0, 1);
}

static void only_divisions_that_inner_loops_use_are_bound(void **state) {
  loops l = scan_one("", "i k j", "0 <= i < n && 4*k <= i <= 4*k + 3 && 0 <= j <= k", "i, k, j");
  assert_shape(l, 2, 0, 1);
  assert_int_equal(l.shape.bindings, 1);
  assert_int_equal(occurrences(&l, "floord(c1, 4)"), 1);
  l = scan_one("", "i j", "0 <= i < n && 0 <= j < n", "i, [i/4], j");
  assert_int_equal(l.shape.bindings, 0);
}

static void congruences_become_strides(void **state) {
  loops l = scan_one("", "i j", "0 <= i < n && 0 <= j < n && i + j == 2*E", "i, j");
  assert_shape(l, 2, 0, 1);
  assert_int_equal(occurrences(&l, "c2 += 2"), 1);
  l = scan_one("", "i", "0 <= i < n && i == 2*A + 1 && i == 3*B + 2", "i");
  assert_non_null(strstr(l.code, "for (long c1 = 5; c1 <= n - 1; c1 += 6)"));
  l = scan_one("", "i j", "0 <= i < n && 0 <= j < n && 2*j + i == 4*E", "i, j");
  assert_shape(l, 2, 0, 1);
  assert_int_equal(occurrences(&l, "+= 2"), 2);
}

static void strides_settle_inner_congruences(void **state) {
  problem p = problem_new("n m", "");
  const char *box = "1 <= i < n && 1 <= j < n && i == 2*A && j == 2*B + 1";
  char both[128];
  snprintf(both, sizeof both, "%s && i + j == 2*E + 1", box);
  problem_add(&p, "i j", box, "i, j, 0");
  problem_add(&p, "i j", both, "i, j, 1");
  loops l = scan(p);
  assert_shape(l, 2, 0, 2);
  assert_int_equal(occurrences(&l, "mod"), 0);
}

static void alternating_statements_are_unrolled(void **state) {
  problem p = problem_new("n m", "");
  problem_add(&p, "i j", "0 <= i < n && 0 <= j < m && i + j == 3*E", "i, j");
  problem_add(&p, "i j", "0 <= i < n && 0 <= j < m && 1 <= i + j - 3*E <= 2", "i, j");
  loops l = scan(p);
  assert_int_equal(l.shape.loops, 2);
  assert_int_equal(l.shape.innermost_tests, 0);
}

static void long_periods_get_a_loop_over_blocks(void **state) {
  problem p = problem_new("n m", "");
  problem_add(&p, "i", "0 <= i < n", "i, 0");
  problem_add(&p, "i", "0 <= i < n && i == 17*E + 1", "i, 1");
  loops l = scan(p);
  assert_int_equal(l.shape.innermost_tests, 0);
  assert_int_equal(occurrences(&l, "S2("), 1);
  assert_shape(scan_one("", "i", "0 <= i < n && 0 <= i - 18*E < 3", "-i"), 2, 0, 1);
  assert_shape(scan_one("", "i j", "0 <= i < n && 0 <= j < 7", "1000*i + j"), 2, 0, 1);
}

static void parts_with_a_convex_union_share_their_code(void **state) {
  assert_shape(scan_one("", "i", "0 <= i < n && i < m || 0 <= i < n && i >= m", "i"), 1, 0, 1);
  assert_shape(scan_one("", "i", "0 <= i < n && i == 2*E || 0 <= i < n && i == 2*E + 1", "i"), 1, 0,
               1);
}

static void a_missing_diagonal_splits_the_inner_loop(void **state) {
  assert_shape(scan_one("", "i j", "0 <= j < i < n || 0 <= i < j < n", "i, j"), 3, 0, 2);
  problem p = problem_new("n m", "");
  problem_add(&p, "i j", "0 <= i < n && 0 <= j < n", "i, j, 0");
  problem_add(&p, "i j", "0 <= j < i < n || 0 <= i < j < n", "i, j, 1");
  assert_shape(scan(p), 3, 0, 5);
}

static void overlapping_parts_run_once(void **state) {
  assert_shape(scan_one("", "i", "0 <= i < n || 2 <= i < n - 2", "i"), 1, 0, 1);
  loops l = scan_one("", "i j", "0 <= i < n && 0 <= j < 5 || 0 <= i < 5 && 0 <= j < m", "i, j");
  assert_int_equal(l.shape.innermost_tests, 0);
}

static problem stencil_with_border(void) {
  problem p = problem_new("n m", "");
  problem_add(&p, "i j", "0 <= i < n && 0 <= j < m", "i, j, 0");
  problem_add(&p, "i j", "0 < i < n - 1 && 0 < j < m - 1", "i, j, 1");
  return p;
}

static void borders_leave_the_inner_loop(void **state) {
  loops l = scan(stencil_with_border());
  assert_int_equal(l.shape.innermost_tests, 0);
  assert_int_equal(occurrences(&l, "S2("), 1);
}

static void past_the_budget_guards_remain(void **state) {
  for (int budget = 1; budget < 8; budget++) {
    loops l = scan_with(stencil_with_border(), (mz_scan_options){.max_calls = budget});
    assert_in_range(l.shape.calls, 2, budget < 2 ? 2 : budget);
    assert_true(budget > 2 || l.shape.innermost_tests == 1);
  }
}

static void compact_levels_are_not_separated(void **state) {
  problem p = problem_new("n m", "");
  problem_add(&p, "i", "0 <= i < n", "i@c, 0");
  problem_add(&p, "i", "2 <= i < m", "i@c, 1");
  assert_shape(scan(p), 1, 2, 2);
}

static void empty_inner_loops_cause_no_copies(void **state) {
  problem p = problem_new("n m", "");
  problem_add(&p, "i j k", "0 <= k < j < i < n", "i, 0, j, 0, k");
  problem_add(&p, "i j", "0 <= j < i < n", "i, 0, j, 1");
  problem_add(&p, "i k", "0 <= k < i < n", "i, 1, k");
  problem_add(&p, "i", "0 <= i < n", "i, 2");
  assert_shape(scan(p), 4, 0, 4);
}

static void ordered_statements_need_no_test(void **state) {
  problem p = problem_new("n m", "");
  problem_add(&p, "i j", "0 <= i < n && 0 <= j <= i", "i, j, 1");
  problem_add(&p, "i", "0 <= i < n", "i, 0, 0");
  problem_add(&p, "i", "0 <= i < n", "i, i, 2");
  assert_shape(scan(p), 2, 0, 3);
}

static void distant_ranges_do_not_share_a_loop(void **state) {
  problem p = problem_new("n m", "");
  problem_add(&p, "i j", "0 <= i < 3 && 0 <= j < 3", "i, 0, j");
  problem_add(&p, "i j", "0 <= i < 3 && 0 <= j < 3", "i + 1000*n - 1000*m, 1, j");
  assert_in_range(scan(p).run.iterations, 1, 24);
}

static void tests_that_inner_loops_leave_are_separated(void **state) {
  problem p = problem_new("n m", "");
  problem_add(&p, "i", "0 <= i < n", "i, i");
  problem_add(&p, "i", "0 <= i < n", "i, m - i");
  assert_int_equal(scan(p).shape.innermost_tests, 0);
}

static void full_tiles_have_constant_trips(void **state) {
  loops l = scan_one("", "i j", "0 <= i < n && 0 <= j < m", "[i/4]@c, [j/8]@c, i@4, j@8");
  assert_int_equal(l.shape.calls, 2);
  assert_int_equal(l.run.calls_in_full_loops, 16 * 16);
  assert_non_null(strstr(l.code, "for (long c3 = 4*c1; c3 <= 4*c1 + 3; c3++)"));
  assert_non_null(strstr(l.code, "} else {"));
  l = scan_one("", "i j", "0 <= j <= i < n", "[i/4]@c, [j/4]@c, i@4, j@4");
  assert_int_equal(l.shape.calls, 2);
  assert_int_equal(l.run.calls_in_full_loops, 6 * 16);
}

static void tiles_that_divide_the_range_need_no_partial_code(void **state) {
  assert_shape(scan_one("n == 4*E", "i", "0 <= i < n", "[i/4]@c, i@4"), 2, 0, 1);
}

static void jammed_loops_have_a_clean_full_range(void **state) {
  loops l = scan_one("", "i j", "0 <= i < n && i - 6 <= j <= i + 2 && j >= 0", "[i/4], j, i@4u");
  assert_int_equal(l.run.calls_in_full_loops, 4 * (3 + 6 + 6 + 6));
  assert_in_range(l.shape.calls, 2, 4);
  assert_int_equal(l.shape.innermost_tests, 0);
}

static void shifted_statements_share_one_full_range(void **state) {
  problem p = problem_new("n m", "");
  const char *box = "0 <= t < m && 0 < i < n - 1 && 0 < j < n - 1";
  problem_add(&p, "t i j", box, "[2*t + j/64]@c, t, [2*t + i/4], 2*t + j, 2*t + i@4u, 0");
  problem_add(&p, "t i j", box,
              "[2*t + j + 1/64]@c, t, [2*t + i + 1/4], 2*t + j + 1, 2*t + i + 1@4u, 1");
  loops l = scan(p);
  assert_int_equal(occurrences(&l, "else if"), 0);
  assert_in_range(l.shape.calls, 4, 10);
  assert_true(l.run.calls_in_full_loops > l.run.calls * 2 / 3);
}

static void register_tiles_test_outside_their_loop(void **state) {
  loops l = scan_one("", "i j k", "0 <= j <= i < n && 0 <= k < m", "[i/4]@c, [j/2]@c, k, i@4, j@2");
  assert_int_equal(l.shape.calls, 2);
  assert_int_equal(occurrences(&l, "for (long c3"), 2);
  assert_int_equal(l.run.calls_in_full_loops, (2 + 4 + 6) * 8 * 18);
}

static void a_tile_is_full_where_other_statements_are_absent(void **state) {
  problem p = problem_new("n m", "");
  problem_add(&p, "i j", "0 <= j < i < n", "[i/4]@c, [j/4]@c, i@4, j@4");
  problem_add(&p, "i j", "0 <= i <= j < n", "[i/4]@c, [j/4]@c, i@4, j@4");
  loops l = scan(p);
  assert_int_equal(l.run.calls_in_full_loops, 12 * 16);
  assert_int_equal(l.shape.calls, 4);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(interchanged_triangle),
      cmocka_unit_test(guards_become_bounds),
      cmocka_unit_test(implied_bounds_vanish),
      cmocka_unit_test(conditions_on_parameters_are_outermost),
      cmocka_unit_test(single_iterations_vanish),
      cmocka_unit_test(only_divisions_that_inner_loops_use_are_bound),
      cmocka_unit_test(congruences_become_strides),
      cmocka_unit_test(strides_settle_inner_congruences),
      cmocka_unit_test(alternating_statements_are_unrolled),
      cmocka_unit_test(long_periods_get_a_loop_over_blocks),
      cmocka_unit_test(parts_with_a_convex_union_share_their_code),
      cmocka_unit_test(a_missing_diagonal_splits_the_inner_loop),
      cmocka_unit_test(overlapping_parts_run_once),
      cmocka_unit_test(borders_leave_the_inner_loop),
      cmocka_unit_test(past_the_budget_guards_remain),
      cmocka_unit_test(compact_levels_are_not_separated),
      cmocka_unit_test(empty_inner_loops_cause_no_copies),
      cmocka_unit_test(ordered_statements_need_no_test),
      cmocka_unit_test(distant_ranges_do_not_share_a_loop),
      cmocka_unit_test(tests_that_inner_loops_leave_are_separated),
      cmocka_unit_test(full_tiles_have_constant_trips),
      cmocka_unit_test(tiles_that_divide_the_range_need_no_partial_code),
      cmocka_unit_test(jammed_loops_have_a_clean_full_range),
      cmocka_unit_test(shifted_statements_share_one_full_range),
      cmocka_unit_test(register_tiles_test_outside_their_loop),
      cmocka_unit_test(a_tile_is_full_where_other_statements_are_absent),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
