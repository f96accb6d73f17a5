/* The innermost loop of the adjacency test: which sets share many bits with a given one. */
#ifndef FME_OVERLAP_H
#define FME_OVERLAP_H

#include "incidence.h"

/* A nonzero word of the given set, and the same word of all sets. */
typedef struct {
  uint64_t bits;
  const uint64_t *line;
} fme_probe;

typedef struct {
  int set, size;
  uint64_t signature; /* the shared bits, ORed into one word */
} fme_overlap;

/* Lists, in order, those of `count` sets that share at least `least` bits with the probes. */
slong fme_find_overlaps(fme_overlap *out, const fme_probe *probes, slong probe_count, slong count,
                        slong least, fme_isa isa);

#endif
