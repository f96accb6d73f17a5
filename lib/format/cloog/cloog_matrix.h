/* The unions of constraint matrices in CLooG's input. */
#ifndef MOTZKIN_FORMAT_CLOOG_MATRIX_H
#define MOTZKIN_FORMAT_CLOOG_MATRIX_H

#include "format/lexing/number.h"

#include "motzkin/set.h"

typedef struct {
  mz_cursor cursor;
  mz_error *error;
  size_t entries; /* of all matrices so far */
} mz_cloog_reader;

/* Counts the entries of a matrix against the limit, before it is allocated. */
bool mz_cloog_reserve(mz_cloog_reader *reader, size_t rows, size_t columns);

/* Reads a matrix, or a count and that many matrices, into a zeroed set. `what` names it in errors.
 * With -1 for `parameters`, all its variables are parameters. */
bool mz_cloog_read_union(mz_set *set, mz_cloog_reader *reader, int parameters, const char *what);

#endif
