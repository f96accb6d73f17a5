/* From statements with integer domains and schedules to a tree of loops that visits each of their
 * points once, in order. */
#ifndef MOTZKIN_SCAN_H
#define MOTZKIN_SCAN_H

#include "motzkin/set.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
  mz_set domain;
  mz_schedule schedule;
} mz_statement;

typedef enum {
  MZ_EXPR_CONSTANT,  /* value */
  MZ_EXPR_PARAMETER, /* parameter number `value`, from 0 */
  MZ_EXPR_VARIABLE,  /* the enclosing loop or binding whose `variable` is `value` */
  MZ_EXPR_ADD,       /* left + right */
  MZ_EXPR_SCALE,     /* left * value */
  MZ_EXPR_FLOOR,     /* floor(left / value); here and below, value > 1 */
  MZ_EXPR_CEIL,      /* ceil(left / value) */
  MZ_EXPR_EXACT,     /* left / value, which leaves no remainder */
  MZ_EXPR_MOD,       /* left mod value, in [0, value) */
  MZ_EXPR_MIN,
  MZ_EXPR_MAX,
  /* Conditions. They appear only in an MZ_NODE_IF, and both operands may be evaluated. */
  MZ_EXPR_AT_LEAST, /* left >= right */
  MZ_EXPR_EQUAL,
  MZ_EXPR_AND,
  MZ_EXPR_OR,
} mz_expr_kind;

typedef struct mz_expr {
  mz_expr_kind kind;
  int64_t value;
  const struct mz_expr *left, *right;
} mz_expr;

typedef enum {
  MZ_NODE_FOR,  /* for (variable = lower; variable <= upper; variable += stride) body */
  MZ_NODE_LET,  /* variable = lower; body */
  MZ_NODE_IF,   /* if (condition) body else otherwise */
  MZ_NODE_CALL, /* one instance of `statement`, at the point `arguments` of its domain */
} mz_node_kind;

/* Nodes run in sequence along `next`; NULL is the empty sequence. */
typedef struct mz_node {
  mz_node_kind kind;
  const struct mz_node *next, *body, *otherwise;

  int variable;                 /* below the tree's `variables`; no enclosing node has the same */
  const mz_expr *lower, *upper; /* NULL where the domain is unbounded */
  int64_t stride;               /* positive */
  int64_t trips;                /* the trip count if it is always the same, or else 0 */
  unsigned marks;               /* those that all statements in the loop have at its level */

  const mz_expr *condition;

  int statement;
  int argument_count;
  const mz_expr *const *arguments;
} mz_node;

/* With L levels in the longest schedule, variable k < L runs over level k of the schedules, and
 * variable L + d over dimension d of a statement whose schedule leaves it free. These are the
 * first half of the variables; variable `variables` / 2 + k runs over blocks of the values of
 * variable k. Expressions may share their operands. */
typedef struct {
  const mz_node *root;
  int variables;
  struct mz_arena *arena; /* owns the nodes and expressions */
} mz_tree;

void mz_tree_clear(mz_tree *tree);

/* Zero selects the default of each field: 10^9 units of work, which is about a second and at most
 * 250 MB, and 256 calls plus 4 for each convex part of a domain. Both budgets are deterministic. */
typedef struct {
  uint64_t max_work; /* past it, the result is MZ_LIMIT */
  int max_calls;     /* calls in the tree; past it, guards take the place of separation */
} mz_scan_options;

/* Builds the loops, for the parameter values in `context`: a set without dimensions, or NULL for
 * all values. Schedules shorter than the longest are padded with zeros. Points with the same time
 * run in the order of their statements, and within one statement in lexicographic order.
 * `options` may be NULL. The caller clears `tree`, whatever the result. */
mz_status mz_scan(mz_tree *tree, const mz_statement *statements, int count, const mz_set *context,
                  const mz_scan_options *options);

/* Sets `*empty` only if the set is proved to hold no integer point for any parameter values.
 * Adds the work done to `*work`. */
mz_status mz_set_is_empty(bool *empty, const mz_set *set, uint64_t *work);

/* The minimal projections of part `part` of a set, tightened for integers. `levels` has room for
 * set->dimensions + 1 polyhedra without locals, in the set's columns: levels[0] gets the
 * conditions on parameters and levels[k] the constraints whose innermost dimension is the k-th.
 * The caller clears their matrices, whatever the result. */
mz_status mz_set_project_levels(mz_polyhedron *levels, const mz_set *set, int part);

#ifdef __cplusplus
}
#endif

#endif
