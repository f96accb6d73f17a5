/* Let the integer vectors v_k be about the inverse of the basis r_i, with G_ik = r_i . v_k and
 * g_k = target . v_k. The multipliers y solve sum_i y_i G_ik = g_k. Let O_k bound the sum of |G_ik|
 * over i != k. If O_k <= G_kk / 2 for all k, then G is regular and |y_i| <= Y = 2 max g_k / G_kk.
 * So y_k G_kk >= g_k - Y O_k, and it is enough that this is positive. */
#include "fme/lp/enclosure.h"

enum { LEAST_TARGET, OFF_DIAGONAL, BOUNDS };

void fme_enclosure_clear(fme_enclosure *enclosure, fme_ctx *ctx) {
  fme_free(enclosure->inverse, ctx);
  fme_free(enclosure->bounds, ctx);
  *enclosure = (fme_enclosure){0};
}

/* Gauss and Jordan, with vector i for row i of the basis. Returns false on a zero pivot. */
static bool invert(double *inverse, const fme_scaled *rows, const fme_row_list *basis,
                   fme_ctx *ctx) {
  slong width = rows->width;
  double *values = inverse + width * width, *spare = values + width;
  fme_frame_set_identity(inverse, width);
  for (slong i = 0; i < width; i++) {
    slong best = i;
    for (slong k = 0; k < width; k++) {
      values[k] = fme_scaled_dot(rows, basis->items[i], inverse + k * width);
      best = k > i && fme_abs(values[k]) > fme_abs(values[best]) ? k : best;
    }
    if (!(fme_abs(values[best]) > 1e-100))
      return false;
    fme_frame_exchange(inverse, values, best, width, ctx);
    memcpy(spare, inverse + best * width, width * sizeof *spare);
    memmove(inverse + best * width, inverse + i * width, width * sizeof *spare);
    memcpy(inverse + i * width, spare, width * sizeof *spare);
  }
  return true;
}

static int wide_bit_length(fme_wide x) {
  return x >> 64 ? 64 + fme_bit_length((ulong)(x >> 64)) : fme_bit_length((ulong)x);
}

/* Sets the bounds of v_k, which is loaded. Returns an e with 2^e >= 2 g_k / G_kk, or -1. */
static int bound_column(fme_wide *bounds, const fme_scaled *rows, slong target,
                        const fme_row_list *basis, slong k) {
  const fme_wide most = (fme_wide)1 << 125;
  fme_wide diagonal = 0, others = 0;
  for (slong i = 0; i < basis->count && others < most; i++) {
    fme_wide product = fme_scaled_product(rows, basis->items[i]);
    fme_wide error = fme_scaled_error(rows, basis->items[i]);
    if (i == k)
      diagonal = product - error;
    else
      others += (product < 0 ? -product : product) + error;
  }
  fme_wide value = fme_scaled_product(rows, target), error = fme_scaled_error(rows, target);
  bounds[LEAST_TARGET] = value - error;
  bounds[OFF_DIAGONAL] = others;
  if (value <= error || others >= diagonal / 2)
    return -1;
  int exponent = wide_bit_length(value + error) - wide_bit_length(diagonal) + 2;
  return FLINT_MAX(exponent, 0);
}

fme_status fme_enclosure_prove(bool *proved, fme_enclosure *enclosure, fme_scaled *rows,
                               slong target, const fme_row_list *basis, fme_ctx *ctx) {
  slong width = rows->width;
  *proved = false;
  if (basis->count < width)
    return FME_OK;
  FME_RESERVE(enclosure->inverse, (width + 2) * width, ctx);
  FME_RESERVE(enclosure->bounds, BOUNDS * width, ctx);
  *proved = invert(enclosure->inverse, rows, basis, ctx);
  int exponent = 0;
  for (slong k = 0; k < width && *proved; k++) {
    fme_scaled_round(rows, enclosure->inverse + k * width, FME_VECTOR_BITS);
    int own = bound_column(enclosure->bounds + BOUNDS * k, rows, target, basis, k);
    exponent = FLINT_MAX(exponent, own);
    *proved = own >= 0;
  }
  for (slong k = 0; k < width && *proved; k++) {
    const fme_wide *bounds = enclosure->bounds + BOUNDS * k;
    *proved = bounds[LEAST_TARGET] >> exponent > bounds[OFF_DIAGONAL];
  }
  return fme_charge(ctx, 4 * width * width * fme_scaled_dot_work(rows));
}
