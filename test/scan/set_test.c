/* Sets: copying, emptiness, projection by levels, and their text. */
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include "motzkin/print.h"
#include "oracle.h"

static const mz_names NAMES = {(const char *[]){"n"}, (const char *[]){"i", "j", "k"}};

static problem with_domain(const char *domain) {
  problem p = problem_new("n", "");
  problem_add(&p, "i j k", domain, "[i/2], j");
  return p;
}

static bool is_empty(const char *domain) {
  problem p = with_domain(domain);
  bool empty = false;
  uint64_t work = 1;
  assert_int_equal(mz_set_is_empty(&empty, &p.statements->domain, &work), MZ_OK);
  assert_true(work > 1);
  problem_clear(&p);
  return empty;
}

static void copies_own_their_rows(void **state) {
  problem p = with_domain("0 <= i < n && j == 2*E || k == 1");
  mz_statement copy;
  assert_int_equal(mz_set_init_copy(&copy.domain, &p.statements->domain), MZ_OK);
  assert_int_equal(mz_schedule_init_copy(&copy.schedule, &p.statements->schedule), MZ_OK);
  problem_clear(&p);
  assert_true(set_contains(&copy.domain, (int64_t[]){3, 2, 4, 0}, 0));
  assert_true(set_contains(&copy.domain, (int64_t[]){3, 9, 3, 1}, 0));
  assert_false(set_contains(&copy.domain, (int64_t[]){3, 2, 3, 0}, 0));
  assert_int_equal(copy.schedule.divisors[0], 2);
  assert_int_equal(mz_matrix_row(&copy.schedule.times, 1)[3], 1);
  mz_set_clear(&copy.domain);
  mz_schedule_clear(&copy.schedule);
}

static void emptiness_uses_integers(void **state) {
  assert_true(is_empty("0 <= i < j && j <= k && k <= i"));
  assert_true(is_empty("2*i == 2*j + 1"));
  assert_true(is_empty("i == 2*j && i == 2*k + 1"));
  assert_true(is_empty("6*i + 10*j == 15*k + 1 && k == 2*E"));
  assert_true(is_empty("i == 4*E && j == 4*F && 0 < i - j < 4"));
  assert_true(is_empty("i < 0 < i || n == 3*j && n == 3*k + 2"));
  assert_false(is_empty("i < 0 < i || n == 3*j && n == 2*k + 1"));
  assert_false(is_empty("6*i + 10*j == 15*k + 1"));
  assert_false(is_empty("i > 9223372036854775806 && j > 4*i"));
  assert_false(is_empty(""));
}

static uint64_t next_random(uint64_t *state, int count) {
  *state = *state * 6364136223846793005U + 1442695040888963407U;
  return (*state >> 33) % (uint64_t)count;
}

static void random_domain(char *text, size_t size, uint64_t *seed) {
  snprintf(text, size, "0 <= n <= 4 && 0 <= i <= 4 && 0 <= j <= 4 && 0 <= k <= 4");
  for (int rows = 2 + (int)next_random(seed, 3); rows > 0; rows--) {
    snprintf(text + strlen(text), 16, " && %d", (int)next_random(seed, 13) - 6);
    for (int j = 0; j < 4; j++)
      snprintf(text + strlen(text), 16, " + %d*%c", (int)next_random(seed, 9) - 4, "nijk"[j]);
    snprintf(text + strlen(text), 16, next_random(seed, 4) ? " >= 0" : " == 0");
  }
}

static bool levels_contain(mz_polyhedron *levels, const int64_t *point) {
  bool inside = true;
  for (int k = 0; k <= 3; k++)
    inside &= set_contains(&(mz_set){1, 3, 1, &levels[k]}, point, 0);
  return inside;
}

static void clear_levels(mz_polyhedron *levels) {
  for (int k = 0; k <= 3; k++) {
    mz_matrix_clear(&levels[k].equations);
    mz_matrix_clear(&levels[k].inequalities);
  }
}

