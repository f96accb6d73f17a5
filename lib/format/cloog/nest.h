/* A scanning problem as a file gives it, with the names for its loops. */
#ifndef MOTZKIN_FORMAT_NEST_H
#define MOTZKIN_FORMAT_NEST_H

#include "format/systems/problem.h"

#include "motzkin/scan.h"

enum { MZ_MAX_NEST_PARAMETERS = 1000, MZ_MAX_NEST_STATEMENTS = 10000 };

/* A zeroed struct owns nothing. */
typedef struct {
  mz_set context;
  mz_statement *statements;
  int count;
  /* The first dimensions of each domain are its scattering, which calls leave out. */
  int scattering;
  /* Of the parameters, then of the levels. Those of constant levels are NULL. */
  char **names;
  int name_count;
  const char *note; /* what the user should know of how the file was read, or NULL */
} mz_scan_input;

void mz_scan_input_clear(mz_scan_input *nest);

/* Whether decoded text starts as CLooG's input does, with a language on a line of its own. */
bool mz_is_cloog(const char *text);

/* Both fill a zeroed nest, which must be cleared whatever the outcome. */

bool mz_read_cloog(mz_scan_input *nest, const char *text, mz_error *error);
/* One statement with the problem's variables as its arguments, the last `parameters` aside. `loops`
 * lists them from 1, outermost first. */
bool mz_scan_input_from_problem(mz_scan_input *nest, const mz_problem *problem, int parameters,
                                const slong *loops, mz_error *error);

/* Names those of the tree's variables that the file does not, such as the loops over blocks. Fails
 * only without memory. */
bool mz_scan_input_name_others(mz_scan_input *nest, const mz_tree *tree);

/* Makes name number `index` a C identifier that no other name, keyword or macro of the output has.
 * Sets `*old` to the previous name, for the caller to free, or to NULL if it stays. Fails only
 * without memory. */
bool mz_scan_input_make_identifier(mz_scan_input *nest, int index, char **old);

/* For the readers. */

/* Makes room for the names, all NULL. */
bool mz_scan_input_start_names(mz_scan_input *nest, int count, mz_error *error);
bool mz_scan_input_set_name(mz_scan_input *nest, int index, mz_word name, mz_error *error);
/* Appends a level that is a constant plus dimension number `dimension` from 0, if that is not -1.
 */
bool mz_append_level(mz_statement *statement, int dimension, int64_t constant, mz_error *error);

#endif
