/* Seeded random systems and small helpers for the tests of libfme. */
#ifndef FME_TEST_SUPPORT_H
#define FME_TEST_SUPPORT_H

#include <stdio.h>

#include <fme/fme.h>

#include <setjmp.h>
#include <stdarg.h>

#ifdef __cplusplus
extern "C" {
#endif

#include <cmocka.h>

#define assert_ok(call) assert_int_equal(call, FME_OK)

enum { MOST_VARIABLES = 7 };

typedef struct {
  uint64_t state;
} rng;

/* Uniform in low..high. */
slong random_between(rng *random, slong low, slong high);

/* Resets the system to a random one. Most are degenerate, flat, unbounded or empty, and some have
 * coefficients near 2^31, 2^62, 2^63 and beyond. */
void random_system(fme_system *system, rng *random);
/* Dense rows that hold at the origin. */
void random_polytope(fme_system *system, slong variables, slong rows, slong bound, rng *random);
/* Adds sums of rows, then scales all and moves some by a unit, so that doubles see ties where there
 * are none. Some sums are negated, which makes the set flat, very thin or barely empty. */
void add_near_ties(fme_system *system, slong count, slong bits, rng *random);
/* A small system of either kind, with near ties. */
void tricky_system(fme_system *system, rng *random);
void random_row(fmpz *row, slong length, slong bound, rng *random);
/* Entries of up to this many bits, of either sign. */
void random_big_row(fmpz *row, slong length, slong bits, rng *random);

/* How many random cases to run: `usual`, times $FME_TEST_SCALE if that is set. */
int case_count(int usual);

/* Resets the system to rows such as "1 -1 0; = 0 1 -1", where "=" marks an equation. */
void parse_system(fme_system *system, slong variables, const char *text);
void assert_system(const fme_system *system, slong variables, const char *text);
void assert_same_system(const fme_system *actual, const fme_system *expected);

/* Whether the system holds at a point {d, d x1, ...}. */
bool contains_point(const fme_system *system, const fmpz *point);
int sign_at(const fmpz *row, const fmpz *point, slong length);

fme_system *new_levels(slong count);
void free_levels(fme_system *levels, slong count);

/* A fixture whose state is a context. */
int open_context(void **state);
int close_context(void **state);
#define context_test(name) cmocka_unit_test_setup_teardown(name, open_context, close_context)

#ifdef __cplusplus
}
#endif

#endif
