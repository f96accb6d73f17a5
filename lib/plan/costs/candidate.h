/* A schedule that the cost model considers for a body, as a list of levels. */
#ifndef MOTZKIN_PLAN_COSTS_CANDIDATE_H
#define MOTZKIN_PLAN_COSTS_CANDIDATE_H

#include "motzkin/plan.h"

typedef enum {
  LEVEL_LOOP,     /* the dimension itself */
  LEVEL_TILES,    /* a loop over its cache tiles */
  LEVEL_BLOCKS,   /* a loop over its register tiles */
  LEVEL_UNROLLED, /* the points of a register tile, as copies */
  LEVEL_LANES,    /* the points of a register tile, as vector lanes */
} level_kind;

typedef struct {
  level_kind kind;
  int dimension;
  int size;
} candidate_level;

enum { MAX_CANDIDATE_LEVELS = MZ_MAX_DEPTH + 8 };

typedef struct {
  unsigned change;
  int body;  /* the one that it is made for */
  int first; /* the outermost dimension that it moves */
  int end;   /* the dimensions from here on stay innermost */
  int count;
  candidate_level levels[MAX_CANDIDATE_LEVELS];
  int skew;          /* the innermost dimension gets this multiple of `first` */
  int shared_levels; /* those that all bodies of the group must have in common */
  uint64_t packed;   /* a bit for each access that is read from a buffer */
  int packing_level; /* the levels before it pick the tile that is packed */
  double score;      /* the less the better */
} candidate;

static inline bool mz_is_point_level(const candidate_level *level) {
  return level->kind == LEVEL_UNROLLED || level->kind == LEVEL_LANES;
}

#endif
