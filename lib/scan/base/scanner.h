/* The state of one call into the library: memory, budgets, variables and libfme's objects.
 *
 * All memory belongs to the scanner and lives until the call ends, so values are shared freely and
 * a failure simply jumps back to mzs_scanner_run. Names that begin with mzs_ are private to this
 * library. */
#ifndef MOTZKIN_SCAN_SCANNER_H
#define MOTZKIN_SCAN_SCANNER_H

#include <assert.h>
#include <setjmp.h>

#include "fme/fme.h"
#include "motzkin/scan.h"

#include "scan/base/arena.h"
#include "scan/base/integer.h"

typedef struct variable variable;

/* The scanner numbers the levels of a schedule, and then a statement's dimensions, 2, 4, 6, ... The
 * odd level before each is kept free, so that strip-mining can put a loop there. */
enum { LEVEL_STEP = 2 };

static inline int level_at(int position) { return LEVEL_STEP * (position + 1); }
static inline int position_at(int level) { return (level - 1) / LEVEL_STEP; }
static inline int next_level(int level) { return (level | 1) + 1; }

typedef struct scanner {
  jmp_buf failure;
  mz_status status;
  mz_arena *memory;
  uint64_t work, fme_work, max_work;

  fme_ctx *fme;
  fme_simplex *simplex;
  fme_system system;
  struct form_table *forms;
  struct context *context;
  struct memo *projections;

  /* Parameters are at level 0. A scan has one level for each of the schedule's, one for the
   * statement's number, and then one for each of the statement's dimensions. */
  int parameters, statement_level;
  variable **parameter, **level;
  variable *twin; /* a second copy of a level, to compare two iterations */

  const mz_statement *statements;
  bool has_tiles;
  mz_tree *tree;
  int spare_calls; /* how many more copies of statements separation may make */
  int nesting;
} scanner;

/* Runs `job` on a new scanner. `max_work` is 0 for the default; `work` may be NULL. */
mz_status mzs_scanner_run(void (*job)(scanner *, void *), void *data, uint64_t max_work,
                          uint64_t *work);

_Noreturn void mzs_fail(scanner *s, mz_status status);

/* Fails unless a call into libfme succeeded. */
void mzs_check_fme(scanner *s, fme_status status);

static inline void mzs_charge(scanner *s, uint64_t work) {
  s->work += work;
  if (s->work + s->fme_work > s->max_work)
    mzs_fail(s, MZ_LIMIT);
}

/* Memory counts as work, so the work budget bounds it too. */
enum { WORK_PER_BYTE = 4 };

static inline void mzs_charge_bytes(scanner *s, size_t size) {
  mzs_charge(s, size * WORK_PER_BYTE);
}

/* Keeps the recursion within about a megabyte of stack. */
enum { MAX_NESTING = 640 };

/* Whether so much work or stack is spent that optional improvements should stop. */
static inline bool mzs_budget_is_low(const scanner *s) {
  return s->work + s->fme_work > s->max_work / 3 || s->nesting > MAX_NESTING / 2;
}

/* Uninitialised memory. */
void *mzs_allocate(scanner *s, size_t count, size_t size);
void *mzs_allocate_zeros(scanner *s, size_t count, size_t size);
/* Moves `count` items to an array with room for more, whose size it writes to `capacity`. */
void *mzs_grow(scanner *s, const void *items, int count, int *capacity, size_t size);

#define MZS_NEW(s, type, count) ((type *)mzs_allocate(s, (size_t)(count), sizeof(type)))
#define MZS_ZEROS(s, type, count) ((type *)mzs_allocate_zeros(s, (size_t)(count), sizeof(type)))

#define MZS_LIST(type)                                                                             \
  struct {                                                                                         \
    type *items;                                                                                   \
    int count, capacity;                                                                           \
  }

/* Appends to anything with the fields of an MZS_LIST. `item` must not depend on the list. */
#define MZS_APPEND(s, list, item)                                                                  \
  do {                                                                                             \
    if ((list)->count >= (list)->capacity)                                                         \
      (list)->items =                                                                              \
          mzs_grow(s, (list)->items, (list)->count, &(list)->capacity, sizeof(__typeof__(item)));  \
    (list)->items[(list)->count++] = (item);                                                       \
  } while (0)

static inline int64_t mzs_coefficient_from(scanner *s, wide x) {
  if (!fits_word(x) || x == INT64_MIN)
    mzs_fail(s, MZ_OVERFLOW);
  return (int64_t)x;
}

static inline int64_t mzs_multiply(scanner *s, int64_t a, int64_t b) {
  return mzs_coefficient_from(s, (wide)a * b);
}

#endif
