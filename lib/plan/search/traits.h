/* The traits of a body in its group, by which the transformations judge whether they suit it. */
#ifndef MOTZKIN_PLAN_SEARCH_TRAITS_H
#define MOTZKIN_PLAN_SEARCH_TRAITS_H

#include "plan/search/candidate.h"

/* Array rows that a kernel without reuse reads side by side; prefetchers follow about this many. */
enum { STREAMS = 16 };

typedef struct {
  planner *p;
  const mz_nest *nest;
  const group *g;
  const mz_body *body;
  int number, first, depth;
  int inner; /* the innermost loop that is not short */
  bool is_long[MZ_MAX_DEPTH], is_parallel[MZ_MAX_DEPTH], reduces[MZ_MAX_DEPTH];
  bool is_free_sum[MZ_MAX_DEPTH]; /* a reduction that the dependences leave in any order */
  int strided[MZ_MAX_DEPTH];
  /* In all the bodies of its innermost loop, and as LLVM's vectoriser sees them. */
  int uninterleaved[MZ_MAX_DEPTH];
  bool is_exact, has_strides, has_data_branches;
  int private_depth, private_bytes; /* of the group's scalars that outlive an inner loop */
  candidate *candidates;
  int count;
} traits;

void mz_examine(traits *x);

/* How many recurrences the unrolled loops overlap already. */
int64_t mz_count_recurrences(const traits *x);

/* Whether LLVM vectorises the innermost loop as it stands, on neighbouring elements. */
bool mz_runs_well(const traits *x);

int mz_power_of_two_below(int64_t limit);

/* The side of a tile of `count` dimensions whose private scalars fit the first cache, and the
 * frame. One side may be longer than the others. */
int mz_private_tile(const traits *x, int count, bool is_longest);

candidate *mz_start_candidate(traits *x, unsigned change);

void mz_add_level(candidate *s, level_kind kind, int dimension, int size);

/* The parallel loop that is cheapest to run in lanes, or -1. */
int mz_choose_lanes(const traits *x, const mz_access *write);

/* Whether a bound ties the dimension to another one, or any two if it is -1. */
bool mz_is_slanted(const mz_set *domain, int dimension);

/* A body that guards cut out gains by their folding, whatever its outline. */
bool mz_is_ragged(const traits *x);

/* Whether the lanes of some access have to be loaded one by one. */
bool mz_is_gathered(const traits *x, int lanes);

bool mz_reads_array(const mz_body *body, int array);

bool mz_walks_down_columns(const traits *x);

void mz_propose_register_tiles(traits *x);

/* Unroll-and-jam of an outer loop, so that several runs of an innermost recurrence overlap. */
void mz_propose_jam(traits *x);

#endif
