#include "fme/lp/farkas.h"

fme_status fme_farkas_start(fme_farkas *farkas, const fme_rows *rows, fme_ctx *ctx) {
  fme_rows_truncate(&farkas->taken, 0, ctx);
  farkas->rows = rows;
  farkas->taken.width = rows->width + 1;
  FME_RESERVE(farkas->proof.items, rows->width + 1, ctx);
  return fme_scaled_set(&farkas->scaled, rows, ctx);
}

void fme_farkas_clear(fme_farkas *farkas, fme_ctx *ctx) {
  fme_scaled_clear(&farkas->scaled, ctx);
  fme_rows_clear(&farkas->taken, ctx);
  fme_basis_clear(&farkas->basis, ctx);
  fme_free(farkas->sources, ctx);
  fme_free(farkas->proof.items, ctx);
  *farkas = (fme_farkas){0};
}

/* Takes row >= least. In a cone, a row that can be positive can be 1. */
static fme_status take(fme_farkas *f, slong row, int least, fme_ctx *ctx) {
  FME_RESERVE(f->sources, f->taken.count + 1, ctx);
  f->sources[f->taken.count] = (int)row;
  FME_TRY(fme_rows_push(&f->taken, ctx));
  fmpz *copy = fme_last_row(&f->taken);
  copy[0] = -least;
  fme_vec_init_set(copy + 1, fme_row(f->rows, row), f->rows->width);
  return FME_OK;
}

static fme_status take_proposed(fme_farkas *f, const fme_row_list *proposed, int least,
                                fme_ctx *ctx) {
  fme_rows_truncate(&f->taken, 0, ctx);
  FME_TRY(fme_basis_reset(&f->basis, &f->taken, 0, ctx));
  for (slong k = 0; k < proposed->count; k++) {
    bool extended;
    FME_TRY(take(f, proposed->items[k], least, ctx));
    FME_TRY(fme_basis_extend(&extended, &f->basis, k, ctx));
  }
  return FME_OK;
}

static slong violated_taken_row(const fme_farkas *f, fme_ctx *ctx) {
  slong i = f->taken.count - 1;
  while (i >= 0 && (fme_basis_find(&f->basis, i) ||
                    fme_vec_dot_sign(fme_row(&f->taken, i), fme_basis_vector(&f->basis, 0),
                                     f->taken.width, ctx) >= 0))
    i--;
  return i;
}

static void read_proof(fme_farkas *f, slong conflict) {
  f->vector = NULL;
  f->proof.count = 0;
  f->proof.items[f->proof.count++] = f->sources[conflict];
  for (slong k = 1; k < f->taken.width; k++)
    if (f->basis.values.entries[k] != 0)
      f->proof.items[f->proof.count++] = f->sources[f->basis.slots[k]];
}

static fme_status decide(fme_farkas *f, const fme_row_list *list, int least, fme_ctx *ctx) {
  for (;;) {
    f->vector = fme_basis_vector(&f->basis, 0) + 1;
    slong row = violated_taken_row(f, ctx);
    if (row < 0) {
      row = fme_scaled_find_violated(&f->scaled, f->rows, list, f->vector, least, ctx);
      if (row < 0)
        return fme_charge(ctx, 0);
      FME_TRY(take(f, row, least, ctx));
      row = f->taken.count - 1;
    }
    bool possible;
    FME_TRY(fme_basis_enforce(&possible, &f->basis, row, ctx));
    if (!possible) {
      read_proof(f, row);
      return FME_OK;
    }
  }
}

fme_status fme_farkas_separate(fme_farkas *farkas, slong target, const fme_row_list *list,
                               const fme_row_list *proposed, fme_ctx *ctx) {
  FME_TRY(take_proposed(farkas, proposed, 0, ctx));
  FME_TRY(take(farkas, target, 1, ctx));
  fme_vec_negate(fme_last_row(&farkas->taken) + 1, farkas->rows->width);
  return decide(farkas, list, 0, ctx);
}

fme_status fme_farkas_find_interior(fme_farkas *farkas, const fme_row_list *proposed,
                                    fme_ctx *ctx) {
  FME_TRY(take_proposed(farkas, proposed, 1, ctx));
  return decide(farkas, NULL, 1, ctx);
}
