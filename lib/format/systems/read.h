/* Reading a system: an .ine or .ext file, a PolyLib matrix, a PORTA file or typed inequalities. */
#ifndef MOTZKIN_FORMAT_READ_H
#define MOTZKIN_FORMAT_READ_H

#include "format/systems/problem.h"

typedef enum {
  MZ_FORMAT_DETECT,
  MZ_FORMAT_INE,
  MZ_FORMAT_POLYLIB,
  MZ_FORMAT_TYPED,
  MZ_FORMAT_PORTA
} mz_format;

typedef struct {
  mz_format format;
  /* Whether the variables are integers. Then a < b is read as a <= b - 1, in lowest integer terms;
   * otherwise as a <= b. */
  bool integer;
} mz_read_options;

/* The format of decoded text, or MZ_FORMAT_DETECT if it looks like none. */
mz_format mz_detect_format(const char *text);

/* Reads decoded text into a zeroed problem, which must be cleared whatever the outcome. */
bool mz_problem_parse(mz_problem *problem, const char *text, mz_read_options options,
                      mz_error *error);

/* Replaces the objective by an expression in the problem's names, such as "2x - y/3". */
bool mz_problem_parse_objective(mz_problem *problem, const char *text, mz_error *error);

/* The reader of each format, with the contract of mz_problem_parse. */
bool mz_read_ine(mz_problem *problem, const char *text, mz_error *error);
bool mz_read_polylib(mz_problem *problem, const char *text, mz_error *error);
bool mz_read_typed(mz_problem *problem, const char *text, bool integer, mz_error *error);
bool mz_read_porta(mz_problem *problem, const char *text, mz_error *error);

/* Whether the word opens a section of rows in a PORTA file. */
bool mz_starts_porta_rows(mz_word word);

#endif
