/* mz_scan: checks the problem, turns statements into pieces, and starts the recursion. */
#include "scan/generation/generate.h"
#include "scan/sets/context.h"
#include "scan/sets/project.h"

enum { BASE_CALLS = 256, CALLS_PER_PIECE = 4 };

typedef struct {
  mz_tree *tree;
  const mz_statement *statements;
  int count;
  const mz_set *context;
  int max_calls;
} request;

static bool is_valid_schedule(const mz_schedule *schedule, const mz_set *domain) {
  const mz_matrix *times = &schedule->times;
  const mz_matrix *floors = &schedule->floors;
  int first_local = 1 + domain->parameters + domain->dimensions;
  if (times->rows > MZ_MAX_LEVELS || floors->rows > MZ_MAX_FLOORS ||
      !mzs_has_shape(floors, first_local + floors->rows) ||
      !mzs_has_shape(times, first_local + floors->rows))
    return false;
  bool valid = true;
  for (int k = 0; k < times->rows; k++)
    valid &= schedule->levels[k].tile >= 0;
  for (int k = 0; k < floors->rows; k++) {
    valid &= schedule->divisors[k] >= 1;
    for (int j = k; j < floors->rows; j++)
      valid &= mz_matrix_row(floors, k)[first_local + j] == 0;
  }
  return valid;
}

static void lay_out_levels(scanner *s, const request *r) {
  int parameters = r->statements[0].domain.parameters;
  int dimensions = 0;
  int times = 0;
  for (int i = 0; i < r->count; i++) {
    const mz_set *domain = &r->statements[i].domain;
    const mz_schedule *schedule = &r->statements[i].schedule;
    mzs_validate_set(s, domain);
    if (domain->parameters != parameters || !is_valid_schedule(schedule, domain))
      mzs_fail(s, MZ_BAD_INPUT);
    if (domain->dimensions > dimensions)
      dimensions = domain->dimensions;
    if (schedule->times.rows > times)
      times = schedule->times.rows;
    for (int k = 0; k < schedule->times.rows; k++)
      s->has_tiles |= schedule->levels[k].tile > 1;
  }
  mzs_variables_init(s, parameters, times + 1 + dimensions);
  s->statement_level = level_at(times);
  r->tree->variables = 2 * (times + dimensions);
}

/* A set's parts, without locals, on the levels of a statement's own dimensions. */
static disjunction import_set(scanner *s, const mz_set *set) {
  disjunction parts = {0};
  for (int i = 0; i < set->count; i++) {
    const mz_polyhedron *part = &set->parts[i];
    variable **columns =
        mzs_columns(s, position_at(s->statement_level) + 1, set->dimensions, part->locals);
    int count = s->parameters + set->dimensions + part->locals;
    mzs_eliminate_locals(s, &parts, mzs_import(s, part, columns, count));
  }
  return parts;
}

/* Of a union, assumes the constraints that hold in all its parts. */
static void assume_context(scanner *s, const mz_set *context) {
  mzs_validate_set(s, context);
  if (context->parameters != s->parameters || context->dimensions != 0)
    mzs_fail(s, MZ_BAD_INPUT);
  disjunction parts = import_set(s, context);
  conjunction shared = {.empty = parts.count == 0};
  for (int i = 0; i < parts.count; i++)
    for (int j = 0; j < parts.items[i].count; j++)
      MZS_APPEND(s, &shared, parts.items[i].items[j]);
  for (int i = 0; i < parts.count && parts.count > 1; i++) {
    scope outer = mzs_enter(s);
    mzs_assume_all(s, parts.items[i]);
    int kept = 0;
    for (int j = 0; j < shared.count; j++)
      if (mzs_implies(s, shared.items[j]))
        shared.items[kept++] = shared.items[j];
    shared.count = kept;
    mzs_leave(s, outer);
  }
  mzs_assume_all(s, mzs_minimize(s, shared));
}

