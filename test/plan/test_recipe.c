#include "motzkin/recipe.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#define TEXT_SIZE 4096

static mz_recipe parse(const char *text) {
  mz_recipe recipe;
  mz_recipe_error error;
  if (mz_recipe_parse(&recipe, &error, text, strlen(text)) != MZ_OK)
    fail_msg("'%s' was refused: %s", text, error.message);
  return recipe;
}

static void assert_prints_as(const char *text, const char *expected) {
  char printed[TEXT_SIZE];
  mz_recipe recipe = parse(text);
  assert_int_equal(mz_recipe_print(printed, sizeof printed, &recipe), strlen(expected));
  assert_string_equal(printed, expected);
}

/* The recipe is `before` then `fault`, and the error must point at the start of `fault`. */
static void assert_refused(const char *before, const char *fault, const char *message) {
  char text[TEXT_SIZE];
  mz_recipe recipe;
  mz_recipe_error error;
  snprintf(text, sizeof text, "%s%s", before, fault);
  assert_int_equal(mz_recipe_parse(&recipe, &error, text, strlen(text)), MZ_BAD_INPUT);
  if (error.offset != strlen(before) || strstr(error.message, message) == NULL)
    fail_msg("'%s' gave, at %zu: %s", text, error.offset, error.message);
}

static void repeat(char *text, const char *first, const char *piece, int count) {
  int length = sprintf(text, "%s", first);
  for (int k = 0; k < count; k++)
    length += sprintf(text + length, "%s", piece);
}

static void parses_words(void **state) {
  assert_int_equal(parse("auto").kind, MZ_RECIPE_AUTO);
  assert_int_equal(parse(" keep\n").kind, MZ_RECIPE_KEEP);
  assert_int_equal(parse("off").kind, MZ_RECIPE_OFF);
  assert_prints_as("\tkeep ", "keep");
}

static void parses_each_step(void **state) {
  const mz_step expected[] = {{MZ_STEP_PERMUTE, 3, {2, 1, 3}},
                              {MZ_STEP_REVERSE, 1, {1}},
                              {MZ_STEP_SKEW, 3, {2, 1, -3}},
                              {MZ_STEP_TILE, 2, {32, 8}},
                              {MZ_STEP_UNROLL_JAM, 2, {1, 4}}};
  mz_recipe recipe = parse("permute(2,1,3) reverse(1) skew(2,1,-3) tile(32,8) unroll_jam(1,4)");
  assert_int_equal(recipe.kind, MZ_RECIPE_STEPS);
  assert_int_equal(recipe.count, 5);
  assert_memory_equal(recipe.steps, expected, sizeof expected);
}

static void ignores_layout(void **state) {
  assert_prints_as(" skew ( 2 , 1 , - 1 )tile(+8,\t08),\r\nreverse(1) ",
                   "skew(2,1,-1) tile(8,8) reverse(1)");
}

static void points_at_bad_syntax(void **state) {
  assert_refused("  ", "", "expected a recipe");
  assert_refused("tile(4) ", "tiles(4)", "unknown step 'tiles'");
  assert_refused("tile ", "4", "write tile(size,size,...)");
  assert_refused("tile(", ")", "expected a tile size, found ')'");
  assert_refused("tile(4,", "BLOCK)", "expected a tile size, found 'BLOCK'");
  assert_refused("tile(4 ", "4)", "expected ',' or ')', found '4'");
  assert_refused("tile(4", "", "the recipe ends");
  assert_refused("tile(4),", "", "the recipe ends");
  assert_refused("tile(4)", ")", "expected a step");
  assert_refused("tile(", "0x10)", "decimal integer");
  assert_refused("tile(", "1.5)", "decimal integer");
  assert_refused("tile(", "\xE2\x88\x92", "the byte 0xE2");
  assert_refused("keep ", "tile(4)", "'keep' is a whole recipe");
  assert_refused("tile(4) ", "off", "'off' is a whole recipe");
}

static void points_at_bad_arguments(void **state) {
  assert_refused("reverse(1, ", "2)", "too many arguments; write reverse(loop)");
  assert_refused("skew(2,1 ", ")", "too few arguments");
  assert_refused("skew(2,", "2,1)", "by itself");
  assert_refused("permute(2,1,", "2)", "loop 2 twice");
  assert_refused("permute(1,", "3)", "each of the loops 1 to 3");
  assert_refused("reverse(", "0)", "a loop number must be from 1");
  assert_refused("tile(4, ", "-4)", "a tile size must be from 1");
  assert_refused("unroll_jam(1,", "0)", "an unrolling factor must be from 1");
}

