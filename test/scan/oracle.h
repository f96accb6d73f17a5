/* What a tree should visit, by trying every point of a box. It shares no code with the scanner. */
#ifndef MOTZKIN_TEST_ORACLE_H
#define MOTZKIN_TEST_ORACLE_H

#include "problem.h"
#include "run.h"

/* `point` holds the parameters and the dimensions. The last local is solved for. Each other one is
 * searched within `radius` of the value nearest to zero that its own bounds allow. */
bool set_contains(const mz_set *set, const int64_t *point, int64_t radius);

/* Runs the tree and compares its visits, in order, with the instances whose coordinates are from
 * `low` to `high`. The result has a fault if they differ. */
run_result tree_check(const mz_tree *tree, const problem *p, const int64_t *parameters, int64_t low,
                      int64_t high);

#endif
