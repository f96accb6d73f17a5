/* A system as a file gives it, with its names and what the file asks for. */
#ifndef MOTZKIN_FORMAT_PROBLEM_H
#define MOTZKIN_FORMAT_PROBLEM_H

#include "format/lexing/number.h"

enum { MZ_MAX_NAME_BYTES = 200, MZ_MAX_NOTES = 5 };

typedef enum { MZ_FORMAT_DETECT, MZ_FORMAT_INE, MZ_FORMAT_POLYLIB, MZ_FORMAT_TYPED } mz_format;

typedef struct {
  mz_format format;
  /* Whether the variables are integers. Then a < b is read as a <= b - 1, in lowest integer terms;
   * otherwise as a <= b. */
  bool integer;
} mz_read_options;

/* A zeroed struct owns nothing. */
typedef struct {
  fme_system system;
  char **names;         /* of variable k at k - 1; x1, x2, ... unless `named` */
  bool named;           /* the file gives the names */
  slong parameters;     /* how many of the last variables the file declares to be parameters */
  bool *kept;           /* from `project` or `eliminate`, for variable k at k - 1; or NULL */
  int sense;            /* 1 to minimise the objective, -1 to maximise it, 0 without one */
  fme_matrix objective; /* one row: a denominator, a constant and the coefficients */
  /* What the user should know of how the file was read. */
  int note_count;
  mz_error notes[MZ_MAX_NOTES];
} mz_problem;

void mz_problem_clear(mz_problem *problem);

/* The format of decoded text, or MZ_FORMAT_DETECT if it looks like none. */
mz_format mz_detect_format(const char *text);

/* Reads decoded text into a zeroed problem, which must be cleared whatever the outcome. */
bool mz_problem_parse(mz_problem *problem, const char *text, mz_read_options options,
                      mz_error *error);

/* Replaces the objective by an expression in the problem's names, such as "2x - y/3". */
bool mz_problem_parse_objective(mz_problem *problem, const char *text, mz_error *error);

/* The variable of this name, from 1, or 0. Case counts only where names differ in nothing else. */
slong mz_problem_find(const mz_problem *problem, mz_word name);

/* Variable k becomes the old variable order[k - 1], in the system, the names and the objective.
 * Forgets the parameters and the projection. Fails only without memory. */
bool mz_problem_permute(mz_problem *problem, const slong *order);

/* For the readers. */

bool mz_read_ine(mz_problem *problem, const char *text, mz_error *error);
bool mz_read_polylib(mz_problem *problem, const char *text, mz_error *error);
bool mz_read_typed(mz_problem *problem, const char *text, bool integer, mz_error *error);

/* Makes the system the whole space, with the names x1, x2, ... */
bool mz_problem_start(mz_problem *problem, slong variables, mz_error *error);
bool mz_problem_rename(mz_problem *problem, slong variable, mz_word name, mz_error *error);
/* Adds a note, unless there are enough. */
void mz_problem_note(mz_problem *problem, long line, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

#endif
