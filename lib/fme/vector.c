#include "vector.h"

#include <flint/fmpz_vec.h>
#include <flint/ulong_extras.h>

__extension__ typedef unsigned __int128 unsigned_wide;

/* Lazy rows are reduced before a product of two of them can leave a machine word. */
static const ulong lazy_magnitude = UWORD(1) << 20;

static int bit_length(ulong x) { return 64 - __builtin_clzl(x | 1); }

/* One division brings a long x down to the size of g, and most often shows that g divides it. */
static inline ulong gcd_step(ulong g, ulong x) {
  if (g == 0)
    return x;
  x %= g;
  return x <= 1 ? (x ? 1 : g) : n_gcd(g, x);
}

/* Work for products and a gcd on numbers of this many limbs. */
static uint64_t big_work(slong limbs) { return 40 + 20 * limbs + (uint64_t)limbs * limbs; }

int fme_compare_big_products(const fmpz *a, const fmpz *b, const fmpz *c, const fmpz *d) {
  fmpz_t left = {0}, right = {0};
  fmpz_mul(left, a, b);
  fmpz_mul(right, c, d);
  int order = fmpz_cmpabs(left, right);
  fmpz_clear(left);
  fmpz_clear(right);
  return (order > 0) - (order < 0);
}

size_t fme_vec_big_bytes(const fmpz *x, slong length) {
  const size_t overhead = 40; /* the mpz header and malloc's own */
  size_t bytes = 0;
  for (slong i = 0; i < length; i++)
    if (COEFF_IS_MPZ(x[i]))
      bytes += overhead + sizeof(ulong) * fmpz_size(x + i);
  return bytes;
}

static void make_words_primitive(fmpz *x, slong length) {
  ulong g = 0;
  for (slong i = 0; i < length && g != 1; i++)
    if (x[i] != 0)
      g = gcd_step(g, FLINT_ABS(x[i]));
  if (g > 1)
    for (slong i = 0; i < length; i++)
      if (x[i] != 0)
        x[i] /= (slong)g;
}

static void make_big_primitive(fmpz *x, slong length, fme_ctx *ctx) {
  fmpz_t g = {0};
  for (slong i = length - 1; i >= 0 && *g != 1; i--)
    if (x[i] != 0 && (*g == 0 || !fmpz_divisible(x + i, g)))
      fmpz_gcd(g, g, x + i);
  if (*g > 1)
    _fmpz_vec_scalar_divexact_fmpz(x, x, length, g);
  fmpz_clear(g);
  for (slong i = 0; i < length; i++)
    ctx->work += x[i] == 0 ? 1 : big_work(fmpz_size(x + i));
}

void fme_vec_make_primitive(fmpz *x, slong length, fme_ctx *ctx) {
  ctx->work += length;
  if (fme_vec_has_big(x, length))
    make_big_primitive(x, length, ctx);
  else
    make_words_primitive(x, length);
}

static unsigned_wide wide_gcd_step(unsigned_wide g, unsigned_wide x) {
  while (g >> 64) {
    unsigned_wide rest = x % g;
    x = g;
    g = rest;
  }
  return g == 0 ? x : gcd_step((ulong)g, (ulong)(x % g));
}

static void set_wide(fmpz *out, fme_wide value) {
  if (value >= COEFF_MIN && value <= COEFF_MAX && !COEFF_IS_MPZ(*out))
    *out = (slong)value;
  else
    fmpz_set_signed_uiui(out, (ulong)((unsigned_wide)value >> 64), (ulong)value);
}

/* The products need two words, but the primitive row often fits one again. */
static void combine_wide(fmpz *out, slong a, const fmpz *x, slong b, const fmpz *y, slong length) {
  unsigned_wide g = 0;
  for (slong i = 0; i < length && g != 1; i++) {
    fme_wide value = (fme_wide)a * x[i] + (fme_wide)b * y[i];
    if (value != 0)
      g = wide_gcd_step(g, value < 0 ? -value : value);
  }
  for (slong i = 0; i < length; i++) {
    fme_wide value = (fme_wide)a * x[i] + (fme_wide)b * y[i];
    set_wide(out + i, g > 1 && value != 0 ? value / (fme_wide)g : value);
  }
}

