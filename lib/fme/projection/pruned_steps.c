#include "fme/projection/pruned_steps.h"

void fme_pruned_steps_clear(fme_pruned_steps *steps, fme_ctx *ctx) {
  fme_rows_clear(&steps->level, ctx);
  fme_clarkson_clear(&steps->clarkson, ctx);
}

fme_status fme_pruned_steps_prune(fme_pruned_steps *steps, const fmpz *interior, fme_ctx *ctx) {
  fme_clarkson *clarkson = &steps->clarkson;
  FME_TRY(clarkson->needed ? fme_clarkson_step(clarkson, ctx)
                           : fme_clarkson_start(clarkson, &steps->level, interior, ctx));
  steps->minimal = clarkson->done;
  if (steps->minimal) {
    fme_rows_filter(&steps->level, clarkson->needed, ctx);
    fme_clarkson_clear(clarkson, ctx);
  }
  return FME_OK;
}

static fme_status combine_with_upper(fme_rows *rows, slong lower, slong old, slong column,
                                     fme_ctx *ctx) {
  for (slong upper = 0; upper < old; upper++) {
    if (fme_sign(fme_row(rows, upper) + column) >= 0)
      continue;
    FME_TRY(fme_rows_push(rows, ctx));
    const fmpz *x = fme_row(rows, lower), *y = fme_row(rows, upper);
    fme_vec_cancel(fme_last_row(rows), x, x + column, y, y + column, rows->width, ctx);
  }
  return fme_charge(ctx, old);
}

fme_status fme_pruned_steps_combine(fme_pruned_steps *steps, slong column, fme_ctx *ctx) {
  fme_rows *rows = &steps->level;
  slong old = rows->count;
  bool empty = false;
  for (slong i = 0; i < old; i++)
    if (fme_sign(fme_row(rows, i) + column) > 0)
      FME_TRY(combine_with_upper(rows, i, old, column, ctx));
  steps->minimal = rows->count == old;
  steps->steps++;
  for (slong i = old - 1; i >= 0; i--)
    if (fme_row(rows, i)[column] != 0)
      fme_rows_remove(rows, i, ctx);
  fme_rows_drop_constants(rows, &empty, ctx);
  assert(!empty && "the first level has an interior");
  return FME_OK;
}
