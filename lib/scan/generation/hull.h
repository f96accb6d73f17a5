/* The range of one loop that covers a group of pieces. */
#ifndef MOTZKIN_SCAN_HULL_H
#define MOTZKIN_SCAN_HULL_H

#include "scan/generation/piece.h"

/* The values offset + step * k. A step of 0 leaves only the offset. */
typedef struct {
  int64_t step;
  affine offset;
} lattice;

/* A bound of one of the slices. */
typedef struct {
  constraint bound;
  int holders; /* the slices that are proved to satisfy it */
  bool *holds; /* for each slice */
} candidate;

enum { LOWER, UPPER };

typedef struct {
  int level;
  slices slices;
  MZS_LIST(candidate) candidates;
  conjunction common; /* bounds that all slices satisfy */
  /* On each side, if the common bounds do not close it: sets of bounds, at least one of which each
   * point satisfies. */
  disjunction alternatives[2];
  bool covered; /* the common bounds are all those of one slice */
  lattice lattice;
} hull;

hull mzs_hull(scanner *s, group pieces, int level);

static inline int side_of(const scanner *s, const constraint *bound, int level) {
  return coefficient_of(bound->value, s->level[level]) > 0 ? LOWER : UPPER;
}

/* Assumes that the level is in the hull. */
void mzs_assume_hull(scanner *s, const hull *h);
/* Sets `value` to the only value in the hull, which is assumed, if it never has more. */
bool mzs_single_iteration(affine *value, scanner *s, const hull *h);

/* A lattice that holds the level's values in all the slices. */
lattice mzs_common_lattice(scanner *s, slices all, int level);

/* The longest period that is unrolled. */
enum { MAX_RESIDUES = 16 };

/* Strip-mines the level by the period of a floor or congruence that is too long to unroll.
 * The new pieces are about to enter the odd level before it. Unless `for_any`, all pieces must
 * have such a constraint. */
bool mzs_strip_mine(group *out, scanner *s, group pieces, const hull *h, bool for_any);

/* Rewrites the level as period * level + residue, with a copy of each piece for each of its
 * residues, so that none keeps a congruence or a floor on the level. `test`, which may be NULL, is
 * a further constraint to get rid of. Fails if that is of no use, or takes more than `max_copies`
 * new pieces. */
bool mzs_unroll_residues(group *out, scanner *s, group pieces, const hull *h,
                         const constraint *test, int max_copies);

#endif
