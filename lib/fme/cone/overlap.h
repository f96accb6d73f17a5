/* The innermost loops of the adjacency test: which sets share many bits with a given one. */
#ifndef FME_OVERLAP_H
#define FME_OVERLAP_H

#include "fme/cone/incidence.h"

/* A nonzero word of the given set, and the stripe that has the same word of all sets. */
typedef struct {
  uint64_t bits;
  const uint64_t *stripe;
} fme_probe;

/* The number of a set in the low half, and of the bits that it shares in the high half. So
 * overlaps compare by size. */
typedef uint64_t fme_overlap;

static inline slong fme_overlap_set(fme_overlap overlap) { return (uint32_t)overlap; }
static inline slong fme_overlap_size(fme_overlap overlap) { return (slong)(overlap >> 32); }

/* Lists, in order, those of `count` sets that share at least `least` bits with the probes. The list
 * needs room for FME_LANES more than that. */
slong fme_find_overlaps(fme_overlap *out, const fme_probe *probes, slong probe_count, slong count,
                        slong least, fme_isa isa);

/* The same among the `count` sets that the list already names, in place. */
slong fme_narrow_overlaps(fme_overlap *list, const fme_probe *probes, slong probe_count,
                          slong count, slong least, fme_isa isa);

/* The first of the words from `first` to before `end` that has all the bits, or `end`. The array
 * needs room for FME_LANES more. */
slong fme_find_superset(const uint64_t *words, slong first, slong end, uint64_t bits, fme_isa isa);

#endif
