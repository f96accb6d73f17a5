/* The checker's one tool: a system on a few statement instances, and whether it has a solution.
 *
 * The first failure sticks in `status`, and from then on every system counts as empty. */
#ifndef MOTZKIN_PLAN_CHECK_QUERY_H
#define MOTZKIN_PLAN_CHECK_QUERY_H

#include "motzkin/plan.h"

/* The columns of one instance: its body's dimensions start at `first`. The statement's further
 * dimensions, its floors and the locals of `part` follow each other from `added`. */
typedef struct {
  const mz_statement *statement;
  int depth; /* of its body */
  int first, added;
  const mz_polyhedron *part; /* of its domain, or NULL */
} instance;

/* A row on an instance's dimensions and floors. Without a row it is zero. */
typedef struct {
  const instance *of;
  const int64_t *row;
  int columns;
} quantity;

typedef struct {
  const mz_nest *nest;
  const mz_plan *plan;
  const mz_oracle *oracle;
  mz_set system; /* one part */
  uint64_t work;
  mz_status status;
} query;

/* Starts a system without constraints, whose columns end at `end`. */
void mz_query_start(query *q, int dimensions, int end);
int mz_instance_end(const instance *x);
/* Adds the definitions of the instance's floors, and the constraints of its part. */
void mz_query_add_instance(query *q, const instance *x);
/* Starts a system on an instance of each statement. Of a domain with several parts it keeps the
 * constraints that all have, so that it may have more solutions, but never fewer. */
void mz_query_start_instances(query *q, instance *instances, const int *statements, int count);

/* Appends a row of zeros. Returns NULL after a failure. */
int64_t *mz_query_add_row(query *q, bool is_equation);
/* Adds a - b + constant, as a constraint that is zero or that is not negative. */
int64_t *mz_query_add_difference(query *q, quantity a, quantity b, int64_t constant,
                                 bool is_equation);
void mz_query_drop_equations(query *q, int count);

/* With `exactly`, the oracle is asked where libfme cannot tell. */
bool mz_query_is_empty(query *q, bool exactly);
/* Whether a - b can be at least `gap`. If so, that constraint stays in the system. */
bool mz_query_find_gap(query *q, quantity a, quantity b, int64_t gap);
/* These leave the system as it was. */
bool mz_query_may_exceed(query *q, quantity a, quantity b, int64_t gap);
bool mz_query_may_differ(query *q, quantity a, quantity b);
/* Whether the two accesses, of these instances, may touch one element. */
bool mz_query_may_meet(query *q, const instance *x, const mz_access *a, const instance *y,
                       const mz_access *b);

static inline quantity mz_row_of(const instance *x, const mz_matrix *matrix, int row) {
  return (quantity){x, row < matrix->rows ? mz_matrix_row(matrix, row) : NULL, matrix->columns};
}

static inline quantity mz_time_of(const instance *x, int level) {
  return mz_row_of(x, &x->statement->schedule.times, level);
}

static inline unsigned mz_marks_of(const mz_statement *statement, int level) {
  return level < statement->schedule.times.rows ? statement->schedule.levels[level].marks : 0;
}

#endif
