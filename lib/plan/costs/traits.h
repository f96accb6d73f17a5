/* A body with the others of its innermost loop, as the estimates see it. */
#ifndef MOTZKIN_PLAN_COSTS_TRAITS_H
#define MOTZKIN_PLAN_COSTS_TRAITS_H

#include "plan/analysis/accesses.h"
#include "plan/analysis/original.h"
#include "plan/costs/axes.h"

/* The target, with a default in the place of each option that is not given. */
typedef struct {
  mz_target target;
  mz_auto_options options;
} machine;

machine mz_describe_machine(const mz_target *target, const mz_auto_options *options);
static inline mz_body_hints mz_hints_of(const machine *m, int body) {
  return m->options.hints ? m->options.hints[body] : (mz_body_hints){0};
}

static inline bool mz_is_hindered(mz_body_hints hints) {
  return hints.is_hindered || hints.has_roots;
}

enum { MAX_STREAMS = 48, MAX_SUBSCRIPTS = 6 };

/* The accesses of one array whose subscripts differ by constants. */
typedef struct {
  const mz_body *body;
  const mz_access *access;
  int number;  /* of the access in the traits' own body, or -1 */
  int element; /* bytes */
  bool is_private;
  int loads, stores;            /* of different cells */
  int array_rows;               /* that one point touches */
  int64_t halo[MAX_SUBSCRIPTS]; /* how far the constants differ, from the last subscript back */
  unsigned moves;               /* a bit for each dimension that a subscript uses */
} stream;

typedef struct {
  const machine *m;
  const mz_nest *nest;
  const mz_body *body;
  const axis *axes;
  int number, depth;
  int end; /* LLVM unrolls the loops from here on */
  /* Of the bodies together. */
  int body_count, operations, latency, widest_bytes, narrowest_bytes;
  bool fits_lanes, has_branches, has_data_branches, has_calls, is_exact, is_guarded, keeps_order;
  bool is_pinned, is_periodic;
  bool has_cut_window;       /* so that its slanted bounds concern only the borders */
  bool is_scalar_as_written; /* for the sake of another body in its loop, or of a hindrance */
  bool feeds_itself; /* it reads earlier results, its own or those that the group makes of its sums
                      */
  int stream_count;
  stream streams[MAX_STREAMS];
  /* The group's scalars that outlive an inner loop. */
  int private_depth, private_bytes;
  bool has_work_arrays; /* among them, whose copies come from the heap */
  /* For each depth, the instructions of the group's other bodies there, and the bytes that they
   * store. */
  int outer_instructions[MZ_MAX_DEPTH + 1], outer_bytes[MZ_MAX_DEPTH + 1];
  /* How many of their accesses change array rows along each dimension. */
  short outer_strides[MZ_MAX_DEPTH + 1][MZ_MAX_DEPTH];
} traits;

/* `own` are the axes of `body`, which is one of the group. */
void mz_find_traits(traits *x, const machine *m, const draft *d, const group *g, int body,
                    const axes *own);
/* Counts a body of the same depth as one of the innermost loop. */
void mz_add_body(traits *x, int body);

static inline bool mz_moves(const stream *s, int dimension) {
  return dimension >= 0 && (s->moves >> dimension & 1);
}
/* The step of its last subscript, or 0 if the dimension moves an earlier one or none. */
int64_t mz_near_step(const traits *x, const stream *s, int dimension);
/* Whether each lane has an array row of its own, along which the loop steps. */
bool mz_is_transposable(const traits *x, const stream *s, int lanes, int loop);
/* Whether it sums narrow products whose factors are contiguous along the reduction. */
bool mz_has_dot_products(const traits *x, int reduction);
int mz_lanes_of(const traits *x);

#endif
