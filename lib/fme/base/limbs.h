/* Integers modulo 2^(64 k), as k limbs in two's complement. These functions are always inlined, so
 * that a caller with a constant k gets straight code. Outputs may not overlap inputs. */
#ifndef FME_LIMBS_H
#define FME_LIMBS_H

#include <fme/fme.h>

#define FME_INLINE static inline __attribute__((always_inline))

enum { FME_MOST_INLINE_LIMBS = 4, FME_MOST_LIMBS = 32 };

__extension__ typedef unsigned __int128 fme_two_limbs;

FME_INLINE fme_two_limbs fme_limbs_load(const ulong *x) { return (fme_two_limbs)x[1] << 64 | x[0]; }

FME_INLINE void fme_limbs_zero(ulong *x, int k) {
  for (int i = 0; i < k; i++)
    x[i] = 0;
}

FME_INLINE void fme_limbs_set(ulong *out, const ulong *x, int k) {
  for (int i = 0; i < k; i++)
    out[i] = x[i];
}

FME_INLINE int fme_limbs_sign(const ulong *x, int k) {
  ulong any = 0;
  for (int i = 0; i < k; i++)
    any |= x[i];
  return (any != 0) - 2 * (int)(x[k - 1] >> 63);
}

FME_INLINE void fme_limbs_negate(ulong *x, int k) {
  ulong carry = 1;
  for (int i = 0; i < k; i++) {
    x[i] = ~x[i] + carry;
    carry &= x[i] == 0;
  }
}

/* sum += a b */
FME_INLINE void fme_limbs_addmul(ulong *sum, const ulong *a, const ulong *b, int k) {
  if (k == 2) {
    fme_two_limbs total = fme_limbs_load(sum) + fme_limbs_load(a) * fme_limbs_load(b);
    sum[0] = (ulong)total;
    sum[1] = (ulong)(total >> 64);
    return;
  }
  for (int i = 0; i < k && k > FME_MOST_INLINE_LIMBS; i++)
    if (a[i] != 0)
      mpn_addmul_1(sum + i, b, k - i, a[i]);
  for (int i = 0; i < k && k <= FME_MOST_INLINE_LIMBS; i++) {
    ulong carry = 0;
    for (int j = 0; i + j < k; j++) {
      fme_two_limbs total = (fme_two_limbs)a[i] * b[j] + sum[i + j] + carry;
      sum[i + j] = (ulong)total;
      carry = (ulong)(total >> 64);
    }
  }
}

FME_INLINE void fme_limbs_mul(ulong *out, const ulong *a, const ulong *b, int k) {
  fme_limbs_zero(out, k);
  fme_limbs_addmul(out, a, b, k);
}

/* Shifts right by less than a limb, keeping the sign. */
FME_INLINE void fme_limbs_shift_right(ulong *x, int bits, int k) {
  for (int i = 0; i + 1 < k; i++)
    x[i] = x[i] >> bits | x[i + 1] << 1 << (63 - bits);
  x[k - 1] = (ulong)((slong)x[k - 1] >> bits);
}

/* The inverse of an odd word modulo 2^64. The start is correct in its low 5 bits, and each of
 * Newton's steps doubles that number. */
FME_INLINE ulong fme_word_inverse(ulong odd) {
  ulong inverse = (3 * odd) ^ 2;
  for (int step = 0; step < 4; step++)
    inverse *= 2 - odd * inverse;
  return inverse;
}

FME_INLINE void fme_limbs_inverse(ulong *out, const ulong *odd, int k) {
  fme_limbs_zero(out, k);
  out[0] = fme_word_inverse(odd[0]);
  for (int known = 1; known < k; known *= 2) {
    ulong error[FME_MOST_LIMBS], old[FME_MOST_LIMBS];
    fme_limbs_mul(error, odd, out, k);
    error[0] = 0;
    fme_limbs_negate(error, k);
    fme_limbs_set(old, out, k);
    fme_limbs_addmul(out, old, error, k);
  }
}

#endif
