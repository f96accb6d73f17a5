/* A loop nest as the planner sees it. The caller owns its bodies and arrays. */
#ifndef MOTZKIN_NEST_H
#define MOTZKIN_NEST_H

#include "motzkin/set.h"

#ifdef __cplusplus
extern "C" {
#endif

#define MZ_MAX_DEPTH 20

typedef struct {
  int element_size; /* bytes */
  /* Nonzero for a scalar or a work array that starts afresh in each iteration of that many outer
   * loops. The dependences assume one cell for each such iteration, and a plan must find room for
   * them. For an array, a cell is a whole copy. */
  int private_depth;
} mz_array;

typedef struct {
  int array;
  bool writes;
  /* Whether two accesses meet exactly where their subscripts are equal. Otherwise the subscripts
   * only hint at the strides, and there may be none. */
  bool is_exact;
  mz_matrix subscripts; /* outermost first, on the body's dimensions */
  /* Given for all of an array's accesses or for none: the points of the body with the cells that
   * they may touch, as further dimensions. Without it, an access that is not exact may touch any.
   */
  const mz_set *footprint;
} mz_access;

/* Whether two accesses of one body surely touch the same cell at each point. */
bool mz_accesses_are_same(const mz_access *a, const mz_access *b);

/* One statement. Its dimensions are the indices of the loops around it, which all rise. */
typedef struct {
  mz_set domain;
  int loops[MZ_MAX_DEPTH]; /* a number for each loop, which bodies inside it share */
  int access_count;
  const mz_access *accesses;

  int operations;    /* arithmetic on data, with slow operations counted several times */
  bool keeps_order;  /* it has floating-point arithmetic that may not be reassociated */
  bool fits_lanes;   /* all its operations have vector forms */
  bool has_branches; /* on data; if it also fits lanes, then only as scalar code */
  bool is_guarded;   /* by an affine test of the innermost index, which its domain includes */
  int64_t most_trips[MZ_MAX_DEPTH]; /* a bound on each loop's iterations, or 0; only a guide */
} mz_body;

/* The cost model expects the compiler to unroll an inner loop whose `most_trips` is at most this.
 */
enum { MZ_MAX_UNROLLED_TRIPS = 64 };

typedef struct {
  int source, target; /* bodies */
  mz_set pairs;       /* on the dimensions of the source, then those of the target */
} mz_dependence;

typedef struct {
  int parameters;
  int body_count; /* in the order of the program's text */
  const mz_body *bodies;
  int array_count;
  const mz_array *arrays;
  int dependence_count;
  mz_dependence *dependences;
} mz_nest;

/* Fills in the nest's dependences, which the caller clears whatever the result. */
mz_status mz_nest_find_dependences(mz_nest *nest);
void mz_nest_clear_dependences(mz_nest *nest);

/* Tells the accesses that only apply one associative and commutative operation to their array. */
typedef struct {
  bool (*is_update)(int body, int access, void *data);
  void *data;
} mz_updates;

/* The same without the dependences between two updates, which may run in either order. */
mz_status mz_nest_find_relaxed_dependences(mz_nest *nest, const mz_updates *updates);

#ifdef __cplusplus
}
#endif

#endif
