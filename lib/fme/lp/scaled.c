#include "fme/lp/scaled.h"

#include "fme/base/leading.h"

enum { SCALING_PASSES = 3, FRACTION = 16 };

void fme_scaled_clear(fme_scaled *scaled, fme_ctx *ctx) {
  fme_free(scaled->shifts, ctx);
  fme_free(scaled->starts, ctx);
  fme_free(scaled->columns, ctx);
  fme_free(scaled->leading, ctx);
  fme_free(scaled->values, ctx);
  fme_free(scaled->vector, ctx);
  *scaled = (fme_scaled){0};
}

/* `side` is -1 for a row and 1 for a vector. */
static void take_leading(fme_scaled *s, const fmpz *x, int side, int bits) {
  slong top = WORD_MIN;
  for (slong j = 0; j < s->width; j++)
    if (x[j] != 0)
      top = FLINT_MAX(top, fme_bits(x + j) + side * s->shifts[j]);
  for (slong j = 0; j < s->width; j++)
    s->vector[j] = x[j] == 0 ? 0 : fme_shifted(x + j, bits - top + side * s->shifts[j]);
}

/* Adds to each column's sum how far its entry is above the row's geometric mean. */
static void weigh_row(slong *sums, slong *counts, const fme_scaled *s, const fmpz *row) {
  slong total = 0, length = 0;
  for (slong j = 0; j < s->width; j++)
    if (row[j] != 0) {
      total += FRACTION * fme_bits(row + j) - s->shifts[j];
      length++;
    }
  slong mean = length > 1 ? total / length : 0;
  for (slong j = 0; j < s->width && length > 1; j++)
    if (row[j] != 0) {
      sums[j] += FRACTION * fme_bits(row + j) - mean;
      counts[j]++;
    }
}

/* Geometric scaling. Columns that differ by little stay alike, which keeps a symmetry. */
static void choose_shifts(fme_scaled *s, const fme_rows *rows) {
  slong *sums = s->shifts + s->width, *counts = sums + s->width;
  memset(s->shifts, 0, s->width * sizeof *s->shifts);
  for (int pass = 0; pass < SCALING_PASSES; pass++) {
    memset(sums, 0, 2 * s->width * sizeof *sums);
    for (slong i = 0; i < rows->count; i++)
      weigh_row(sums, counts, s, fme_row(rows, i));
    for (slong j = 0; j < s->width; j++)
      s->shifts[j] = counts[j] ? sums[j] / counts[j] : 0;
  }
  slong last = s->shifts[s->width - 1];
  for (slong j = 0; j < s->width; j++)
    s->shifts[j] = (s->shifts[j] - last) / FRACTION;
}

static fme_status append_row(fme_scaled *s, const fmpz *row, fme_ctx *ctx) {
  slong end = s->starts[s->count], length = 0;
  for (slong j = 0; j < s->width; j++)
    length += row[j] != 0;
  bool full = 2 * length > s->width;
  FME_RESERVE(s->columns, end + s->width, ctx);
  FME_RESERVE(s->leading, end + s->width, ctx);
  FME_RESERVE(s->values, end + s->width, ctx);
  take_leading(s, row, -1, FME_ROW_BITS);
  for (slong j = 0; j < s->width; j++)
    if (full || row[j] != 0) {
      s->columns[end] = (int)j;
      s->leading[end] = s->vector[j];
      s->values[end++] = (double)s->vector[j] / (double)(INT64_C(1) << FME_ROW_BITS);
    }
  s->starts[++s->count] = end;
  return fme_charge(ctx, 4 * s->width + 10 * length);
}

fme_status fme_scaled_set(fme_scaled *scaled, const fme_rows *rows, fme_ctx *ctx) {
  if (rows->width > FME_MOST_LEADING_TERMS)
    return FME_NO_MEMORY;
  scaled->count = 0;
  scaled->width = rows->width;
  FME_RESERVE(scaled->shifts, 3 * rows->width, ctx);
  FME_RESERVE(scaled->starts, rows->count + 1, ctx);
  FME_RESERVE(scaled->vector, rows->width, ctx);
  choose_shifts(scaled, rows);
  scaled->starts[0] = 0;
  for (slong i = 0; i < rows->count; i++)
    FME_TRY(append_row(scaled, fme_row(rows, i), ctx));
  return FME_OK;
}

void fme_scaled_get_row(double *out, const fme_scaled *scaled, slong i) {
  memset(out, 0, scaled->width * sizeof *out);
  for (slong k = scaled->starts[i]; k < scaled->starts[i + 1]; k++)
    out[scaled->columns[k]] = scaled->values[k];
}

void fme_scaled_get_form(double *out, fme_scaled *scaled, const fmpz *form) {
  take_leading(scaled, form, -1, FME_ROW_BITS);
  for (slong j = 0; j < scaled->width; j++)
    out[j] = (double)scaled->vector[j] / (double)(INT64_C(1) << FME_ROW_BITS);
}

void fme_scaled_load(fme_scaled *scaled, const fmpz *vector) {
  take_leading(scaled, vector, 1, FME_VECTOR_BITS);
}

void fme_scaled_round(fme_scaled *scaled, const double *vector, int bits) {
  const double most = (double)(INT64_C(1) << bits);
  double height = fme_doubles_height(vector, scaled->width);
  double factor = height > 0 ? most / 2 / height : 0;
  for (slong j = 0; j < scaled->width; j++) {
    double entry = vector[j] * factor;
    int64_t rounded = fme_abs(entry) < most ? (int64_t)entry : 0; /* not for a NaN */
    scaled->vector[j] = rounded * (INT64_C(1) << (FME_VECTOR_BITS - bits));
  }
}

void fme_scaled_get_vector(fmpz *out, const fme_scaled *scaled) {
  slong top = WORD_MIN;
  for (slong j = 0; j < scaled->width; j++)
    top = FLINT_MAX(top, scaled->shifts[j]);
  for (slong j = 0; j < scaled->width; j++)
    fmpz_mul_2exp(out + j, &(fmpz){scaled->vector[j]}, top - scaled->shifts[j]);
}

slong fme_scaled_find_violated(fme_scaled *scaled, const fme_rows *rows, const fme_row_list *list,
                               const fmpz *vector, int least, fme_ctx *ctx) {
  slong count = list ? list->count : rows->count, worst = -1;
  fme_wide deepest = 0;
  fme_scaled_load(scaled, vector);
  for (slong k = 0; k < count; k++) {
    slong i = list ? list->items[k] : k;
    fme_wide product = fme_scaled_product(scaled, i), error = fme_scaled_error(scaled, i);
    if (product < -error
            ? product < deepest
            : worst < 0 && product <= error &&
                  fme_vec_dot_sign(fme_row(rows, i), vector, rows->width, ctx) < least) {
      worst = i;
      deepest = FLINT_MIN(product, 0);
    }
  }
  ctx->work += 10 * rows->width + 2 * count * fme_scaled_dot_work(scaled);
  return worst;
}
