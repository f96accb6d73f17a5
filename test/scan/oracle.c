#include "oracle.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_KEY = 32, LOCAL_RADIUS = 12, MAX_ITERATIONS = 10000000 };

typedef __int128 wide;

/* The value of the first `count` variables' terms of a row, with its constant. */
static wide value_of(const int64_t *row, const int64_t *point, int count) {
  wide sum = row[0];
  for (int j = 0; j < count; j++)
    sum += (wide)row[1 + j] * point[j];
  return sum;
}

typedef struct {
  wide low, high;
} interval;

/* Narrows x to where a * x + b >= 0. */
static void narrow(interval *x, wide a, wide b) {
  wide divisor = a < 0 ? -a : a;
  wide limit = a == 0 ? 0 : b / divisor - (b % divisor < 0);
  if (a > 0 && -limit > x->low)
    x->low = -limit;
  if (a < 0 && limit < x->high)
    x->high = limit;
  if (a == 0 && b < 0)
    x->high = x->low - 1;
}

/* Narrows variable number `known` by the rows that use no later one. */
static void narrow_by(interval *x, const mz_matrix *rows, const int64_t *point, int known,
                      bool equations) {
  for (int i = 0; i < rows->rows && x->low <= x->high; i++) {
    const int64_t *row = mz_matrix_row(rows, i);
    bool decided = true;
    for (int j = known + 2; j < rows->columns; j++)
      decided &= row[j] == 0;
    if (!decided)
      continue;
    wide a = known + 1 < rows->columns ? row[known + 1] : 0;
    narrow(x, a, value_of(row, point, known));
    if (equations)
      narrow(x, -a, -value_of(row, point, known));
  }
}

static bool has_locals(const mz_polyhedron *part, int64_t *point, int known, int left,
                       int64_t radius) {
  interval x = {-((wide)1 << 100), (wide)1 << 100};
  narrow_by(&x, &part->inequalities, point, known, false);
  narrow_by(&x, &part->equations, point, known, true);
  if (left <= 1)
    return x.low <= x.high;
  wide centre = x.low > 0 ? x.low : x.high < 0 ? x.high : 0;
  narrow(&x, 1, radius - centre);
  narrow(&x, -1, radius + centre);
  for (wide value = x.low; value <= x.high; value++) {
    point[known] = (int64_t)value;
    if (has_locals(part, point, known + 1, left - 1, radius))
      return true;
  }
  return false;
}

bool set_contains(const mz_set *set, const int64_t *point, int64_t radius) {
  int64_t extended[MAX_NAMES];
  int known = set->parameters + set->dimensions;
  memcpy(extended, point, (size_t)known * sizeof *point);
  for (int i = 0; i < set->count; i++)
    if (has_locals(&set->parts[i], extended, known, set->parts[i].locals, radius))
      return true;
  return false;
}

/* The time, the statement and the point, so that instances run in the order of their keys. */
typedef struct {
  int64_t key[MAX_KEY];
} instance;

typedef struct {
  instance *items;
  size_t count, capacity, visited;
  int levels;
  bool differs;
} expectation;

static int compare_instances(const void *left, const void *right) {
  const int64_t *a = ((const instance *)left)->key;
  const int64_t *b = ((const instance *)right)->key;
  for (int j = 0; j < MAX_KEY; j++)
    if (a[j] != b[j])
      return a[j] < b[j] ? -1 : 1;
  return 0;
}

static void expect_instance(expectation *e, const problem *p, int statement, int64_t *point) {
  const mz_schedule *schedule = &p->statements[statement].schedule;
  int dimensions = p->statements[statement].domain.dimensions;
  int known = p->parameters.count + dimensions;
  if (e->count == e->capacity) {
    e->capacity = 2 * e->capacity + 64;
    instance *grown = realloc(e->items, e->capacity * sizeof *grown);
    if (!grown || e->levels + 1 + dimensions > MAX_KEY)
      abort();
    e->items = grown;
  }
  int64_t *key = memset(&e->items[e->count++], 0, sizeof(instance));
  for (int k = 0; k < schedule->floors.rows; k++, known++)
    point[known] =
        floor_quotient((int64_t)value_of(mz_matrix_row(&schedule->floors, k), point, known),
                       schedule->divisors[k]);
  for (int k = 0; k < schedule->times.rows; k++)
    key[k] = (int64_t)value_of(mz_matrix_row(&schedule->times, k), point, known);
  key[e->levels] = statement;
  memcpy(key + e->levels + 1, point + p->parameters.count, (size_t)dimensions * sizeof *key);
}

static void enumerate(expectation *e, const problem *p, int statement, int64_t *point, int known,
                      interval box) {
  const mz_set *domain = &p->statements[statement].domain;
  if (known == domain->parameters + domain->dimensions) {
    if (set_contains(domain, point, LOCAL_RADIUS))
      expect_instance(e, p, statement, point);
    return;
  }
  for (wide value = box.low; value <= box.high; value++) {
    point[known] = (int64_t)value;
    enumerate(e, p, statement, point, known + 1, box);
  }
}

static void compare_visit(void *data, int statement, const int64_t *point, int dimensions) {
  expectation *e = data;
  const int64_t *key = e->visited < e->count ? e->items[e->visited++].key + e->levels : NULL;
  e->differs |= !key || key[0] != statement ||
                memcmp(key + 1, point, (size_t)dimensions * sizeof *point) != 0;
}

run_result tree_check(const mz_tree *tree, const problem *p, const int64_t *parameters, int64_t low,
                      int64_t high) {
  expectation e = {0};
  int64_t point[MAX_NAMES + MZ_MAX_FLOORS];
  for (int i = 0; i < p->parameters.count; i++)
    point[i] = parameters[i];
  for (int i = 0; i < p->count; i++)
    if (p->statements[i].schedule.times.rows > e.levels)
      e.levels = p->statements[i].schedule.times.rows;
  for (int i = 0; i < p->count; i++)
    enumerate(&e, p, i, point, p->parameters.count, (interval){low, high});
  if (e.count > 0)
    qsort(e.items, e.count, sizeof *e.items, compare_instances);
  run_result result = tree_run(tree, parameters, compare_visit, &e, MAX_ITERATIONS);
  if (!result.fault && (e.differs || e.visited != e.count))
    result.fault = "the visits differ from the enumeration";
  free(e.items);
  return result;
}
