/* What the kernels of the generator `spelled` and their callers use: tables, index arrays, and the
 * ways in which a check fails. */
#ifndef SCENERY_H
#define SCENERY_H

#include "harness.h"

#include <assert.h>
#include <setjmp.h>
#include <stdlib.h>

/* Like AT of nests.h, but it expands its argument once, since these accesses nest. */
#ifdef REFERENCE
#define USE(cell)                                                                                  \
  (*({                                                                                             \
    __auto_type used = &(cell);                                                                    \
    touch(used, sizeof *used);                                                                     \
    used;                                                                                          \
  }))
#else
#define USE(cell) cell
#endif

#define PUT(cell, value)                                                                           \
  ({                                                                                               \
    __typeof__(cell) stored = (value);                                                             \
    put(&(cell), &stored, sizeof stored);                                                          \
  })

#ifdef __cplusplus
#include "lent_vectors.h"

#include <complex>
#include <stdexcept>

struct Failure {
  long At;
};

#define CATCHING(call)                                                                             \
  try {                                                                                            \
    call;                                                                                          \
  } catch (const Failure &Caught) {                                                                \
    observe(Caught.At + 2);                                                                        \
  } catch (const std::out_of_range &Caught) {                                                      \
    for (const char *Letter = Caught.what(); *Letter; Letter++)                                    \
      observe(*Letter);                                                                            \
  }

extern "C" {
#else
#define CATCHING(call) call
#endif

/* Makes the call, and goes on if it throws, aborts, traps or gives up. */
#define SURVIVE(call)                                                                              \
  do {                                                                                             \
    catch_signals(1);                                                                              \
    if (sigsetjmp(recovery, 1) == 0) {                                                             \
      CATCHING(call);                                                                              \
    }                                                                                              \
    catch_signals(0);                                                                              \
  } while (0)

extern sigjmp_buf recovery;
void catch_signals(int is_on);

/* Each adds to the checksum, so that a check must fail at the same subscript as the reference's. */
void complain(long at);
__attribute__((noreturn)) void give_up(long at);
__attribute__((noreturn, cold, nothrow)) void verbose_abort(const char *file, const char *message);

typedef enum { ASCENDING, DESCENDING, SHUFFLED, TRIANGLE, TWO_EQUAL, SHUFFLED_TWO_EQUAL } row_order;
typedef enum { IDENTITY, PERMUTATION, DUPLICATES, ALL_EQUAL } index_pattern;
typedef enum { RISING, EMPTY_ROWS, GOING_BACK, NO_ENTRIES } start_pattern;

/* Where one of `count` rows starts, in elements. */
long row_offset(int order, long row, long count, long pitch);

/* Subscripts below `limit`. */
void put_indices(int *indices, long count, long limit, int pattern);
/* The `rows` + 1 bounds of compressed rows, none above `rows` * `per_row`. */
void put_starts(int *starts, long rows, long per_row, int pattern);
/* Clears about one element in `period`, or none if that is 0. */
void put_zeros(void *elements, long count, size_t size, long period);

/* For a table that a store to a row of bytes changes. The row ends on the lowest byte of the first
 * entry, which points to a row that any such byte leaves valid. All three lie at the same addresses
 * for the nest and its reference, so that both read the same bytes. */
void *exposed_table(void);
void *row_before_exposed_table(long length);
void *movable_row(void);
void observe_exposed(void);

#ifdef __cplusplus
}
#endif

#endif
