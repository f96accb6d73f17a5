/* An interpreter of loop trees, for tests and benchmarks. */
#ifndef MOTZKIN_TEST_RUN_H
#define MOTZKIN_TEST_RUN_H

#include "motzkin/scan.h"

typedef void visitor(void *data, int statement, const int64_t *point, int dimensions);

typedef struct {
  uint64_t calls, iterations;
  /* One for each test of a loop's exit, and each comparison, minimum or maximum evaluated, as in C
   * code that computes its bounds once. */
  uint64_t comparisons;
  uint64_t calls_in_full_loops; /* calls whose nearest loop has a constant trip count */
  const char *fault;            /* the promise of the interface that the tree broke, or NULL */
} run_result;

/* `visit` may be NULL. The run stops with a fault after `max_iterations`. */
run_result tree_run(const mz_tree *tree, const int64_t *parameters, visitor *visit, void *data,
                    uint64_t max_iterations);

typedef struct {
  int loops, tests, bindings, calls;
  int innermost_tests; /* tests in loops that hold no other loop */
} tree_shape;

tree_shape tree_measure(const mz_tree *tree);

static inline int64_t floor_quotient(int64_t x, int64_t divisor) {
  return x / divisor - (x % divisor < 0);
}

#endif