static void combine_big(fmpz *out, const fmpz *a, const fmpz *x, const fmpz *b, const fmpz *y,
                        slong length, fme_ctx *ctx) {
  fmpz_t p, q;
  fmpz_init_set(p, a);
  fmpz_init_set(q, b);
  for (slong i = 0; i < length; i++) {
    fmpz_mul(out + i, p, x + i);
    fmpz_addmul(out + i, q, y + i);
  }
  fmpz_clear(p);
  fmpz_clear(q);
  make_big_primitive(out, length, ctx);
}

/* Returns whether `out` was made primitive on the way. */
static inline bool combine(fmpz *out, const fmpz *a, const fmpz *x, const fmpz *b, const fmpz *y,
                           slong length, ulong *magnitude, fme_ctx *ctx) {
  slong p = *a, q = *b;
  ulong factors = FLINT_ABS(p) | FLINT_ABS(q);
  ulong entries = fme_vec_magnitude(x, length) | fme_vec_magnitude(y, length);
  ctx->work += 8 + 2 * length;
  if (bit_length(factors) + bit_length(entries) <= 61) {
    for (slong i = 0; i < length; i++)
      out[i] = p * x[i] + q * y[i];
    *magnitude = factors * entries;
    return false;
  }
  if ((factors | entries) <= COEFF_MAX) {
    ctx->work += 100 + 12 * length;
    combine_wide(out, p, x, q, y, length);
  } else {
    combine_big(out, a, x, b, y, length, ctx);
  }
  return true;
}

void fme_vec_combine(fmpz *out, const fmpz *a, const fmpz *x, const fmpz *b, const fmpz *y,
                     slong length, fme_ctx *ctx) {
  ulong magnitude;
  if (!combine(out, a, x, b, y, length, &magnitude, ctx))
    make_words_primitive(out, length);
}

void fme_vec_combine_lazily(fmpz *out, const fmpz *a, const fmpz *x, const fmpz *b, const fmpz *y,
                            slong length, fme_ctx *ctx) {
  ulong magnitude;
  if (!combine(out, a, x, b, y, length, &magnitude, ctx) && magnitude > lazy_magnitude)
    make_words_primitive(out, length);
}

void fme_vec_cancel(fmpz *out, const fmpz *x, const fmpz *x_value, const fmpz *y,
                    const fmpz *y_value, slong length, fme_ctx *ctx) {
  fmpz_t a = {0}, b = {0};
  fmpz_abs(a, y_value);
  if (fme_sign(y_value) > 0)
    fmpz_neg(b, x_value);
  else
    fmpz_set(b, x_value);
  fme_vec_combine(out, a, x, b, y, length, ctx);
  fmpz_clear(a);
  fmpz_clear(b);
}

static void dot_big(fmpz *value, const fmpz *form, const slong *support, slong count, const fmpz *x,
                    fme_ctx *ctx) {
  fmpz_zero(value);
  for (slong k = 0; k < count; k++) {
    slong i = support[k];
    fmpz_addmul(value, form + i, x + i);
  }
  ctx->work += count * (10 + 2 * fmpz_size(value));
}

void fme_vec_dot_rows(fmpz *values, const fmpz *form, const slong *support, slong count,
                      const fmpz *x, slong rows, slong width, fme_ctx *ctx) {
  ulong factors = fme_vec_magnitude(form, width);
  bool fits_wide = factors <= COEFF_MAX && bit_length(factors) + bit_length(count) <= 64;
  for (slong row = 0; row < rows; row++, x += width) {
    unsigned_wide sum = 0;
    ulong entries = 0;
    for (slong k = 0; k < count; k++) {
      slong i = support[k];
      sum += (unsigned_wide)((fme_wide)form[i] * x[i]);
      entries |= (ulong)FLINT_ABS(x[i]);
    }
    if (fits_wide && entries <= COEFF_MAX)
      set_wide(values + row, (fme_wide)sum);
    else
      dot_big(values + row, form, support, count, x, ctx);
  }
  ctx->work += rows * (count + 2);
}