static void keeps_to_the_limits_of_numbers(void **state) {
  parse("tile(1073741824) skew(1,2,-1048576) skew(1,2,1048576) unroll_jam(96,64)");
  assert_refused("tile(", "1073741825)", "to 1073741824");
  assert_refused("tile(", "18446744073709551648)", "to 1073741824");
  assert_refused("skew(1,2,", "-1048577)", "from -1048576");
  assert_refused("unroll_jam(1,", "65)", "to 64");
}

static void keeps_to_the_limits_of_lists(void **state) {
  char text[TEXT_SIZE];
  repeat(text, "", "reverse(1) ", MZ_MAX_STEPS);
  assert_int_equal(parse(text).count, MZ_MAX_STEPS);
  assert_refused(text, "reverse(1)", "at most 32 steps");
  repeat(text, "tile(", "2,", MZ_MAX_STEP_ARGUMENTS);
  assert_refused(text, "2)", "at most 32 arguments");
}

static void reads_only_the_given_length(void **state) {
  mz_recipe recipe;
  mz_recipe_error error;
  assert_int_equal(mz_recipe_parse(&recipe, &error, "keeper", 4), MZ_OK);
  assert_int_equal(mz_recipe_parse(&recipe, &error, "keep\0", 5), MZ_BAD_INPUT);
  assert_int_equal(mz_recipe_parse(&recipe, &error, NULL, 0), MZ_BAD_INPUT);
}

static void truncates_as_snprintf_does(void **state) {
  const char *text = "skew(2,1,-3) tile(32,8)";
  mz_recipe recipe = parse(text);
  assert_int_equal(mz_recipe_print(NULL, 0, &recipe), strlen(text));
  for (size_t size = 1; size <= strlen(text) + 2; size++) {
    char printed[32] = {0}, expected[32] = {0};
    snprintf(expected, size, "%s", text);
    assert_int_equal(mz_recipe_print(printed, size, &recipe), strlen(text));
    assert_memory_equal(printed, expected, sizeof expected);
  }
  char step[32];
  assert_int_equal(mz_step_print(step, sizeof step, &recipe.steps[1]), strlen("tile(32,8)"));
  assert_string_equal(step, "tile(32,8)");
}

static void prints_an_empty_list_as_keep(void **state) {
  char printed[8];
  mz_recipe_print(printed, sizeof printed, &(mz_recipe){.kind = MZ_RECIPE_STEPS});
  assert_string_equal(printed, "keep");
}

/* Whatever one changed byte does, the text is refused at a place inside it or prints back. */
static void survives_any_changed_byte(void **state) {
  const char original[] = "permute(2,1) skew(2,1,-3) tile(32,8) unroll_jam(1,4)";
  const size_t length = sizeof original - 1;
  for (size_t change = 0; change < 256 * length; change++) {
    char text[sizeof original], printed[TEXT_SIZE];
    mz_recipe recipe;
    mz_recipe_error error;
    memcpy(text, original, sizeof original);
    text[change / 256] = (char)(change % 256);
    if (mz_recipe_parse(&recipe, &error, text, length) != MZ_OK) {
      assert_true(error.offset <= length && error.message[0] != '\0');
      continue;
    }
    mz_recipe_print(printed, sizeof printed, &recipe);
    mz_recipe again = parse(printed);
    assert_memory_equal(&again, &recipe, sizeof recipe);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(parses_words),
      cmocka_unit_test(parses_each_step),
      cmocka_unit_test(ignores_layout),
      cmocka_unit_test(points_at_bad_syntax),
      cmocka_unit_test(points_at_bad_arguments),
      cmocka_unit_test(keeps_to_the_limits_of_numbers),
      cmocka_unit_test(keeps_to_the_limits_of_lists),
      cmocka_unit_test(reads_only_the_given_length),
      cmocka_unit_test(truncates_as_snprintf_does),
      cmocka_unit_test(prints_an_empty_list_as_keep),
      cmocka_unit_test(survives_any_changed_byte),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
