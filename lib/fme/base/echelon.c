/* fmpz_mat_rref would do, but allocates and keeps a common denominator; most calls here have a few
 * short, sparse rows. */
#include "fme/base/echelon.h"

static fme_status cancel_column(fme_rows *rows, const fmpz *pivot, slong column, fme_ctx *ctx) {
  for (slong i = 0; i < rows->count; i++) {
    fmpz *row = fme_row(rows, i);
    if (row[column] != 0 && row != pivot)
      fme_vec_cancel(row, row, row + column, pivot, pivot + column, rows->width, ctx);
  }
  return fme_charge(ctx, rows->count);
}

fme_status fme_echelon_form(fme_rows *equations, bool *contradiction, fme_ctx *ctx) {
  slong rank = 0;
  for (slong column = 1; column < equations->width && rank < equations->count; column++) {
    slong found = rank;
    while (found < equations->count && fme_row(equations, found)[column] == 0)
      found++;
    if (found == equations->count)
      continue;
    fmpz *pivot = fme_row(equations, rank++);
    fme_vec_swap(pivot, fme_row(equations, found), equations->width);
    if (fme_sign(pivot + column) < 0)
      fme_vec_negate(pivot, equations->width);
    FME_TRY(cancel_column(equations, pivot, column, ctx));
  }
  for (slong i = rank; i < equations->count; i++)
    *contradiction |= fme_row(equations, i)[0] != 0;
  fme_rows_truncate(equations, rank, ctx);
  return FME_OK;
}

fme_status fme_echelon_substitute(fme_rows *rows, const fme_rows *equations, fme_ctx *ctx) {
  for (slong i = 0; i < equations->count; i++) {
    const fmpz *equation = fme_row(equations, i);
    assert(fme_vec_lead(equation, equations->width) < equations->width);
    FME_TRY(cancel_column(rows, equation, fme_vec_lead(equation, equations->width), ctx));
  }
  return FME_OK;
}
