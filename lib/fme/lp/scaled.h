/* Rows scaled by powers of two, in two short forms: doubles to search with, and leading bits, whose
 * products are exact integers with a known error and so prove most signs without long arithmetic.
 *
 * Entry j of a row is divided by 2^shifts[j], and that of a vector multiplied by it, which keeps
 * their product. A positive factor on a whole row or vector changes no sign. */
#ifndef FME_SCALED_H
#define FME_SCALED_H

#include "fme/base/rows.h"
#include "fme/lp/doubles.h"

enum { FME_ROW_BITS = 56, FME_VECTOR_BITS = 50 };

/* A zeroed struct owns nothing. */
typedef struct {
  slong count, width;
  slong *shifts;
  /* Row i is the entries from starts[i] to before starts[i + 1]: all columns, or those listed. */
  slong *starts;
  int *columns;
  int64_t *leading; /* each less than 1 from the truth, and below 2^FME_ROW_BITS */
  double *values;   /* the largest of a row is from 1/2 to 1 */
  int64_t *vector;  /* scratch: the vector to test, each entry less than 1 from the truth */
} fme_scaled;

fme_status fme_scaled_set(fme_scaled *scaled, const fme_rows *rows, fme_ctx *ctx);
void fme_scaled_clear(fme_scaled *scaled, fme_ctx *ctx);

static inline slong fme_scaled_length(const fme_scaled *scaled, slong i) {
  return scaled->starts[i + 1] - scaled->starts[i];
}

/* The work of fme_scaled_dot, on average. */
static inline uint64_t fme_scaled_dot_work(const fme_scaled *scaled) {
  return 2 + scaled->starts[scaled->count] / (4 * scaled->count + 1);
}

static inline double fme_scaled_dot(const fme_scaled *scaled, slong i, const double *x) {
  slong start = scaled->starts[i], end = scaled->starts[i + 1];
  if (end - start == scaled->width)
    return fme_doubles_dot(scaled->values + start, x, scaled->width);
  double sum = 0;
  for (slong k = start; k < end; k++)
    sum += scaled->values[k] * x[scaled->columns[k]];
  return sum;
}

/* Write a row, or another form on the same columns, as `width` doubles. */
void fme_scaled_get_row(double *out, const fme_scaled *scaled, slong i);
void fme_scaled_get_form(double *out, fme_scaled *scaled, const fmpz *form);

/* Set the vector to test. Of doubles, the vector rounded to at most FME_VECTOR_BITS bits is the
 * truth from then on. */
void fme_scaled_load(fme_scaled *scaled, const fmpz *vector);
void fme_scaled_round(fme_scaled *scaled, const double *vector, int bits);
/* The rounded vector on the rows' own columns. */
void fme_scaled_get_vector(fmpz *out, const fme_scaled *scaled);

/* A row's product with the vector to test, within fme_scaled_error of the truth. */
static inline fme_wide fme_scaled_product(const fme_scaled *scaled, slong i) {
  fme_wide sum = 0;
  for (slong k = scaled->starts[i]; k < scaled->starts[i + 1]; k++)
    sum += (fme_wide)scaled->leading[k] * scaled->vector[scaled->columns[k]];
  return sum;
}

static inline fme_wide fme_scaled_error(const fme_scaled *scaled, slong i) {
  return (fme_wide)fme_scaled_length(scaled, i) << (FME_ROW_BITS + 1);
}

/* The sign of that product, or 0 if the leading bits do not prove one. */
static inline int fme_scaled_sign(const fme_scaled *scaled, slong i) {
  fme_wide product = fme_scaled_product(scaled, i), error = fme_scaled_error(scaled, i);
  return (product > error) - (product < -error);
}

/* Row numbers. */
typedef struct {
  slong count;
  int *items;
} fme_row_list;

/* Of the listed rows, or all for NULL, one whose sign on the vector is below `least`, or else -1.
 * It is the most violated where the leading bits tell. */
slong fme_scaled_find_violated(fme_scaled *scaled, const fme_rows *rows, const fme_row_list *list,
                               const fmpz *vector, int least, fme_ctx *ctx);

#endif
