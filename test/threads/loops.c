/* Jobs for the scanner and the planner. */
#include "jobs.h"

#include "motzkin/plan.h"
#include "motzkin/print.h"
#include "problem.h"

#include <stdlib.h>
#include <string.h>

static bool write_loops(FILE *out, const mz_statement *statements, int count) {
  mz_tree tree = {0};
  char *text =
      mz_scan(&tree, statements, count, NULL, NULL) == MZ_OK ? mz_tree_to_c(&tree, NULL, 0) : NULL;
  bool done = text && fputs(text, out) >= 0;
  free(text);
  mz_tree_clear(&tree);
  return done;
}

bool scan_statements(FILE *out, const void *input) {
  const problem *p = input;
  return write_loops(out, p->statements, p->count);
}

bool plan_and_scan(FILE *out, const void *input) {
  const char *text = "skew(2,1,1) permute(2,1) tile(8,8)";
  mz_recipe recipe;
  mz_recipe_error error;
  mz_plan plan = {0};
  mz_verdict verdict;
  bool done = mz_recipe_parse(&recipe, &error, text, strlen(text)) == MZ_OK &&
              mz_plan_recipe(&plan, &verdict, input, &recipe, NULL) == MZ_OK &&
              verdict.kind == MZ_ACCEPTED && write_loops(out, plan.statements, plan.count);
  mz_plan_clear(&plan);
  return done;
}
