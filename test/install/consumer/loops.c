/* Prints a loop over the integers with 1 <= 2 i <= 15. */
#include <motzkin/print.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int main(void) {
  const int64_t rows[2][2] = {{-1, 2}, {15, -2}};
  mz_statement statement;
  mz_set_init(&statement.domain, 0, 1);
  mz_schedule_init(&statement.schedule, 0, 1);
  mz_polyhedron *part = mz_set_push(&statement.domain, 0);
  for (int k = 0; k < 2; k++)
    memcpy(mz_matrix_push(&part->inequalities), rows[k], sizeof rows[k]);
  mz_tree tree = {0};
  if (mz_scan(&tree, &statement, 1, NULL, NULL) != MZ_OK)
    return 1;
  char *text = mz_tree_to_c(&tree, NULL, 0);
  fputs(text, stdout);
  free(text);
  mz_tree_clear(&tree);
  mz_schedule_clear(&statement.schedule);
  mz_set_clear(&statement.domain);
  return 0;
}
