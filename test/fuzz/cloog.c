/* The reader of CLooG's input. What it accepts is scanned under a small budget and printed as C. */
#include "support.h"

#include "format/cloog/nest.h"
#include "format/printing/write_nest.h"

#include <ctype.h>
#include <stdlib.h>

static const mz_scan_options budget = {.max_work = 300000};

static bool is_identifier(const char *name) {
  const char *end = name;
  while (isalnum((unsigned char)*end) || *end == '_')
    end++;
  return *end == '\0' && end != name && !isdigit((unsigned char)*name);
}

static void check_names_become_identifiers(mz_scan_input *nest) {
  for (int k = 0; k < nest->name_count; k++) {
    char *old;
    REQUIRE(mz_scan_input_make_identifier(nest, k, &old));
    REQUIRE(!nest->names[k] || is_identifier(nest->names[k]));
    free(old);
  }
}

static void check_prints(mz_scan_input *nest, const mz_tree *tree) {
  fuzz_output output;
  REQUIRE(mz_scan_input_name_others(nest, tree));
  REQUIRE(mz_write_nest(fuzz_output_open(&output), nest, tree, MZ_C_PROGRAM));
  char *text = fuzz_output_close(&output);
  REQUIRE(fuzz_is_plain_text(text, "\n"));
  free(text);
}

static void check_accepted(mz_scan_input *nest) {
  check_names_become_identifiers(nest);
  mz_tree tree = {0};
  if (mz_scan(&tree, nest->statements, nest->count, &nest->context, &budget) == MZ_OK)
    check_prints(nest, &tree);
  mz_tree_clear(&tree);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  char *text = fuzz_decode(data, size);
  if (!text)
    return 0;
  mz_is_cloog(text);
  mz_scan_input nest = {0};
  mz_error error = {0};
  if (mz_read_cloog(&nest, text, &error))
    check_accepted(&nest);
  else
    fuzz_check_refusal(&error);
  mz_scan_input_clear(&nest);
  free(text);
  return 0;
}
