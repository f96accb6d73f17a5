#include "fme/lp/basis.h"

#include <flint/fmpz_vec.h>

static fmpz *cost_of(const fme_basis *basis, slong k) {
  return fme_basis_vector(basis, k) + basis->rows->width;
}

fme_status fme_basis_reset(fme_basis *basis, const fme_rows *rows, slong equations, fme_ctx *ctx) {
  slong width = rows->width;
  fme_rows_truncate(&basis->frame, 0, ctx);
  fme_rows_truncate(&basis->values, 0, ctx);
  basis->rows = rows;
  basis->equations = equations;
  basis->frame.width = width + 1;
  basis->values.width = width;
  basis->tiebreak_count = 0;
  FME_RESERVE(basis->slots, width, ctx);
  FME_RESERVE(basis->tiebreaks, width, ctx);
  FME_RESERVE(basis->support, width, ctx);
  FME_TRY(fme_rows_extend(&basis->frame, width, ctx));
  FME_TRY(fme_rows_push(&basis->values, ctx));
  for (slong k = 0; k < width; k++) {
    fme_basis_vector(basis, k)[k] = 1;
    basis->slots[k] = k == 0 ? FME_SLOT_PINNED : FME_SLOT_FREE;
  }
  return fme_charge(ctx, 20 + width * width / 2);
}

void fme_basis_clear(fme_basis *basis, fme_ctx *ctx) {
  fme_rows_clear(&basis->frame, ctx);
  fme_rows_clear(&basis->values, ctx);
  fme_free(basis->slots, ctx);
  fme_free(basis->tiebreaks, ctx);
  fme_free(basis->support, ctx);
  *basis = (fme_basis){0};
}

void fme_basis_copy(fme_basis *copy, const fme_basis *basis, fme_ctx *ctx) {
  slong width = basis->rows->width;
  _fmpz_vec_set(copy->frame.entries, basis->frame.entries, width * (width + 1));
  memcpy(copy->slots, basis->slots, width * sizeof *copy->slots);
  memcpy(copy->tiebreaks, basis->tiebreaks, basis->tiebreak_count * sizeof *copy->tiebreaks);
  copy->tiebreak_count = basis->tiebreak_count;
  ctx->work += 4 * width * width;
}

slong fme_basis_find(const fme_basis *basis, slong row) {
  slong slot = basis->rows->width - 1;
  while (slot > 0 && basis->slots[slot] != row)
    slot--;
  return slot;
}

void fme_basis_evaluate(fme_basis *basis, const fmpz *form, fme_ctx *ctx) {
  slong width = basis->rows->width, length = fme_vec_support(basis->support, form, width);
  for (slong k = 0; k < width; k++) {
    fmpz *value = basis->values.entries + k;
    const fmpz *vector = fme_basis_vector(basis, k);
    if (4 * length > width) {
      fme_vec_dot(value, form, vector, width, ctx);
      continue;
    }
    fmpz_zero(value);
    for (slong i = 0; i < length; i++)
      if (vector[basis->support[i]] != 0) {
        fmpz_addmul(value, form + basis->support[i], vector + basis->support[i]);
        ctx->work += 6 + 2 * fmpz_size(value);
      }
  }
  ctx->work += width * (2 + length);
}

fme_status fme_basis_exchange(fme_basis *basis, slong row, slong slot, fme_ctx *ctx) {
  const fmpz *values = basis->values.entries;
  fmpz *pivot = fme_basis_vector(basis, slot);
  for (slong k = 0; k < basis->frame.count; k++) {
    fmpz *vector = fme_basis_vector(basis, k);
    if (k != slot && values[k] != 0)
      fme_vec_cancel_lazily(vector, vector, values + k, pivot, values + slot, basis->frame.width,
                            ctx);
  }
  if (fme_sign(values + slot) < 0)
    fme_vec_negate(pivot, basis->frame.width);
  basis->slots[slot] = row;
  FME_TRY(fme_rows_estimate_bytes(&basis->frame, ctx));
  return fme_charge(ctx, basis->frame.count);
}

/* A free direction has no cost and is zero on all tiebreaks, so the others keep theirs. It then
 * gets a cost of its own, which amounts to adding the row to the objective. */
fme_status fme_basis_extend(bool *extended, fme_basis *basis, slong row, fme_ctx *ctx) {
  const fmpz *values = basis->values.entries;
  slong slot = 0;
  fme_basis_evaluate(basis, fme_row(basis->rows, row), ctx);
  for (slong k = 1; k < basis->frame.count; k++)
    if (basis->slots[k] == FME_SLOT_FREE && values[k] != 0 &&
        (slot == 0 || fmpz_cmpabs(values + k, values + slot) < 0))
      slot = k;
  *extended = slot != 0;
  if (slot == 0)
    return fme_charge(ctx, 0);
  FME_TRY(fme_basis_exchange(basis, row, slot, ctx));
  fmpz_abs(cost_of(basis, slot), values + slot);
  basis->tiebreaks[basis->tiebreak_count++] = row;
  return FME_OK;
}

void fme_basis_set_costs(fme_basis *basis, const fmpz *form, fme_ctx *ctx) {
  if (form)
    fme_basis_evaluate(basis, form, ctx);
  basis->tiebreak_count = 0;
  for (slong k = 0; k < basis->frame.count; k++) {
    fmpz_zero(cost_of(basis, k));
    if (form && basis->slots[k] == FME_SLOT_PINNED)
      fmpz_set(cost_of(basis, k), basis->values.entries + k);
    if (form && fme_basis_has_inequality(basis, k)) {
      fmpz_abs(cost_of(basis, k), basis->values.entries + k);
      basis->tiebreaks[basis->tiebreak_count++] = basis->slots[k];
    }
  }
}

/* The sign of x / a - y / b, for positive a and b. */
static int compare_ratios(const fmpz *x, const fmpz *a, const fmpz *y, const fmpz *b) {
  int left = fme_sign(x), right = fme_sign(y);
  return left != right || left == 0 ? left - right : left * fme_compare_products(x, b, y, a);
}

/* Whether direction j raises the row at a lower cost than direction k. */
static bool is_cheaper(const fme_basis *basis, slong j, slong k, fme_ctx *ctx) {
  const fmpz *values = basis->values.entries;
  int order = compare_ratios(cost_of(basis, j), values + j, cost_of(basis, k), values + k);
  fmpz_t first = {0}, second = {0};
  for (slong t = 0; order == 0 && t < basis->tiebreak_count; t++) {
    const fmpz *row = fme_row(basis->rows, basis->tiebreaks[t]);
    fme_vec_dot(first, row, fme_basis_vector(basis, j), basis->rows->width, ctx);
    fme_vec_dot(second, row, fme_basis_vector(basis, k), basis->rows->width, ctx);
    order = compare_ratios(first, values + j, second, values + k);
  }
  fmpz_clear(first);
  fmpz_clear(second);
  ctx->work += 20;
  return order < 0;
}

fme_status fme_basis_enforce(bool *possible, fme_basis *basis, slong row, fme_ctx *ctx) {
  FME_TRY(fme_basis_extend(possible, basis, row, ctx));
  if (*possible)
    return FME_OK;
  slong slot = 0;
  for (slong k = 1; k < basis->frame.count; k++)
    if (fme_basis_has_inequality(basis, k) && fme_sign(basis->values.entries + k) > 0 &&
        (slot == 0 || is_cheaper(basis, k, slot, ctx)))
      slot = k;
  *possible = slot != 0;
  return slot == 0 ? FME_OK : fme_basis_exchange(basis, row, slot, ctx);
}
