/* Integer sets and schedules as plain matrices of machine words.
 *
 * Every row is an affine form with the columns
 *
 *     constant, parameters..., dimensions..., locals...
 *
 * so with one parameter n and dimensions (i, j), the row {-1, 1, -1, 0} is n - i - 1.
 *
 * A zeroed struct is a valid, empty value that owns nothing. Functions that return a status leave
 * their output valid for its `clear` function when they fail. */
#ifndef MOTZKIN_SET_H
#define MOTZKIN_SET_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
  MZ_OK = 0,
  MZ_BAD_INPUT, /* shapes that do not match, a divisor below 1, bad syntax */
  MZ_LIMIT,     /* a work or size budget ran out */
  MZ_OVERFLOW,  /* a coefficient of the result does not fit 64 bits */
  MZ_NO_MEMORY,
} mz_status;

typedef struct {
  int rows, columns;
  int capacity; /* rows allocated */
  int64_t *entries;
} mz_matrix;

static inline int64_t *mz_matrix_row(const mz_matrix *matrix, int row) {
  return matrix->entries + (size_t)row * (size_t)matrix->columns;
}

/* A matrix without rows. */
void mz_matrix_init(mz_matrix *matrix, int columns);
void mz_matrix_clear(mz_matrix *matrix);
/* Appends a row of zeros and returns it, or NULL without memory. Earlier rows may move. */
int64_t *mz_matrix_push(mz_matrix *matrix);
mz_status mz_matrix_init_copy(mz_matrix *copy, const mz_matrix *matrix);

/* The integer points for which integer locals exist that make every equation zero and every
 * inequality non-negative. */
typedef struct {
  int locals;
  mz_matrix equations, inequalities;
} mz_polyhedron;

/* A union of polyhedra, which may overlap. Without parts it is empty. */
typedef struct {
  int parameters, dimensions;
  int count;
  mz_polyhedron *parts;
} mz_set;

void mz_set_init(mz_set *set, int parameters, int dimensions);
void mz_set_clear(mz_set *set);
/* Appends a part without constraints and returns it, or NULL without memory. Earlier parts may
 * move. */
mz_polyhedron *mz_set_push(mz_set *set, int locals);
mz_status mz_set_init_copy(mz_set *copy, const mz_set *set);

#define MZ_MAX_LEVELS 96
#define MZ_MAX_FLOORS 32

/* What a schedule says about the loop at one of its levels. The scanner acts on MZ_MARK_COMPACT
 * and hands all marks on to whoever emits the loops. */
enum {
  MZ_MARK_COMPACT = 1,     /* prefer one loop with guards to separated copies of its body */
  MZ_MARK_UNROLL = 2,      /* unroll it where its trip count is a constant */
  MZ_MARK_INDEPENDENT = 4, /* no dependence joins two of its iterations */
  MZ_MARK_VECTOR = 8,      /* run it in vector lanes where its trip count is a constant */
};

typedef struct {
  /* Nonzero for a point loop: outer levels fix floor(value / tile), and the scanner separates the
   * tiles that are full in a run of adjacent point loops from those that are partial. */
  int64_t tile;
  unsigned marks;
} mz_level;

/* Maps each point of a domain to a time; points run in the lexicographic order of their times.
 * Local k is floor(floors[k] / divisors[k]), where floors[k] uses only the locals before k.
 * Both matrices have 1 + parameters + dimensions + floors.rows columns. */
typedef struct {
  mz_matrix times; /* a row for each level, outermost first */
  mz_matrix floors;
  int64_t divisors[MZ_MAX_FLOORS];
  mz_level levels[MZ_MAX_LEVELS];
} mz_schedule;

/* A schedule without levels or locals. */
void mz_schedule_init(mz_schedule *schedule, int parameters, int dimensions);
void mz_schedule_clear(mz_schedule *schedule);
mz_status mz_schedule_init_copy(mz_schedule *copy, const mz_schedule *schedule);

#ifdef __cplusplus
}
#endif

#endif
