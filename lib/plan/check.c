/* The last word on legality. It shares no reasoning with the code that proposes schedules: for each
 * dependence and level, it asks whether some pair is tied so far and reversed there. */
#include "motzkin/plan.h"

#include <string.h>

static const uint64_t max_work = 400000000;

/* Pairs of instances of two statements. The columns are the dimensions of the source's body and of
 * the target's, and then, as locals, the dependence's own and what each statement adds. */
typedef struct {
  const mz_statement *statement;
  int depth;                 /* of its body */
  int first, added;          /* the columns of its body's dimensions, and of its other variables */
  const mz_polyhedron *part; /* of its domain, or NULL if it runs the whole body */
} side;

typedef struct {
  const mz_nest *nest;
  const mz_oracle *oracle;
  const mz_dependence *dependence;
  side source, target;
  mz_set pairs;
  uint64_t work;
  mz_status status;
} checker;

static int64_t *new_row(checker *c, bool is_equation) {
  mz_polyhedron *part = c->status == MZ_OK ? c->pairs.parts : NULL;
  int64_t *row = part ? mz_matrix_push(is_equation ? &part->equations : &part->inequalities) : NULL;
  if (part && !row)
    c->status = MZ_NO_MEMORY;
  return row;
}

/* row += sign * from, whose columns after the statement's dimensions go to `locals`. */
static void accumulate(checker *c, int64_t *row, const side *s, const int64_t *from, int columns,
                       int locals, int sign) {
  int fixed = 1 + c->nest->parameters, dimensions = s->statement->domain.dimensions;
  for (int k = 0; row && k < columns; k++) {
    int own = k - fixed;
    int column = own < 0            ? k
                 : own < s->depth   ? s->first + own
                 : own < dimensions ? s->added + own - s->depth
                                    : locals + own - dimensions;
    if (sign > 0 ? __builtin_add_overflow(row[column], from[k], &row[column])
                 : __builtin_sub_overflow(row[column], from[k], &row[column]))
      c->status = MZ_OVERFLOW;
  }
}

static int floors_column(const side *s) {
  return s->added + s->statement->domain.dimensions - s->depth;
}

static int end_column(const side *s) {
  return floors_column(s) + s->statement->schedule.floors.rows + (s->part ? s->part->locals : 0);
}

static void add_side(checker *c, const side *s) {
  const mz_schedule *schedule = &s->statement->schedule;
  for (int k = 0; k < schedule->floors.rows; k++)
    for (int sign = 1; sign >= -1; sign -= 2) {
      int64_t *row = new_row(c, false);
      if (!row)
        return;
      row[0] = sign > 0 ? 0 : schedule->divisors[k] - 1;
      row[floors_column(s) + k] = -sign * schedule->divisors[k];
      accumulate(c, row, s, mz_matrix_row(&schedule->floors, k), schedule->floors.columns,
                 floors_column(s), sign);
    }
  for (int is_equation = 0; s->part && is_equation < 2; is_equation++) {
    const mz_matrix *rows = is_equation ? &s->part->equations : &s->part->inequalities;
    for (int r = 0; r < rows->rows; r++)
      accumulate(c, new_row(c, is_equation), s, mz_matrix_row(rows, r), rows->columns,
                 floors_column(s) + schedule->floors.rows, 1);
  }
}

static void start_pairs(checker *c, const mz_polyhedron *part) {
  int fixed = 1 + c->nest->parameters, dimensions = c->source.depth + c->target.depth;
  c->source.first = fixed;
  c->target.first = fixed + c->source.depth;
  c->source.added = fixed + dimensions + part->locals;
  c->target.added = end_column(&c->source);
  mz_set_clear(&c->pairs);
  mz_set_init(&c->pairs, c->nest->parameters, dimensions);
  if (!mz_set_push(&c->pairs, end_column(&c->target) - fixed - dimensions))
    c->status = MZ_NO_MEMORY;
  for (int is_equation = 0; is_equation < 2; is_equation++) {
    const mz_matrix *rows = is_equation ? &part->equations : &part->inequalities;
    for (int r = 0; r < rows->rows; r++) {
      int64_t *row = new_row(c, is_equation);
      if (row)
        memcpy(row, mz_matrix_row(rows, r), rows->columns * sizeof *row);
    }
  }
  add_side(c, &c->source);
  add_side(c, &c->target);
}

static bool is_empty(checker *c, bool exactly) {
  bool empty = false;
  if (c->status == MZ_OK)
    c->status = mz_set_is_empty(&empty, &c->pairs, &c->work);
  if (c->status == MZ_OK && c->work > max_work)
    c->status = MZ_LIMIT;
  return c->status != MZ_OK || empty ||
         (exactly && c->oracle && c->oracle->is_empty(&c->pairs, c->oracle->data));
}

/* Adds the row sign * (target's time - source's time) + constant. */
static int64_t *add_difference(checker *c, int level, int sign, int constant, bool is_equation) {
  int64_t *row = new_row(c, is_equation);
  if (row)
    row[0] = constant;
  for (const side *s = &c->source; s; s = s == &c->source ? &c->target : NULL) {
    const mz_matrix *times = &s->statement->schedule.times;
    if (level < times->rows)
      accumulate(c, row, s, mz_matrix_row(times, level), times->columns, floors_column(s),
                 s == &c->source ? -sign : sign);
  }
  return row;
}

