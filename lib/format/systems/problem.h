/* A system as a file gives it, with its names and what the file asks for. */
#ifndef MOTZKIN_FORMAT_PROBLEM_H
#define MOTZKIN_FORMAT_PROBLEM_H

#include "format/lexing/number.h"

#include <fme/generators.h>

enum { MZ_MAX_NAME_BYTES = 200, MZ_MAX_NOTES = 5 };

/* A zeroed struct owns nothing. */
typedef struct {
  fme_system system;
  bool has_generators; /* the file gives these instead, and the system has no rows */
  fme_generators generators;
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

/* The variable of this name, from 1, or 0. Case counts only where names differ in nothing else. */
slong mz_problem_find(const mz_problem *problem, mz_word name);

/* Variable k becomes the old variable order[k - 1], in the system, the names and the objective.
 * It must not have generators. Forgets the parameters and the projection. Fails only without
 * memory. */
bool mz_problem_permute(mz_problem *problem, const slong *order);

/* For the readers. */

/* Makes the system the whole space, with the names x1, x2, ... */
bool mz_problem_start(mz_problem *problem, slong variables, mz_error *error);
bool mz_problem_rename(mz_problem *problem, slong variable, mz_word name, mz_error *error);
/* The word without its "quotes", or an empty one if it has none. */
mz_word mz_unquote(mz_word word);
/* Whether the rest of the line is this many different names. */
bool mz_lists_names(mz_cursor cursor, slong count, bool quoted);
/* Adds a note, unless there are enough. */
void mz_problem_note(mz_problem *problem, long line, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

#endif
