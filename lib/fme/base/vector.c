#include "fme/base/vector.h"

#include "fme/base/limbs.h"

#include <flint/fmpz_vec.h>

/* The lazy operations skip the gcd up to this magnitude, at which a product of two entries still
 * fits a machine word. */
static const ulong lazy_magnitude = UWORD(1) << 20;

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

/* The gcd of an odd g and any x, by Stein's method. Rows are too short to pay for a call. */
static inline ulong odd_gcd(ulong g, ulong x) {
  if (x >> 8 > g)
    x %= g;
  for (slong difference = (slong)x; difference != 0;) {
    x = (ulong)FLINT_ABS(difference) >> __builtin_ctzl(difference);
    difference = (slong)(x - g);
    g = FLINT_MIN(g, x);
  }
  return g;
}

/* For an odd g, x / g modulo 2^64 is the true quotient if its product with g does not overflow. So
 * one product tests an entry, and another divides it. */
static void make_words_primitive(fmpz *x, slong length) {
  ulong all = 0, least = UWORD_MAX;
  for (slong i = 0; i < length; i++) {
    all |= (ulong)x[i];
    least = FLINT_MIN(least, (ulong)FLINT_ABS(x[i]) - 1);
  }
  if (least == 0 || all == 0)
    return;
  ulong g = (least + 1) >> __builtin_ctzl(least + 1), inverse = 1;
  for (slong i = 0; g != 1;) {
    ulong largest = UWORD_MAX >> fme_bit_length(g);
    inverse = fme_word_inverse(g);
    while (i < length && (ulong)FLINT_ABS(x[i]) * inverse <= largest)
      i++;
    if (i == length)
      break;
    g = odd_gcd(g, FLINT_ABS(x[i]));
    inverse = 1;
  }
  int twos = __builtin_ctzl(all);
  for (slong i = 0; i < length && (twos != 0 || g != 1); i++)
    x[i] = (slong)((ulong)(x[i] >> twos) * inverse);
}

/* Divides a row by its gcd in one pass. It divides each entry by the gcd of the entries so far,
 * which is usually final after two of them. When that gcd shrinks, it multiplies the earlier
 * quotients by the factor lost. */
typedef struct {
  fmpz_t divisor; /* 0 for no guess */
  fmpz_t value, rest;
} reducer;

/* Divides short big integers on the stack, if that is exact. FLINT would allocate and free an
 * integer for each remainder. */
static bool divide_short(fmpz_t out, const fmpz_t value, const fmpz_t divisor) {
  if (!COEFF_IS_MPZ(*value) || !COEFF_IS_MPZ(*divisor))
    return false;
  mpz_srcptr top = COEFF_TO_PTR(*value), bottom = COEFF_TO_PTR(*divisor);
  slong length = mpz_size(top), width = mpz_size(bottom);
  ulong quotient[FME_MOST_LIMBS], rest[FME_MOST_LIMBS];
  if (length > FME_MOST_LIMBS || length < width)
    return false;
  mpn_tdiv_qr(quotient, rest, 0, top->_mp_d, length, bottom->_mp_d, width);
  if (!mpn_zero_p(rest, width))
    return false;
  fmpz_set_ui_array(out, quotient, length - width + 1);
  if (mpz_sgn(top) < 0)
    fmpz_neg(out, out);
  return true;
}

/* Sets out[i] to r->value over the divisor. */
static void reduce_entry(fmpz *out, slong i, reducer *r, fme_ctx *ctx) {
  slong limbs = fmpz_size(r->value);
  ctx->work += limbs ? 40 + 6 * limbs + limbs * limbs / 2 : 1;
  if (limbs > 0 && fmpz_is_zero(r->divisor))
    fmpz_abs(r->divisor, r->value);
  if (limbs == 0 || fmpz_is_one(r->divisor)) {
    fmpz_set(out + i, r->value);
    return;
  }
  if (divide_short(out + i, r->value, r->divisor))
    return;
  fmpz_tdiv_qr(out + i, r->rest, r->value, r->divisor);
  if (fmpz_is_zero(r->rest))
    return;
  fmpz_gcd(r->rest, r->rest, r->divisor);
  fmpz_divexact(r->divisor, r->divisor, r->rest);
  _fmpz_vec_scalar_mul_fmpz(out, out, i, r->divisor);
  ctx->work += (100 + 4 * fmpz_bits(r->divisor)) * (1 + limbs / 16) + 20 * i;
  fmpz_swap(r->divisor, r->rest);
  fmpz_divexact(out + i, r->value, r->divisor);
}

static void clear_reducer(reducer *r) {
  fmpz_clear(r->divisor);
  fmpz_clear(r->value);
  fmpz_clear(r->rest);
}

