/* Zero sets, and the adjacency test on them. */
#ifndef FME_INCIDENCE_H
#define FME_INCIDENCE_H

#include "context.h"

/* A list of bitsets. Word w of all sets is contiguous, so one set meets eight others in a single
 * vector operation, and its zero words cost nothing. A zeroed struct is an empty list. */
typedef struct {
  slong count, words;
  slong stride; /* sets allocated; a multiple of FME_LANES */
  uint64_t *bits;
} fme_incidence;

enum { FME_LANES = 8 };

static inline slong fme_words_for(slong bits) { return (bits + 63) / 64; }

static inline uint64_t *fme_incidence_word(const fme_incidence *sets, slong set, slong word) {
  return sets->bits + word * sets->stride + set;
}

static inline void fme_incidence_insert(fme_incidence *sets, slong set, slong bit) {
  *fme_incidence_word(sets, set, bit / 64) |= UINT64_C(1) << (bit % 64);
}

static inline bool fme_incidence_has(const fme_incidence *sets, slong set, slong bit) {
  return (*fme_incidence_word(sets, set, bit / 64) >> (bit % 64)) & 1;
}

void fme_incidence_clear(fme_incidence *sets, fme_ctx *ctx);
/* Grows the list to `count` sets of `words` words; the new bits are zero. */
fme_status fme_incidence_resize(fme_incidence *sets, slong count, slong words, fme_ctx *ctx);
/* Keeps the sets whose mark is not zero, in order. */
void fme_incidence_filter(fme_incidence *sets, const signed char *keep);
/* Fills an empty list with `bits` sets: set j has bit i if set i of the input has bit j. */
fme_status fme_incidence_transpose(fme_incidence *out, const fme_incidence *sets, slong bits,
                                   fme_ctx *ctx);
/* The dimension of the pointed cone whose extreme rays have these zero sets. */
fme_status fme_incidence_dimension(slong *dimension, const fme_incidence *sets, fme_ctx *ctx);

typedef struct {
  int first, second;
} fme_pair;

typedef struct {
  slong count;
  fme_pair *items;
} fme_pairs;

/* Lists the adjacent pairs of opposite sign among the extreme rays of a cone. `rank` is that of its
 * constraints, so an extreme ray is tight on constraints of rank - 1, and an edge on rank - 2. */
fme_status fme_adjacent_pairs(fme_pairs *pairs, const fme_incidence *zero_sets,
                              const signed char *signs, slong rank, fme_ctx *ctx);

#endif
