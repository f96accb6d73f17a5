/* Nests written as text, for the tests of the planner. */
#ifndef MOTZKIN_TEST_PLAN_FIXTURE_H
#define MOTZKIN_TEST_PLAN_FIXTURE_H

#include "../scan/problem.h"
#include "motzkin/plan.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

enum { MOST = 8 };

/* A nest with one parameter, n. The problems own its sets and matrices. */
typedef struct {
  problem domains, subscripts;
  mz_body bodies[MOST];
  mz_access accesses[MOST][MOST];
  mz_array arrays[MOST];
  mz_nest nest;
  const char *dimensions;
} fixture;

int set_up(void **state);
int tear_down(void **state);
#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

/* `loops` has one letter for each loop. */
void add_body(fixture *f, const char *loops, const char *dimensions, const char *domain);
void add_access(fixture *f, int array, bool writes, const char *subscripts);
void find_dependences(fixture *f);

/* b[i][j] = ...; a[i][j] = a[i - 1][j + 1] */
void add_wave(fixture *f);

/* sum = 0; for (k...) sum += a[i][k] * b[k][j]; c[i][j] += sum */
void add_product(fixture *f);

mz_verdict follow(mz_plan *plan, fixture *f, const char *text);

#endif
