/* Zero sets: for each ray of a cone, the constraints that are tight on it, as a bitset. */
#ifndef FME_INCIDENCE_H
#define FME_INCIDENCE_H

#include "fme/base/context.h"

/* A list of bitsets. Word w of all sets is contiguous, and is called a stripe. So one set meets
 * eight others in a single vector operation, and its zero words cost nothing. A zeroed struct is an
 * empty list. */
typedef struct {
  slong count, words;
  slong stride; /* sets allocated; a multiple of FME_LANES */
  uint64_t *bits;
} fme_incidence;

enum { FME_LANES = 8 };

typedef struct {
  int first, second;
} fme_pair;

typedef struct {
  slong count;
  fme_pair *items;
} fme_pairs;

/* Outside the vector loops; the builtin would be a call on a baseline x86-64. */
static inline slong fme_count_bits(uint64_t x) {
  x -= x >> 1 & UINT64_C(0x5555555555555555);
  x = (x & UINT64_C(0x3333333333333333)) + (x >> 2 & UINT64_C(0x3333333333333333));
  x = (x + (x >> 4)) & UINT64_C(0x0f0f0f0f0f0f0f0f);
  return (slong)(x * UINT64_C(0x0101010101010101) >> 56);
}

static inline slong fme_words_for(slong bits) { return (bits + 63) / 64; }

static inline uint64_t *fme_incidence_word(const fme_incidence *sets, slong set, slong word) {
  return sets->bits + word * sets->stride + set;
}

static inline void fme_incidence_insert(fme_incidence *sets, slong set, slong bit) {
  assert(set < sets->count && bit / 64 < sets->words);
  *fme_incidence_word(sets, set, bit / 64) |= UINT64_C(1) << (bit % 64);
}

static inline bool fme_incidence_has(const fme_incidence *sets, slong set, slong bit) {
  return (*fme_incidence_word(sets, set, bit / 64) >> (bit % 64)) & 1;
}

static inline slong fme_incidence_size(const fme_incidence *sets, slong set) {
  slong size = 0;
  for (slong w = 0; w < sets->words; w++)
    size += fme_count_bits(*fme_incidence_word(sets, set, w));
  return size;
}

void fme_incidence_clear(fme_incidence *sets, fme_ctx *ctx);
/* Grows the list to `count` sets of `words` words; the new bits are zero. */
fme_status fme_incidence_resize(fme_incidence *sets, slong count, slong words, fme_ctx *ctx);
/* Gives each set a bit for every other set. */
void fme_incidence_fill_but_own(fme_incidence *sets);
/* Appends the intersection of each pair of sets. */
fme_status fme_incidence_intersect(fme_incidence *sets, const fme_pairs *pairs, fme_ctx *ctx);
/* Copies the second set of each pair over the first, then keeps the first `count` sets. */
void fme_incidence_move(fme_incidence *sets, const fme_pairs *moves, slong count);
/* Keeps the sets whose mark is not zero, in order. */
void fme_incidence_filter(fme_incidence *sets, const signed char *keep);
/* Fills an empty list with `bits` sets: set j has bit i if set i of the input has bit j. */
fme_status fme_incidence_transpose(fme_incidence *out, const fme_incidence *sets, slong bits,
                                   fme_ctx *ctx);
/* The dimension of the pointed cone whose extreme rays have these zero sets. */
fme_status fme_incidence_dimension(slong *dimension, const fme_incidence *sets, fme_ctx *ctx);

#endif