static void make_big_primitive(fmpz *x, slong length, fme_ctx *ctx) {
  reducer r = {0};
  for (slong i = 0; i < length && !fmpz_is_one(r.divisor); i++) {
    fmpz_swap(r.value, x + i);
    reduce_entry(x, i, &r, ctx);
  }
  clear_reducer(&r);
}

void fme_vec_make_primitive(fmpz *x, slong length, fme_ctx *ctx) {
  ctx->work += length;
  if (fme_vec_has_big(x, length))
    make_big_primitive(x, length, ctx);
  else
    make_words_primitive(x, length);
}

static void set_wide(fmpz *out, fme_wide value) {
  if (value >= COEFF_MIN && value <= COEFF_MAX && !COEFF_IS_MPZ(*out))
    *out = (slong)value;
  else
    fmpz_set_signed_uiui(out, (ulong)((fme_two_limbs)value >> 64), (ulong)value);
}

static int wide_zeros(fme_two_limbs x) {
  return (ulong)x ? __builtin_ctzl((ulong)x) : 64 + __builtin_ctzl((ulong)(x >> 64));
}

static fme_two_limbs wide_odd_gcd(fme_two_limbs g, fme_two_limbs x) {
  if (x >> 8 > g)
    x %= g;
  while ((g | x) >> 62 && x != 0) {
    x >>= wide_zeros(x);
    fme_two_limbs least = FLINT_MIN(g, x);
    x = FLINT_MAX(g, x) - least;
    g = least;
  }
  return x == 0 ? g : odd_gcd((ulong)g, (ulong)x);
}

static fme_two_limbs wide_inverse(fme_two_limbs odd) {
  fme_two_limbs inverse = fme_word_inverse((ulong)odd);
  return inverse * (2 - odd * inverse);
}

static inline fme_two_limbs wide_size(slong a, slong x, slong b, slong y) {
  fme_wide value = (fme_wide)a * x + (fme_wide)b * y;
  return value < 0 ? -value : value;
}

/* The products need two words, but the primitive row often fits one again. Its gcd is found as in
 * make_words_primitive. */
static void combine_wide(fmpz *out, slong a, const fmpz *x, slong b, const fmpz *y, slong length) {
  const fme_two_limbs most = ~(fme_two_limbs)0;
  fme_two_limbs all = 0, least = most, inverse = 1;
  for (slong i = 0; i < length; i++) {
    fme_two_limbs size = wide_size(a, x[i], b, y[i]);
    all |= size;
    least = FLINT_MIN(least, size - 1);
  }
  fme_two_limbs g = all ? (least + 1) >> wide_zeros(least + 1) : 1;
  for (slong i = 0; g != 1;) {
    fme_two_limbs largest = most >> (g >> 64 ? 64 + fme_bit_length(g >> 64) : fme_bit_length(g));
    inverse = wide_inverse(g);
    while (i < length && wide_size(a, x[i], b, y[i]) * inverse <= largest)
      i++;
    if (i == length)
      break;
    g = wide_odd_gcd(g, wide_size(a, x[i], b, y[i]));
    inverse = 1;
  }
  int twos = all ? wide_zeros(all) : 0;
  for (slong i = 0; i < length; i++) {
    fme_wide value = (fme_wide)a * x[i] + (fme_wide)b * y[i];
    set_wide(out + i, (fme_wide)((fme_two_limbs)(value >> twos) * inverse));
  }
}

/* out = a x + b y, over a common factor. `guess`, which may be NULL, is likely to be close to the
 * gcd. Starting from it saves the first, longest gcd, but may leave a factor in the row. So if the
 * guess loses more than `little` bits, the row is made primitive afterwards. */
static void combine_big(fmpz *out, const fmpz *a, const fmpz *x, const fmpz *b, const fmpz *y,
                        slong length, const fmpz *guess, fme_ctx *ctx) {
  const flint_bitcnt_t little = 24;
  reducer r = {0};
  if (guess && fmpz_bits(guess) > 2 * little)
    fmpz_set(r.divisor, guess);
  flint_bitcnt_t guessed = fmpz_bits(r.divisor);
  for (slong i = 0; i < length; i++) {
    fmpz_mul(r.value, a, x + i);
    fmpz_addmul(r.value, b, y + i);
    reduce_entry(out, i, &r, ctx);
  }
  if (fmpz_bits(r.divisor) + little < guessed)
    fme_vec_make_primitive(out, length, ctx);
  clear_reducer(&r);
}

static __attribute__((noinline)) void combine_long(fmpz *out, const fmpz *a, const fmpz *x,
                                                   const fmpz *b, const fmpz *y, slong length,
                                                   ulong magnitude, const fmpz *guess,
                                                   fme_ctx *ctx) {
  if (magnitude > COEFF_MAX) {
    combine_big(out, a, x, b, y, length, guess, ctx);
    return;
  }
  ctx->work += 150 + 10 * length;
  combine_wide(out, *a, x, *b, y, length);
}