/* Whether some pair has the sign in this level's difference. If so, only such pairs stay. */
static bool has_sign(checker *c, int level, int sign) {
  const int64_t *row = add_difference(c, level, sign, -1, false);
  if (!row)
    return false;
  mz_matrix *inequalities = &c->pairs.parts->inequalities;
  bool is_constant = true;
  for (int column = 1; column < inequalities->columns; column++)
    is_constant &= row[column] == 0;
  if (!(is_constant && row[0] < 0) && !is_empty(c, true))
    return true;
  inequalities->rows--;
  return false;
}

static unsigned marks_at(const side *s, int level) {
  const mz_schedule *schedule = &s->statement->schedule;
  return level < schedule->times.rows ? schedule->levels[level].marks : 0;
}

static bool is_violated(checker *c) {
  int source_levels = c->source.statement->schedule.times.rows;
  int target_levels = c->target.statement->schedule.times.rows;
  for (int level = 0; level < source_levels || level < target_levels; level++) {
    unsigned marks = marks_at(&c->source, level) & marks_at(&c->target, level);
    if (has_sign(c, level, -1) ||
        ((marks & (MZ_MARK_INDEPENDENT | MZ_MARK_VECTOR)) && has_sign(c, level, 1)))
      return true;
    add_difference(c, level, 1, 0, true);
    if (is_empty(c, false))
      return false;
  }
  return c->source.statement >= c->target.statement && !is_empty(c, true);
}

/* Whether the remaining pairs may touch one element through these two accesses. */
static bool may_meet(checker *c, const mz_access *a, const mz_access *b) {
  if (!a->is_exact || !b->is_exact || a->subscripts.rows != b->subscripts.rows)
    return true;
  for (int r = 0; r < a->subscripts.rows; r++) {
    int64_t *row = new_row(c, true);
    accumulate(c, row, &c->source, mz_matrix_row(&a->subscripts, r), a->subscripts.columns, 0, 1);
    accumulate(c, row, &c->target, mz_matrix_row(&b->subscripts, r), b->subscripts.columns, 0, -1);
  }
  bool meets = !is_empty(c, true);
  if (c->status == MZ_OK)
    c->pairs.parts->equations.rows -= a->subscripts.rows;
  return meets;
}

static int find_array(checker *c) {
  const mz_body *source = &c->nest->bodies[c->dependence->source];
  const mz_body *target = &c->nest->bodies[c->dependence->target];
  int suspect = -1;
  for (const mz_access *a = source->accesses; a < source->accesses + source->access_count; a++)
    for (const mz_access *b = target->accesses; b < target->accesses + target->access_count; b++)
      if (a->array == b->array && (a->writes || b->writes) && may_meet(c, a, b)) {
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

static bool statements_violate(checker *c, const mz_plan *plan, int source, int target) {
  const mz_set *from = &plan->statements[source].domain, *to = &plan->statements[target].domain;
  bool whole_source = runs_whole_body(plan, c->nest, source);
  bool whole_target = runs_whole_body(plan, c->nest, target);
  c->source = (side){&plan->statements[source],
                     c->nest->bodies[c->dependence->source].domain.dimensions, 0, 0, NULL};
  c->target = (side){&plan->statements[target],
                     c->nest->bodies[c->dependence->target].domain.dimensions, 0, 0, NULL};
  for (int a = 0; a < (whole_source ? 1 : from->count); a++)
    for (int b = 0; b < (whole_target ? 1 : to->count); b++)
      for (int k = 0; k < c->dependence->pairs.count && c->status == MZ_OK; k++) {
        c->source.part = whole_source ? NULL : &from->parts[a];
        c->target.part = whole_target ? NULL : &to->parts[b];
        start_pairs(c, &c->dependence->pairs.parts[k]);
        if (is_violated(c))
          return true;
      }
  return false;
}

static bool dependence_is_violated(checker *c, const mz_plan *plan) {
  for (int source = 0; source < plan->count; source++)
    for (int target = 0; plan->bodies[source] == c->dependence->source && target < plan->count;
         target++)
      if (plan->bodies[target] == c->dependence->target &&
          statements_violate(c, plan, source, target))
        return true;
  return false;
}

mz_status mz_plan_check(mz_verdict *verdict, const mz_plan *plan, const mz_nest *nest,
                        const mz_oracle *oracle) {
  *verdict = (mz_verdict){MZ_ACCEPTED, 0, 0, -1};
  checker c = {.nest = nest, .oracle = oracle};
  for (int k = 0; k < nest->dependence_count && verdict->kind == MZ_ACCEPTED; k++) {
    c.dependence = &nest->dependences[k];
    if (dependence_is_violated(&c, plan))
      *verdict = (mz_verdict){MZ_REFUSED_DEPENDENCE, 0, 0, find_array(&c)};
  }
  mz_set_clear(&c.pairs);
  return c.status;
}
