/* A plan under construction: for each body, the levels of its schedule so far.
 *
 * The first failure sticks in `status` and later calls do nothing harmful, so callers test once. */
#ifndef MOTZKIN_PLAN_DRAFTS_DRAFT_H
#define MOTZKIN_PLAN_DRAFTS_DRAFT_H

#include "fme/fme.h"
#include "motzkin/plan.h"

/* All bodies share one layout of columns, so that their forms can be compared and copied. */
enum {
  MAX_BODIES = 512,
  MAX_PARAMETERS = 64,
  FIRST_DIMENSION = 1 + MAX_PARAMETERS,
  FIRST_FLOOR = FIRST_DIMENSION + MZ_MAX_DEPTH,
  FORM_COLUMNS = FIRST_FLOOR + MZ_MAX_FLOORS,
};

typedef struct {
  int64_t at[FORM_COLUMNS];
} form;

/* Some bodies, in the order of the text. */
typedef struct {
  int count;
  short bodies[MAX_BODIES];
} group;

/* Runs the points of a body below, at and above `cut` one after the other, from `level` on. */
typedef struct {
  bool is_used;
  int level;
  form cut;
} body_split;

/* Where the bodies' schedules stand, for taking back an attempt. */
typedef struct {
  int levels, floors;
} draft_mark;
/* Accesses that are read from a buffer, which is filled after the levels of `start`. The rest is as
 * in mz_packing. */
typedef struct {
  uint64_t accesses;
  draft_mark start;
  int lanes, unrolled, reduction;
  int64_t width, breadth, depth;
} body_packing;

typedef struct {
  mz_schedule schedule; /* with FORM_COLUMNS columns */
  body_split split;
  body_packing packing;
} draft_body;

/* Buffers for scalars live on the stack. The cost model promises frames of at most 16 KiB, spills
 * included; a recipe's author has asked for its tiles. */
enum { MAX_AUTO_BUFFER_BYTES = 12 << 10, MAX_RECIPE_BUFFER_BYTES = 64 << 10 };

typedef struct {
  const mz_nest *nest;
  draft_body *bodies;
  int max_buffer_bytes; /* for all scalars together */
  fme_ctx *ctx;
  fme_simplex *simplex;
  mz_status status;
} draft;

void mz_draft_init(draft *d, const mz_nest *nest);
void mz_draft_clear(draft *d);
void mz_draft_fail(draft *d, mz_status status);
/* Fails the draft if a call of libfme failed. */
void mz_draft_note(draft *d, fme_status status);

static inline int mz_draft_depth(const draft *d, int body) {
  return d->nest->bodies[body].domain.dimensions;
}
static inline int mz_draft_levels(const draft *d, int body) {
  return d->bodies[body].schedule.times.rows;
}
static inline const form *mz_draft_time(const draft *d, int body, int level) {
  return (const form *)mz_matrix_row(&d->bodies[body].schedule.times, level);
}
static inline const form *mz_draft_numerator(const draft *d, int body, int floor) {
  return (const form *)mz_matrix_row(&d->bodies[body].schedule.floors, floor);
}

form mz_form_constant(int64_t value);
form mz_form_dimension(int dimension);
/* A row of a matrix on `dimensions` dimensions, whose further columns are ignored. */
form mz_form_from_row(const int64_t *row, int parameters, int dimensions);
/* sum += factor * term */
void mz_form_add_multiple(draft *d, form *sum, const form *term, int64_t factor);
bool mz_form_uses(const form *f, int first_column, int end_column);

/* A form for floor(numerator / divisor) in the schedule of `body`. */
form mz_draft_floor(draft *d, int body, const form *numerator, int64_t divisor);
void mz_draft_push(draft *d, int body, const form *time, mz_level level);
void mz_draft_push_dimension(draft *d, const group *g, int dimension);
void mz_draft_push_constant(draft *d, const group *g, int64_t value);

draft_mark mz_draft_mark(const draft *d, const group *g);
/* The group's bodies must have shared all their levels when the mark was taken. */
void mz_draft_undo(draft *d, const group *g, draft_mark mark);

group mz_group_all(const draft *d);
int mz_group_depth(const draft *d, const group *g);
bool mz_group_has(const group *g, int body);
/* The bodies from position *next on that share their loop at `depth`, or that all lack one. */
group mz_group_take_loop(const draft *d, const group *g, int depth, int *next);
/* Whether two bodies have the same loops, as far as `depth`. */
bool mz_bodies_share_loops(const draft *d, int a, int b, int depth);

/* Appends the group's own order from loop `depth` inwards. `finish`, if not NULL, is called for
 * each run of bodies that has no further loop, before the level that orders them. */
typedef void leaf_action(draft *d, const group *run, void *data);
void mz_draft_push_own_order(draft *d, const group *g, int depth, leaf_action *finish, void *data);

#endif
