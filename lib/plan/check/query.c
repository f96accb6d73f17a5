#include "plan/check/query.h"

#include <assert.h>
#include <string.h>

static const uint64_t max_work = 400000000;

void mz_query_start(query *q, int dimensions, int end) {
  assert(end >= 1 + q->nest->parameters + dimensions);
  mz_set_clear(&q->system);
  mz_set_init(&q->system, q->nest->parameters, dimensions);
  if (!mz_set_push(&q->system, end - 1 - q->nest->parameters - dimensions))
    q->status = MZ_NO_MEMORY;
}

int64_t *mz_query_add_row(query *q, bool is_equation) {
  mz_polyhedron *part = q->status == MZ_OK ? q->system.parts : NULL;
  int64_t *row = part ? mz_matrix_push(is_equation ? &part->equations : &part->inequalities) : NULL;
  if (part && !row)
    q->status = MZ_NO_MEMORY;
  return row;
}

void mz_query_drop_equations(query *q, int count) {
  if (q->status == MZ_OK)
    q->system.parts->equations.rows -= count;
}

static int floors_column(const instance *x) {
  return x->added + x->statement->domain.dimensions - x->depth;
}

static int locals_column(const instance *x) {
  return floors_column(x) + x->statement->schedule.floors.rows;
}

int mz_instance_end(const instance *x) {
  return locals_column(x) + (x->part ? x->part->locals : 0);
}

/* row += sign * from, whose columns after the statement's dimensions go to `locals`. */
static void accumulate(query *q, int64_t *row, quantity from, int locals, int sign) {
  const instance *x = from.of;
  int fixed = 1 + q->nest->parameters, dimensions = x->statement->domain.dimensions;
  for (int k = 0; row && from.row && k < from.columns; k++) {
    int own = k - fixed;
    int column = own < 0            ? k
                 : own < x->depth   ? x->first + own
                 : own < dimensions ? x->added + own - x->depth
                                    : locals + own - dimensions;
    if (sign > 0 ? __builtin_add_overflow(row[column], from.row[k], &row[column])
                 : __builtin_sub_overflow(row[column], from.row[k], &row[column]))
      q->status = MZ_OVERFLOW;
  }
}

void mz_query_add_instance(query *q, const instance *x) {
  const mz_schedule *schedule = &x->statement->schedule;
  for (int k = 0; k < schedule->floors.rows; k++)
    for (int sign = 1; sign >= -1; sign -= 2) {
      int64_t *row = mz_query_add_row(q, false);
      if (!row)
        return;
      row[0] = sign > 0 ? 0 : schedule->divisors[k] - 1;
      row[floors_column(x) + k] = -sign * schedule->divisors[k];
      accumulate(q, row, mz_row_of(x, &schedule->floors, k), floors_column(x), sign);
    }
  for (int is_equation = 0; x->part && is_equation < 2; is_equation++) {
    const mz_matrix *rows = is_equation ? &x->part->equations : &x->part->inequalities;
    for (int r = 0; r < rows->rows; r++)
      accumulate(q, mz_query_add_row(q, is_equation), mz_row_of(x, rows, r), locals_column(x), 1);
  }
}

/* Whether the part has an inequality that is `row` in its first columns, and has no locals. */
static bool has_inequality(const mz_polyhedron *part, const int64_t *row, int columns) {
  for (int r = 0; r < part->inequalities.rows; r++) {
    const int64_t *own = mz_matrix_row(&part->inequalities, r);
    bool is_same = memcmp(own, row, columns * sizeof *row) == 0;
    for (int local = 0; is_same && local < part->locals; local++)
      is_same = own[columns + local] == 0;
    if (is_same)
      return true;
  }
  return false;
}

static void add_common_inequalities(query *q, const instance *x) {
  const mz_set *domain = &x->statement->domain;
  int columns = 1 + domain->parameters + domain->dimensions;
  for (int r = 0; domain->count > 1 && r < domain->parts->inequalities.rows; r++) {
    const int64_t *row = mz_matrix_row(&domain->parts->inequalities, r);
    int holders = 0;
    while (holders < domain->count && has_inequality(&domain->parts[holders], row, columns))
      holders++;
    if (holders == domain->count)
      accumulate(q, mz_query_add_row(q, false), (quantity){x, row, columns}, 0, 1);
  }
}

void mz_query_start_instances(query *q, instance *instances, const int *statements, int count) {
  int end = 1 + q->nest->parameters;
  for (int k = 0; k < count; k++) {
    const mz_statement *statement = &q->plan->statements[statements[k]];
    int depth = q->nest->bodies[q->plan->bodies[statements[k]]].domain.dimensions;
    instances[k] = (instance){statement, depth, end, end + depth,
                              statement->domain.count == 1 ? statement->domain.parts : NULL};
    end = mz_instance_end(&instances[k]);
  }
  mz_query_start(q, 0, end);
  for (int k = 0; k < count; k++) {
    mz_query_add_instance(q, &instances[k]);
    add_common_inequalities(q, &instances[k]);
  }
}

int64_t *mz_query_add_difference(query *q, quantity a, quantity b, int64_t constant,
                                 bool is_equation) {
  int64_t *row = mz_query_add_row(q, is_equation);
  if (row)
    row[0] = constant;
  accumulate(q, row, a, floors_column(a.of), 1);
  accumulate(q, row, b, floors_column(b.of), -1);
  return row;
}

bool mz_query_is_empty(query *q, bool exactly) {
  bool empty = false;
  if (q->status == MZ_OK)
    q->status = mz_set_is_empty(&empty, &q->system, &q->work);
  if (q->status == MZ_OK && q->work > max_work)
    q->status = MZ_LIMIT;
  return q->status != MZ_OK || empty ||
         (exactly && q->oracle && q->oracle->is_empty(&q->system, q->oracle->data));
}

bool mz_query_find_gap(query *q, quantity a, quantity b, int64_t gap) {
  const int64_t *row = mz_query_add_difference(q, a, b, -gap, false);
  if (!row)
    return false;
  mz_matrix *inequalities = &q->system.parts->inequalities;
  bool is_constant = true;
  for (int column = 1; column < inequalities->columns; column++)
    is_constant &= row[column] == 0;
  if (!(is_constant && row[0] < 0) && !mz_query_is_empty(q, true))
    return true;
  inequalities->rows--;
  return false;
}

bool mz_query_may_exceed(query *q, quantity a, quantity b, int64_t gap) {
  if (!mz_query_find_gap(q, a, b, gap))
    return false;
  q->system.parts->inequalities.rows--;
  return true;
}

bool mz_query_may_differ(query *q, quantity a, quantity b) {
  return mz_query_may_exceed(q, a, b, 1) || mz_query_may_exceed(q, b, a, 1);
}

bool mz_query_may_meet(query *q, const instance *x, const mz_access *a, const instance *y,
                       const mz_access *b) {
  if (!a->is_exact || !b->is_exact || a->subscripts.rows != b->subscripts.rows)
    return true;
  for (int r = 0; r < a->subscripts.rows; r++)
    mz_query_add_difference(q, mz_row_of(x, &a->subscripts, r), mz_row_of(y, &b->subscripts, r), 0,
                            true);
  bool meets = !mz_query_is_empty(q, true);
  mz_query_drop_equations(q, a->subscripts.rows);
  return meets;
}
