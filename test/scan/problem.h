/* Scanning problems written as text, for tests and benchmarks.
 *
 *     problem p = problem_new("n", "n >= 0");
 *     problem_add(&p, "i j", "0 <= j <= i < n && i + j == 2*E", "[i/32], j, i@32u");
 *
 * A domain joins chains of comparisons with && and ||; names in upper case are existential. In a
 * schedule, [x/d] is a floor, and a time may end in @, a tile size, and the marks c and u. Bad text
 * aborts. */
#ifndef MOTZKIN_TEST_PROBLEM_H
#define MOTZKIN_TEST_PROBLEM_H

#include "motzkin/scan.h"

enum { MAX_NAMES = 48, MAX_NAME_LENGTH = 8 };

typedef struct {
  int count;
  char items[MAX_NAMES][MAX_NAME_LENGTH];
} name_list;

typedef struct {
  name_list parameters;
  mz_set context;
  mz_statement *statements;
  int count;
} problem;

/* `context` may be empty. */
problem problem_new(const char *parameters, const char *context);
void problem_add(problem *p, const char *dimensions, const char *domain, const char *schedule);
void problem_clear(problem *p);

#endif