/* The constraints that tie the levels to a statement's dimensions, with its floors as locals. */
static conjunction import_schedule(scanner *s, int number) {
  const mz_schedule *schedule = &s->statements[number].schedule;
  int dimensions = s->statements[number].domain.dimensions;
  variable **columns =
      mzs_columns(s, position_at(s->statement_level) + 1, dimensions, schedule->floors.rows);
  int count = s->parameters + dimensions + schedule->floors.rows;
  int times = position_at(s->statement_level);
  int total = times + 1 + 2 * schedule->floors.rows;
  conjunction constraints = {MZS_NEW(s, constraint, total), 0, total, false};
  for (int k = 0; k <= times; k++) {
    affine time = k < schedule->times.rows
                      ? mzs_affine_from_row(s, mz_matrix_row(&schedule->times, k), columns, count)
                      : mzs_constant(s, k == times ? number : 0);
    mzs_add(s, &constraints,
            is_zero(mzs_combine(s, 1, mzs_affine_of(s, s->level[level_at(k)]), -1, time)));
  }
  for (int k = 0; k < schedule->floors.rows; k++) {
    affine numerator = mzs_affine_from_row(s, mz_matrix_row(&schedule->floors, k), columns, count);
    affine local = mzs_affine_of(s, columns[s->parameters + dimensions + k]);
    affine remainder = mzs_combine(s, 1, numerator, -schedule->divisors[k], local);
    mzs_add(s, &constraints, non_negative(remainder));
    mzs_add(s, &constraints,
            non_negative(plus(mzs_negate(s, remainder), schedule->divisors[k] - 1)));
  }
  return constraints;
}

static void add_pieces(scanner *s, group *pieces, int number) {
  const mz_set *domain = &s->statements[number].domain;
  quotient *arguments = MZS_NEW(s, quotient, domain->dimensions);
  for (int i = 0; i < domain->dimensions; i++)
    arguments[i] = whole(mzs_affine_of(s, s->level[s->statement_level + level_at(i)]));
  disjunction parts = mzs_make_disjoint(s, import_set(s, domain));
  disjunction schedules = {0};
  mzs_eliminate_locals(s, &schedules, import_schedule(s, number));
  schedules = mzs_make_disjoint(s, schedules);
  for (int i = 0; i < parts.count; i++)
    for (int j = 0; j < schedules.count; j++) {
      conjunction constraints = mzs_copy(s, schedules.items[j]);
      mzs_add_all(s, &constraints, parts.items[i]);
      piece p = {.statement = number,
                 .inner = mzs_project(s, constraints, 1, true),
                 .arguments = arguments};
      if (p.inner.empty)
        continue;
      mzs_enter_level(s, &p, 0);
      MZS_APPEND(s, pieces, p);
    }
}

static void scan(scanner *s, void *data) {
  const request *r = data;
  mzs_sets_init(s);
  s->tree = r->tree;
  s->statements = r->statements;
  lay_out_levels(s, r);
  if (r->context)
    assume_context(s, r->context);
  group pieces = {0};
  for (int i = 0; i < r->count && !mzs_is_impossible(s); i++)
    add_pieces(s, &pieces, i);
  int max_calls = r->max_calls ? r->max_calls : BASE_CALLS + CALLS_PER_PIECE * pieces.count;
  s->spare_calls = max_calls > pieces.count ? max_calls - pieces.count : 0;
  r->tree->root = mzs_emit_guards(s, mzs_scan_level(s, pieces, level_at(0)));
  assert(s->nesting == 0);
}

mz_status mz_scan(mz_tree *tree, const mz_statement *statements, int count, const mz_set *context,
                  const mz_scan_options *options) {
  *tree = (mz_tree){0};
  mz_scan_options chosen = options ? *options : (mz_scan_options){0};
  if (count < 0 || chosen.max_calls < 0)
    return MZ_BAD_INPUT;
  if (count == 0)
    return MZ_OK;
  request r = {tree, statements, count, context, chosen.max_calls};
  return mzs_scanner_run(scan, &r, chosen.max_work, NULL);
}

void mz_tree_clear(mz_tree *tree) {
  mzs_arena_free(tree->arena);
  *tree = (mz_tree){0};
}
