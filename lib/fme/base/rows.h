/* A matrix in scratch memory, counted against the context's budget. */
#ifndef FME_ROWS_H
#define FME_ROWS_H

#include "fme/base/vector.h"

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

/* Keeps the first `count` rows. */
void fme_rows_truncate(fme_rows *rows, slong count, fme_ctx *ctx);

static inline void fme_rows_clear(fme_rows *rows, fme_ctx *ctx) {
  if (rows->count > 0)
    fme_rows_truncate(rows, 0, ctx);
  fme_free(rows->entries, ctx);
  rows->entries = NULL;
}

/* Updates big_bytes, taking the last row as typical. Measuring every row would cost as much as
 * computing it. */
fme_status fme_rows_estimate_bytes(fme_rows *rows, fme_ctx *ctx);

/* Appends rows that are not initialised. Here and below, earlier rows may move. */
static inline fme_status fme_rows_extend_raw(fme_rows *rows, slong count, fme_ctx *ctx) {
  const slong sample_mask = 15;
  if ((rows->count & sample_mask) == sample_mask)
    FME_TRY(rows->count + count < INT32_MAX / 2 ? fme_rows_estimate_bytes(rows, ctx)
                                                : FME_NO_MEMORY);
  FME_RESERVE(rows->entries, (rows->count + count) * rows->width, ctx);
  rows->count += count;
  return FME_OK;
}

/* Appends rows of zeros. */
static inline fme_status fme_rows_extend(fme_rows *rows, slong count, fme_ctx *ctx) {
  FME_TRY(fme_rows_extend_raw(rows, count, ctx));
  memset(fme_row(rows, rows->count - count), 0, count * rows->width * sizeof(fmpz));
  return FME_OK;
}

static inline fme_status fme_rows_push(fme_rows *rows, fme_ctx *ctx) {
  return fme_rows_extend(rows, 1, ctx);
}

/* Appends a copy of a row that lives elsewhere. */
static inline fme_status fme_rows_append(fme_rows *rows, const fmpz *row, fme_ctx *ctx) {
  FME_TRY(fme_rows_extend_raw(rows, 1, ctx));
  fme_vec_init_set(fme_last_row(rows), row, rows->width);
  return FME_OK;
}

/* Appends copies of all of another's rows. */
fme_status fme_rows_append_all(fme_rows *rows, const fme_rows *more, fme_ctx *ctx);
/* Appends the rows of a matrix of the same width, each made primitive. */
fme_status fme_rows_append_primitive(fme_rows *rows, const fme_matrix *matrix, fme_ctx *ctx);
/* Removes a row; the last one takes its place. */
void fme_rows_remove(fme_rows *rows, slong i, fme_ctx *ctx);
/* Keeps the rows whose mark is not zero, in order. */
void fme_rows_filter(fme_rows *rows, const signed char *keep, fme_ctx *ctx);

/* Removes the inequalities without a variable, and sets `contradiction` if one is false. */
void fme_rows_drop_constants(fme_rows *rows, bool *contradiction, fme_ctx *ctx);

static inline void fme_rows_swap(fme_rows *a, fme_rows *b) {
  fme_rows kept = *a;
  *a = *b;
  *b = kept;
}

/* A row's place in the canonical order: by first variable, then by falling coefficients. */
typedef struct {
  const fmpz *row;
  int lead;
  int index;
} fme_key;

/* Fills a scratch array with a key for each row, in the canonical order. */
fme_status fme_rows_sort(fme_key **keys, const fme_rows *rows, fme_ctx *ctx);

/* The first of the sorted keys that has this row, or NULL. */
const fme_key *fme_keys_find(const fme_key *keys, slong count, const fmpz *row, slong width);

#endif
