/* The last word on a plan. For each dependence and level, it asks whether some pair is tied so far
 * and reversed there. */
#include "plan/check/check.h"

#include <string.h>

/* The columns are the dimensions of the source's body and of the target's, and then the
 * dependence's own locals and what each statement adds. */
typedef struct {
  query *q;
  const mz_dependence *dependence;
  instance source, target;
} pairs;

static void start_pairs(pairs *p, const mz_polyhedron *part) {
  int fixed = 1 + p->q->nest->parameters, dimensions = p->source.depth + p->target.depth;
  p->source.first = fixed;
  p->target.first = fixed + p->source.depth;
  p->source.added = fixed + dimensions + part->locals;
  p->target.added = mz_instance_end(&p->source);
  mz_query_start(p->q, dimensions, mz_instance_end(&p->target));
  for (int is_equation = 0; is_equation < 2; is_equation++) {
    const mz_matrix *rows = is_equation ? &part->equations : &part->inequalities;
    for (int r = 0; r < rows->rows; r++) {
      int64_t *row = mz_query_add_row(p->q, is_equation);
      if (row)
        memcpy(row, mz_matrix_row(rows, r), rows->columns * sizeof *row);
    }
  }
  mz_query_add_instance(p->q, &p->source);
  mz_query_add_instance(p->q, &p->target);
}

/* If so, only the pairs at fault stay. */
static bool is_violated(pairs *p) {
  const mz_statement *source = p->source.statement, *target = p->target.statement;
  for (int level = 0; level < source->schedule.times.rows || level < target->schedule.times.rows;
       level++) {
    quantity earlier = mz_time_of(&p->source, level), later = mz_time_of(&p->target, level);
    unsigned marks = mz_marks_of(source, level) & mz_marks_of(target, level);
    if (mz_query_find_gap(p->q, earlier, later, 1) ||
        ((marks & (MZ_MARK_INDEPENDENT | MZ_MARK_VECTOR)) &&
         mz_query_find_gap(p->q, later, earlier, 1)))
      return true;
    mz_query_add_difference(p->q, later, earlier, 0, true);
    if (mz_query_is_empty(p->q, false))
      return false;
  }
  return source >= target && !mz_query_is_empty(p->q, true);
}

static int find_array(pairs *p) {
  const mz_body *source = &p->q->nest->bodies[p->dependence->source];
  const mz_body *target = &p->q->nest->bodies[p->dependence->target];
  int suspect = -1;
  for (const mz_access *a = source->accesses; a < source->accesses + source->access_count; a++)
    for (const mz_access *b = target->accesses; b < target->accesses + target->access_count; b++)
      if (a->array == b->array && (a->writes || b->writes) &&
          mz_query_may_meet(p->q, &p->source, a, &p->target, b)) {
        if (a->is_exact && b->is_exact)
          return a->array;
        suspect = a->array;
      }
  return suspect;
}

static bool runs_whole_body(const mz_plan *plan, const mz_nest *nest, int statement) {
  int body = plan->bodies[statement], count = 0;
  for (int k = 0; k < plan->count; k++)
    count += plan->bodies[k] == body;
  return count == 1 &&
         plan->statements[statement].domain.dimensions == nest->bodies[body].domain.dimensions;
}

static bool statements_violate(pairs *p, int source, int target) {
  const mz_plan *plan = p->q->plan;
  const mz_nest *nest = p->q->nest;
  const mz_set *from = &plan->statements[source].domain, *to = &plan->statements[target].domain;
  bool whole_source = runs_whole_body(plan, nest, source);
  bool whole_target = runs_whole_body(plan, nest, target);
  p->source = (instance){&plan->statements[source],
                         nest->bodies[p->dependence->source].domain.dimensions, 0, 0, NULL};
  p->target = (instance){&plan->statements[target],
                         nest->bodies[p->dependence->target].domain.dimensions, 0, 0, NULL};
  for (int a = 0; a < (whole_source ? 1 : from->count); a++)
    for (int b = 0; b < (whole_target ? 1 : to->count); b++)
      for (int k = 0; k < p->dependence->pairs.count && p->q->status == MZ_OK; k++) {
        p->source.part = whole_source ? NULL : &from->parts[a];
        p->target.part = whole_target ? NULL : &to->parts[b];
        start_pairs(p, &p->dependence->pairs.parts[k]);
        if (is_violated(p))
          return true;
      }
  return false;
}

