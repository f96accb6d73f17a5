/* A matrix in scratch memory, counted against the context's budget. */
#ifndef FME_ROWS_H
#define FME_ROWS_H

#include "vector.h"

/* {.width = w} has no rows and owns nothing. */
typedef struct {
  slong count, width;
  fmpz *entries;
  size_t big_bytes; /* an estimate of the heap behind big entries, from a sample of the rows */
} fme_rows;

static inline fmpz *fme_row(const fme_rows *rows, slong i) {
  return rows->entries + i * rows->width;
}

static inline fmpz *fme_last_row(const fme_rows *rows) { return fme_row(rows, rows->count - 1); }

void fme_rows_clear(fme_rows *rows, fme_ctx *ctx);
/* Keeps the first `count` rows. */
void fme_rows_truncate(fme_rows *rows, slong count, fme_ctx *ctx);
/* Append rows of zeros. Earlier rows may move. */
fme_status fme_rows_extend(fme_rows *rows, slong count, fme_ctx *ctx);
fme_status fme_rows_push(fme_rows *rows, fme_ctx *ctx);
/* Appends a copy of a row that lives elsewhere. */
fme_status fme_rows_append(fme_rows *rows, const fmpz *row, fme_ctx *ctx);
/* Appends the rows of a matrix of the same width, each made primitive. */
fme_status fme_rows_append_primitive(fme_rows *rows, const fme_matrix *matrix, fme_ctx *ctx);
/* Removes a row; the last one takes its place. */
void fme_rows_remove(fme_rows *rows, slong i, fme_ctx *ctx);
/* Keeps the rows whose mark is not zero, in order. */
void fme_rows_filter(fme_rows *rows, const signed char *keep, fme_ctx *ctx);

/* A row's place in the canonical order: by first variable, then by falling coefficients. */
typedef struct {
  const fmpz *row;
  int lead;
  int index;
} fme_key;

/* Fills a scratch array with a key for each row, in the canonical order. */
fme_status fme_rows_sort(fme_key **keys, const fme_rows *rows, fme_ctx *ctx);

#endif