/* The levels together have the set's points. Emptiness is never wrong, and seldom missed. */
static void random_sets_agree_with_enumeration(void **state) {
  int empty_sets = 0;
  int proved = 0;
  for (uint64_t seed = 1, number = 0; number < 1000; number++) {
    char text[512];
    random_domain(text, sizeof text, &seed);
    problem p = with_domain(text);
    mz_polyhedron levels[4];
    assert_int_equal(mz_set_project_levels(levels, &p.statements->domain, 0), MZ_OK);
    bool has_point = false;
    for (int64_t code = 0; code < 7 * 7 * 7 * 7; code++) {
      int64_t point[4] = {code % 7 - 1, code / 7 % 7 - 1, code / 49 % 7 - 1, code / 343 - 1};
      bool inside = set_contains(&p.statements->domain, point, 0);
      assert_int_equal(levels_contain(levels, point), inside);
      has_point |= inside;
    }
    bool empty = is_empty(text);
    assert_false(empty && has_point);
    empty_sets += !has_point;
    proved += empty;
    clear_levels(levels);
    problem_clear(&p);
  }
  print_message("proved %d of %d empty sets\n", proved, empty_sets);
  assert_true(empty_sets > 200 && proved > empty_sets * 9 / 10);
}

static void assert_levels(const char *domain, const char *expected) {
  problem p = with_domain(domain);
  mz_polyhedron levels[4];
  char text[512] = "";
  assert_int_equal(mz_set_project_levels(levels, &p.statements->domain, 0), MZ_OK);
  for (int k = 0; k <= 3; k++) {
    char *lines = mz_polyhedron_to_text(&levels[k], 1, 3, &NAMES, k);
    strncat(text, lines, sizeof text - strlen(text) - 1);
    free(lines);
  }
  assert_string_equal(text, expected);
  clear_levels(levels);
  assert_int_equal(mz_set_project_levels(levels, &p.statements->domain, 1), MZ_BAD_INPUT);
  problem_clear(&p);
}

static void levels_are_minimal_and_tight(void **state) {
  assert_levels("0 <= k <= j <= i < n && k <= n && 2*j >= -5", "n >= 1\n"
                                                               " i <= n - 1\n"
                                                               " i >= 0\n"
                                                               "  j <= i\n"
                                                               "  j >= 0\n"
                                                               "   k >= 0\n"
                                                               "   k <= j\n");
  assert_levels("1 <= 2*E <= i && 2*j == i + n", " i >= 2\n  2*j == i + n\n");
  assert_levels("i < j < k < i + n && n <= 2", "-1 >= 0\n");
}

static void constraints_read_as_people_write_them(void **state) {
  problem p = with_domain("2*j <= i + n && 3*k >= 5 - i - 2*n && i == 4*E + 1 && n >= 0");
  char *text = mz_polyhedron_to_text(p.statements->domain.parts, 1, 3, &NAMES, 0);
  assert_string_equal(text, "4*e1 == i - 1\n2*j <= i + n\n3*k >= -i - 2*n + 5\nn >= 0\n");
  free(text);
  problem_clear(&p);
}

static void expressions_keep_their_meaning_in_c(void **state) {
  const mz_expr n = {MZ_EXPR_PARAMETER, 0, NULL, NULL};
  const mz_expr least = {MZ_EXPR_CONSTANT, INT64_MIN, NULL, NULL};
  const mz_expr sum = {MZ_EXPR_ADD, 0, &n, &least};
  const mz_expr half = {MZ_EXPR_EXACT, 2, &sum, NULL};
  const mz_expr scaled = {MZ_EXPR_SCALE, -3, &half, NULL};
  const mz_expr equal = {MZ_EXPR_EQUAL, 0, &n, &least};
  const mz_expr either = {MZ_EXPR_OR, 0, &equal, &equal};
  const mz_expr both = {MZ_EXPR_AND, 0, &either, &(mz_expr){MZ_EXPR_AT_LEAST, 0, &n, &n}};
  const mz_node call = {
      .kind = MZ_NODE_CALL, .argument_count = 1, .arguments = (const mz_expr *[]){&scaled}};
  const mz_node test = {.kind = MZ_NODE_IF, .condition = &both, .body = &call};
  char *text = mz_tree_to_c(&(mz_tree){.root = &test}, NULL, 1);
  assert_string_equal(text,
                      " if ((p1 == -9223372036854775807 - 1 || p1 == -9223372036854775807 - 1)"
                      " && p1 >= p1) {\n"
                      "   S1(-3*((p1 - 9223372036854775807 - 1)/2));\n"
                      " }\n");
  free(text);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(copies_own_their_rows),
      cmocka_unit_test(emptiness_uses_integers),
      cmocka_unit_test(random_sets_agree_with_enumeration),
      cmocka_unit_test(levels_are_minimal_and_tight),
      cmocka_unit_test(constraints_read_as_people_write_them),
      cmocka_unit_test(expressions_keep_their_meaning_in_c),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