static bool dependence_is_violated(pairs *p) {
  const mz_plan *plan = p->q->plan;
  for (int source = 0; source < plan->count; source++)
    for (int target = 0; plan->bodies[source] == p->dependence->source && target < plan->count;
         target++)
      if (plan->bodies[target] == p->dependence->target && statements_violate(p, source, target))
        return true;
  return false;
}

mz_status mz_plan_check_order(mz_verdict *verdict, const mz_plan *plan, const mz_nest *nest,
                              const mz_oracle *oracle) {
  *verdict = (mz_verdict){MZ_ACCEPTED, 0, 0, -1};
  query q = {.nest = nest, .plan = plan, .oracle = oracle};
  for (int k = 0; k < nest->dependence_count && verdict->kind == MZ_ACCEPTED; k++) {
    pairs p = {.q = &q, .dependence = &nest->dependences[k]};
    if (dependence_is_violated(&p))
      *verdict = (mz_verdict){MZ_REFUSED_DEPENDENCE, 0, 0, find_array(&p)};
  }
  mz_set_clear(&q.system);
  return q.status;
}

static int written_array(const mz_body *body) {
  for (int k = 0; k < body->access_count; k++)
    if (body->accesses[k].writes)
      return body->accesses[k].array;
  return -1;
}

static bool leaves_window(query *q, int number, int level) {
  const mz_statement *statement = &q->plan->statements[number];
  int fixed = 1 + q->nest->parameters, dimensions = statement->domain.dimensions;
  for (int k = 0; k < statement->domain.count; k++) {
    instance x = {statement, dimensions, fixed, fixed + dimensions, &statement->domain.parts[k]};
    mz_query_start(q, 0, mz_instance_end(&x));
    mz_query_add_instance(q, &x);
    quantity time = mz_time_of(&x, level), zero = {&x, NULL, 0};
    if (mz_query_may_exceed(q, zero, time, 1) ||
        mz_query_may_exceed(q, time, zero, statement->schedule.levels[level].tile))
      return true;
  }
  return false;
}

static bool marks_hold(query *q, int number) {
  const mz_statement *statement = &q->plan->statements[number];
  for (int level = 0; level < statement->schedule.times.rows; level++)
    if ((mz_marks_of(statement, level) & MZ_MARK_WINDOW) && leaves_window(q, number, level))
      return false;
  return mz_check_register_tile(q, number);
}

mz_status mz_plan_check(mz_verdict *verdict, const mz_plan *plan, const mz_nest *nest,
                        const mz_oracle *oracle) {
  query q = {.nest = nest, .plan = plan, .oracle = oracle};
  q.status = mz_plan_check_order(verdict, plan, nest, oracle);
  for (int array = 0; array < nest->array_count && verdict->kind == MZ_ACCEPTED; array++)
    if (nest->arrays[array].private_depth > 0 && !mz_check_buffer(&q, array))
      *verdict = (mz_verdict){MZ_REFUSED_SCALAR, 0, 0, array};
  for (int k = 0; k < plan->count && verdict->kind == MZ_ACCEPTED; k++)
    if (!marks_hold(&q, k))
      *verdict =
          (mz_verdict){MZ_REFUSED_DEPENDENCE, 0, 0, written_array(&nest->bodies[plan->bodies[k]])};
  mz_set_clear(&q.system);
  return q.status;
}
