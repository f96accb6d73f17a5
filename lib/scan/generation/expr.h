/* From affine expressions and constraints to the expressions of the tree. */
#ifndef MOTZKIN_SCAN_EXPR_H
#define MOTZKIN_SCAN_EXPR_H

#include "scan/sets/constraint.h"

/* Zeroed memory that belongs to the tree. */
void *mzs_tree_allocate(scanner *s, size_t size);
/* The number of a level's variable in the tree. */
int mzs_tree_variable(const scanner *s, int level);

/* Returns the other operand if one is NULL. */
const mz_expr *mzs_expr_binary(scanner *s, mz_expr_kind kind, const mz_expr *left,
                               const mz_expr *right);
/* A balanced tree over the operands, or NULL for none. Macros such as C's usual min repeat their
 * arguments, so a chain would expand exponentially. */
const mz_expr *mzs_expr_fold(scanner *s, mz_expr_kind kind, const mz_expr *const *operands,
                             int count);
const mz_expr *mzs_expr_affine(scanner *s, affine x);
/* MZ_EXPR_FLOOR, MZ_EXPR_CEIL, MZ_EXPR_EXACT or MZ_EXPR_MOD, folded where that is possible. */
const mz_expr *mzs_expr_divide(scanner *s, mz_expr_kind kind, affine x, int64_t divisor);
/* x + factor * e */
const mz_expr *mzs_expr_add_scaled(scanner *s, affine x, int64_t factor, const mz_expr *e);
const mz_expr *mzs_expr_condition(scanner *s, conjunction constraints);

#endif