FME_INLINE void combine(fmpz *out, const fmpz *a, const fmpz *x, const fmpz *b, const fmpz *y,
                        slong length, bool lazy, const fmpz *guess, fme_ctx *ctx) {
  slong p = *a, q = *b;
  ulong factors = FLINT_ABS(p) | FLINT_ABS(q), entries = 0;
  for (slong i = 0; i < length; i++)
    entries |= (ulong)FLINT_ABS(x[i]) | (ulong)FLINT_ABS(y[i]);
  ctx->work += 10 + 2 * length;
  if (fme_bit_length(factors) + fme_bit_length(entries) > 61) {
    combine_long(out, a, x, b, y, length, factors | entries, guess, ctx);
    return;
  }
  for (slong i = 0; i < length; i++)
    out[i] = p * x[i] + q * y[i];
  if (!lazy || factors * entries > lazy_magnitude) {
    ctx->work += 10 + length;
    make_words_primitive(out, length);
  }
}

/* By Sylvester's identity the common factor is close to the old denominator. */
void fme_vec_substitute(fmpz *x, const fmpz *a, const fmpz *b, const fmpz *y, slong length,
                        fme_ctx *ctx) {
  assert(fme_sign(x) > 0 && fme_sign(a) > 0 && y[0] == 0 && "the denominator stays positive");
  combine(x, a, x, b, y, length, true, x, ctx);
}

FME_INLINE void cancel(fmpz *out, const fmpz *x, const fmpz *x_value, const fmpz *y,
                       const fmpz *y_value, slong length, bool lazy, fme_ctx *ctx) {
  assert(*y_value != 0);
  fmpz_t a = {FLINT_ABS(*y_value)}, b = {*y_value > 0 ? -*x_value : *x_value};
  if (!COEFF_IS_MPZ(*x_value) && !COEFF_IS_MPZ(*y_value)) {
    combine(out, a, x, b, y, length, lazy, NULL, ctx);
    return;
  }
  *a = *b = 0;
  fmpz_abs(a, y_value);
  fmpz_mul_si(b, x_value, -fme_sign(y_value));
  combine_big(out, a, x, b, y, length, NULL, ctx);
  fmpz_clear(a);
  fmpz_clear(b);
}

void fme_vec_cancel(fmpz *out, const fmpz *x, const fmpz *x_value, const fmpz *y,
                    const fmpz *y_value, slong length, fme_ctx *ctx) {
  cancel(out, x, x_value, y, y_value, length, false, ctx);
}

void fme_vec_cancel_lazily(fmpz *out, const fmpz *x, const fmpz *x_value, const fmpz *y,
                           const fmpz *y_value, slong length, fme_ctx *ctx) {
  cancel(out, x, x_value, y, y_value, length, true, ctx);
}

/* Sums in two words while it can, and leaves the rest to FLINT. */
void fme_vec_dot(fmpz_t value, const fmpz *x, const fmpz *y, slong length, fme_ctx *ctx) {
  fme_wide sum = 0, next;
  slong i = 0;
  for (; i < length && !COEFF_IS_MPZ(x[i]) && !COEFF_IS_MPZ(y[i]) &&
         !__builtin_add_overflow(sum, (fme_wide)x[i] * y[i], &next);
       i++)
    sum = next;
  set_wide(value, sum);
  ctx->work += 4 + 2 * length;
  for (; i < length; i++) {
    if (x[i] == 0 || y[i] == 0)
      continue;
    fmpz_addmul(value, x + i, y + i);
    ctx->work += 10 + 2 * fmpz_size(value);
  }
}

void fme_vec_dot_rows(fmpz *values, const fmpz *form, const slong *support, slong count,
                      const fmpz *x, slong rows, slong width, fme_ctx *ctx) {
  /* Entries from -offset to below offset keep the sum small; adding it turns that into one test. */
  int room = 61 - fme_bit_length(fme_vec_magnitude(form, width)) - fme_bit_length(count);
  ulong offset = room > 0 ? UWORD(1) << room : 0;
  for (slong row = 0; row < rows; row++, x += width) {
    ulong sum = 0, range = 0;
    for (slong k = 0; k < count; k++) {
      slong i = support[k];
      sum += (ulong)form[i] * (ulong)x[i];
      range |= (ulong)x[i] + offset;
    }
    if (range < 2 * offset && !COEFF_IS_MPZ(values[row]))
      values[row] = (slong)sum;
    else
      fme_vec_dot(values + row, form, x, width, ctx);
  }
  ctx->work += rows * (count + 2);
}
