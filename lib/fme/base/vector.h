/* Arithmetic on rows. An fmpz below 2^62 is its own value, so each operation first runs on machine
 * words, where the operands' sizes rule out overflow, and calls FLINT only where they do not. */
#ifndef FME_VECTOR_H
#define FME_VECTOR_H

#include "fme/base/context.h"

#include <string.h>

_Static_assert(FLINT_BITS == 64, "libfme needs a 64-bit host");

__extension__ typedef __int128 fme_wide;

static inline int fme_bit_length(ulong x) { return 64 - __builtin_clzl(x | 1); }

/* SplitMix64's finaliser, for hashes and for choices that must look random and still repeat. */
static inline uint64_t fme_mix(uint64_t x) {
  x = (x ^ x >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
  x = (x ^ x >> 27) * UINT64_C(0x94d049bb133111eb);
  return x ^ x >> 31;
}

static inline uint64_t fme_hash(const fmpz *x) {
  if (!COEFF_IS_MPZ(*x))
    return (uint64_t)*x;
  mpz_srcptr big = COEFF_TO_PTR(*x);
  return fme_mix(big->_mp_d[0] + big->_mp_d[mpz_size(big) - 1]) + (uint64_t)big->_mp_size;
}

/* The OR of the absolute values. It exceeds COEFF_MAX exactly if some entry is a big integer. */
static inline ulong fme_vec_magnitude(const fmpz *x, slong length) {
  ulong magnitude = 0;
  for (slong i = 0; i < length; i++)
    magnitude |= (ulong)FLINT_ABS(x[i]);
  return magnitude;
}

static inline bool fme_vec_has_big(const fmpz *x, slong length) {
  ulong tags = 0;
  for (slong i = 0; i < length; i++)
    tags |= (ulong)x[i] & ~((ulong)x[i] >> 1);
  return (tags >> 62) & 1;
}

static inline int fme_sign(const fmpz *x) {
  return COEFF_IS_MPZ(*x) ? mpz_sgn(COEFF_TO_PTR(*x)) : (*x > 0) - (*x < 0);
}

static inline int fme_compare(const fmpz *x, const fmpz *y) {
  return COEFF_IS_MPZ(*x) || COEFF_IS_MPZ(*y) ? fmpz_cmp(x, y) : (*x > *y) - (*x < *y);
}

int fme_compare_big_products(const fmpz *a, const fmpz *b, const fmpz *c, const fmpz *d);

/* The sign of |a b| - |c d|. */
static inline int fme_compare_products(const fmpz *a, const fmpz *b, const fmpz *c, const fmpz *d) {
  slong p = FLINT_ABS(*a), q = FLINT_ABS(*b), r = FLINT_ABS(*c), s = FLINT_ABS(*d);
  if ((p | q | r | s) > COEFF_MAX)
    return fme_compare_big_products(a, b, c, d);
  fme_wide left = (fme_wide)p * q, right = (fme_wide)r * s;
  return (left > right) - (left < right);
}

/* The first column from 1 with a nonzero entry, or `length` for a constant row. */
static inline slong fme_vec_lead(const fmpz *row, slong length) {
  slong column = 1;
  while (column < length && row[column] == 0)
    column++;
  return column;
}

/* Copies into entries that own nothing. */
static inline void fme_vec_init_set(fmpz *out, const fmpz *x, slong length) {
  for (slong i = 0; i < length; i++)
    fmpz_init_set(out + i, x + i);
}

/* Frees the big entries, and leaves all undefined. */
static inline void fme_vec_clear(fmpz *x, slong length) {
  if (fme_vec_has_big(x, length))
    for (slong i = 0; i < length; i++)
      fmpz_clear(x + i);
}

static inline void fme_vec_swap(fmpz *x, fmpz *y, slong length) {
  for (slong i = 0; i < length; i++) {
    fmpz kept = x[i];
    x[i] = y[i];
    y[i] = kept;
  }
}

static inline void fme_vec_negate(fmpz *x, slong length) {
  for (slong i = 0; i < length; i++)
    fmpz_neg(x + i, x + i);
}

/* Heap bytes behind the big entries. */
size_t fme_vec_big_bytes(const fmpz *x, slong length);

/* Divides by the greatest common divisor. */
void fme_vec_make_primitive(fmpz *x, slong length, fme_ctx *ctx);

/* x = a x + b y, over a positive factor, for a row of a tableau: x[0] is its denominator, and y[0]
 * is zero. A small common factor may stay. Neither a nor b points into x. */
void fme_vec_substitute(fmpz *x, const fmpz *a, const fmpz *b, const fmpz *y, slong length,
                        fme_ctx *ctx);

/* The primitive combination of x and y, with a positive factor on x, on which a linear form
 * vanishes, given its values on both. The value on y is not zero. `out` is x or all zeros, and the
 * values may point into x and y. The lazy form may leave a common factor while the entries are
 * small. */
void fme_vec_cancel(fmpz *out, const fmpz *x, const fmpz *x_value, const fmpz *y,
                    const fmpz *y_value, slong length, fme_ctx *ctx);
void fme_vec_cancel_lazily(fmpz *out, const fmpz *x, const fmpz *x_value, const fmpz *y,
                           const fmpz *y_value, slong length, fme_ctx *ctx);

/* Lists the columns of the nonzero entries, and returns their number. */
static inline slong fme_vec_support(slong *support, const fmpz *x, slong length) {
  slong count = 0;
  for (slong i = 0; i < length; i++) {
    support[count] = i;
    count += x[i] != 0;
  }
  return count;
}

/* x += b y, over the listed columns. b must not point into x. */
static inline void fme_vec_add_sparse(fmpz *x, const fmpz *b, const fmpz *y, const slong *support,
                                      slong count, fme_ctx *ctx) {
  ulong factor = FLINT_ABS(*b);
  for (slong k = 0; k < count; k++) {
    slong i = support[k];
    if ((factor | (ulong)FLINT_ABS(y[i]) | (ulong)FLINT_ABS(x[i])) >> 30 == 0) {
      x[i] += *b * y[i];
    } else {
      fmpz_addmul(x + i, b, y + i);
      ctx->work += 10 + fmpz_size(b) * fmpz_size(y + i);
    }
  }
  ctx->work += count;
}

void fme_vec_dot(fmpz_t value, const fmpz *x, const fmpz *y, slong length, fme_ctx *ctx);

static inline int fme_vec_dot_sign(const fmpz *x, const fmpz *y, slong length, fme_ctx *ctx) {
  fmpz_t value = {0};
  fme_vec_dot(value, x, y, length, ctx);
  int sign = fme_sign(value);
  fmpz_clear(value);
  return sign;
}

/* values[i] = form . (row i of x), where the form is zero outside the listed columns. */
void fme_vec_dot_rows(fmpz *values, const fmpz *form, const slong *support, slong count,
                      const fmpz *x, slong rows, slong width, fme_ctx *ctx);

#endif
