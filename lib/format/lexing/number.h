/* Exact numbers, and rows of them. */
#ifndef MOTZKIN_FORMAT_NUMBER_H
#define MOTZKIN_FORMAT_NUMBER_H

#include "format/lexing/text.h"

#include <fme/fme.h>

enum {
  MZ_MAX_VARIABLES = 10000,
  MZ_MAX_ROWS = 10000000,
  MZ_MAX_DIGITS = 100000,
  MZ_MAX_EXPONENT = 10000,
  MZ_MAX_MATRIX_BYTES = 512 << 20, /* of all rows of a file, as integers */
};

/* The length of the decimal without a sign, such as 12, .5 or 1.5e-3, that starts here, or 0. */
size_t mz_decimal_length(const char *text);

/* Reads a whole word as a decimal with a sign, or as a quotient of two. */
bool mz_parse_number(fmpq_t value, mz_word word, mz_error *error);

bool mz_is_count(mz_word word);
bool mz_is_number(mz_word word);

/* Reads a word of digits. `what` names it in an error; more than `limit` is past a limit. */
bool mz_parse_count(slong *count, mz_word word, const char *what, slong limit, mz_error *error);

/* A row of rationals on its way into a matrix of integers. */
typedef struct {
  slong length;
  fmpq *entries;
  fmpz_t denominator; /* by which the last row was multiplied */
  size_t bytes;       /* of all rows so far */
} mz_row;

/* A zeroed struct may be cleared too. */
void mz_row_init(mz_row *row, slong length);
void mz_row_clear(mz_row *row);

/* Appends the row, times its least common denominator, and sets it to zero. If the matrix has one
 * more column, then the denominator goes first. */
bool mz_row_append(fme_matrix *matrix, mz_row *row, long line, mz_error *error);

/* Refuses, before anything is allocated, a matrix that would be past the limit. */
bool mz_check_size(slong rows, slong columns, long line, mz_error *error);

#endif
