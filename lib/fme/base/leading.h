/* The leading bits of long integers, whose products prove most signs at a fraction of the cost. */
#ifndef FME_LEADING_H
#define FME_LEADING_H

#include "fme/base/vector.h"

/* With more terms, a sum of such products could overflow two words. */
enum { FME_MOST_LEADING_TERMS = 1 << 18 };

static inline slong fme_bits(const fmpz *x) {
  if (!COEFF_IS_MPZ(*x))
    return fme_bit_length(FLINT_ABS(*x));
  slong last = (slong)mpz_size(COEFF_TO_PTR(*x)) - 1;
  return FLINT_BITS * last + fme_bit_length(COEFF_TO_PTR(*x)->_mp_d[last]);
}

/* x 2^shift, rounded towards zero, which is known to be below 2^61. */
static inline int64_t fme_shifted(const fmpz *x, slong shift) {
  ulong size = FLINT_ABS(*x);
  if (COEFF_IS_MPZ(*x)) {
    slong limb = -shift / FLINT_BITS, rest = -shift % FLINT_BITS;
    size = mpz_getlimbn(COEFF_TO_PTR(*x), limb) >> rest | mpz_getlimbn(COEFF_TO_PTR(*x), limb + 1)
                                                              << 1 << (FLINT_BITS - 1 - rest);
  } else if (size != 0) {
    size = shift >= 0 ? size << shift : shift > -FLINT_BITS ? size >> -shift : 0;
  }
  return fme_sign(x) * (int64_t)size;
}

/* An entry of a form that is not zero. */
typedef struct {
  slong column, bits;
  int64_t leading;
} fme_leading;

/* Lists a form's entries, and returns their number. */
slong fme_leading_set(fme_leading *out, const fmpz *form, slong length);

/* The sign of the form's value on x, or 0 if the leading bits do not prove one. */
int fme_leading_sign(const fme_leading *form, slong count, const fmpz *x);

#endif
