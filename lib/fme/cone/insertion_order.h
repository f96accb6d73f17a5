/* The order in which the double description takes its rows. */
#ifndef FME_INSERTION_ORDER_H
#define FME_INSERTION_ORDER_H

#include "fme/base/rows.h"

/* Whether the order of the variables can change the cost enough to be worth choosing. */
static inline bool fme_order_matters(const fme_rows *rows) {
  return rows->count * rows->width >= 600 && rows->count >= rows->width + 8;
}

/* Fills a scratch array with a key for each row, in lexicographic order; the last is to be taken
 * first. `columns` gets that order's columns, the constant first and then the most significant. As
 * far as hashing tells rows and variables apart, permuting them does not change the matrix that
 * these two orders make. `points` says that the rows are generators, not inequalities. */
fme_status fme_insertion_order(fme_key **keys, slong **columns, const fme_rows *rows, bool points,
                               fme_ctx *ctx);

#endif
