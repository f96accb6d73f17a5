/* Integer helpers. Coefficients are machine words, never INT64_MIN. Constant terms are twice as
 * wide, so that bounds near the ends of int64_t survive scaling on their way to a result. */
#ifndef MOTZKIN_SCAN_INTEGER_H
#define MOTZKIN_SCAN_INTEGER_H

#include <flint/ulong_extras.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

typedef __int128 wide;

static inline bool fits_word(wide x) { return x == (int64_t)x; }

static inline int64_t word_abs(int64_t x) { return x < 0 ? -x : x; }

static inline int64_t word_gcd(int64_t a, int64_t b) {
  a = word_abs(a);
  b = word_abs(b);
  while (b != 0 && a != 1) {
    int64_t rest = a % b;
    a = b;
    b = rest;
  }
  return a;
}

/* Here and below, d > 0. */
static inline wide floor_div(wide x, int64_t d) {
  if (fits_word(x))
    return (int64_t)x / d - ((int64_t)x % d < 0);
  return x / d - (x % d < 0);
}

static inline int64_t floor_mod(wide x, int64_t d) { return (int64_t)(x - floor_div(x, d) * d); }

/* The residue in (-d/2, d/2]. */
static inline int64_t centred_mod(wide x, int64_t d) {
  int64_t rest = floor_mod(x, d);
  return rest > d / 2 ? rest - d : rest;
}

/* For coprime 0 < a < modulus. */
static inline int64_t inverse_mod(int64_t a, int64_t modulus) {
  ulong inverse;
  n_gcdinv(&inverse, (ulong)a, (ulong)modulus);
  return (int64_t)inverse;
}

#endif
