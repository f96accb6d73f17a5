/* The parser of recipes. What it accepts must print as text that means the same. */
#include "support.h"

#include "motzkin/recipe.h"

#include <stdlib.h>
#include <string.h>

static bool same_step(const mz_step *a, const mz_step *b) {
  return a->kind == b->kind && a->count == b->count &&
         memcmp(a->arguments, b->arguments, a->count * sizeof *a->arguments) == 0;
}

static void check_reads_back(const mz_recipe *recipe) {
  size_t length = mz_recipe_print(NULL, 0, recipe);
  char *text = malloc(length + 1);
  REQUIRE(text && mz_recipe_print(text, length + 1, recipe) == length);
  mz_recipe copy;
  mz_recipe_error error;
  REQUIRE(mz_recipe_parse(&copy, &error, text, length) == MZ_OK);
  REQUIRE(copy.kind == recipe->kind && copy.count == recipe->count);
  for (int k = 0; k < recipe->count; k++)
    REQUIRE(same_step(&copy.steps[k], &recipe->steps[k]));
  free(text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  mz_recipe recipe;
  mz_recipe_error error = {0};
  if (mz_recipe_parse(&recipe, &error, (const char *)data, size) == MZ_OK) {
    check_reads_back(&recipe);
  } else {
    REQUIRE(error.offset <= size);
    REQUIRE(error.message[0] != '\0' && fuzz_is_plain_text(error.message, ""));
  }
  return 0;
}
