/* One level of the recursion: puts the pieces in sequence, and ends in calls. */
#include "scan/generation/expr.h"
#include "scan/generation/generate.h"
#include "scan/sets/context.h"

/* A group may spend this many times its share of the spare calls, since most groups spend none. */
enum { SHARE_FACTOR = 3 };

typedef blocks group_scanner(scanner *s, group pieces, int level);

static blocks scan_in_sequence(scanner *s, group_list groups, group_scanner *scan, int level) {
  if (++s->nesting > MAX_NESTING)
    mzs_fail(s, MZ_LIMIT);
  int64_t waiting = 0;
  for (int i = 0; i < groups.count; i++)
    waiting += groups.items[i].count;
  blocks code = {0};
  for (int i = 0; i < groups.count; i++) {
    int64_t share = (int64_t)s->spare_calls * SHARE_FACTOR * groups.items[i].count / waiting;
    int reserved = share < s->spare_calls ? s->spare_calls - (int)share : 0;
    s->spare_calls -= reserved;
    code = mzs_concatenate(code, scan(s, groups.items[i], level));
    s->spare_calls += reserved;
    waiting -= groups.items[i].count;
  }
  s->nesting--;
  return code;
}

static blocks scan_call(scanner *s, piece p, int level) {
  mzs_enter_level(s, &p, level);
  assert(p.inner.count == 0 && "every constraint that is left is tested");
  conjunction guards = mzs_minimize(s, p.current);
  if (guards.empty) {
    s->spare_calls++;
    return (blocks){0};
  }
  mz_node *call = mzs_node_new(s, MZ_NODE_CALL);
  call->statement = p.statement;
  call->argument_count = s->statements[p.statement].domain.dimensions;
  const mz_expr **arguments =
      mzs_tree_allocate(s, (size_t)call->argument_count * sizeof *arguments);
  for (int i = 0; i < call->argument_count; i++)
    arguments[i] =
        mzs_expr_divide(s, MZ_EXPR_EXACT, p.arguments[i].numerator, p.arguments[i].denominator);
  call->arguments = arguments;
  return mzs_block(s, guards, call);
}

/* Whether all that the pieces say about the level is that it has the same value, up to a constant.
 * Constant levels of the schedule and most of the statements' own dimensions are like that. */
static bool differ_by_constants(const scanner *s, group pieces, int level) {
  for (int i = 0; i < pieces.count; i++) {
    conjunction inner = pieces.items[i].inner;
    if (inner.count == 0 || inner.empty || inner.items[0].kind != EQUATION ||
        level_of(&inner.items[0]) != level ||
        inner.items[0].value.form != pieces.items[0].inner.items[0].value.form ||
        (inner.count > 1 && level_of(&inner.items[1]) == level))
      return false;
  }
  affine equation = pieces.items[0].inner.items[0].value;
  return coefficient_of(equation, s->level[level]) == 1 && !has_floor(equation);
}

/* Substitutes the value of such a level in the pieces, and keeps their order at it in their phases.
 * Returns whether the constants are all equal. */
static bool pass_fixed_level(scanner *s, group pieces, int level) {
  affine first = pieces.items[0].inner.items[0].value;
  affine value = mzs_solve(s, (affine){first.form, 0}, s->level[level]).numerator;
  bool equal = true;
  for (int i = 0; i < pieces.count; i++) {
    piece *p = &pieces.items[i];
    wide constant = p->inner.items[0].value.constant;
    p->inner = (conjunction){p->inner.items + 1, p->inner.count - 1, 0, false};
    p->phase = first.constant - constant;
    equal &= p->phase == 0;
    mzs_drop_derived(s, p, level);
    mzs_substitute_inside(s, p, s->level[level], whole(plus(value, -constant)));
  }
  return equal;
}

blocks mzs_scan_level(scanner *s, group pieces, int level) {
  blocks code = {0};
  if (pieces.count == 0)
    return code;
  pieces = mzs_group_copy(s, pieces);
  for (; differ_by_constants(s, pieces, level); level = next_level(level))
    if (!pass_fixed_level(s, pieces, level))
      return mzs_scan_inside(s, pieces, level);
  if (level > mzs_last_level(s, &pieces.items[0])) {
    for (int i = 0; i < pieces.count; i++)
      code = mzs_concatenate(code, scan_call(s, pieces.items[i], level));
    return code;
  }
  if (mzs_separate_tiles(&code, s, pieces, level, false))
    return code;
  for (int i = 0; i < pieces.count; i++)
    mzs_enter_level(s, &pieces.items[i], level);
  return mzs_scan_entered(s, pieces, level);
}

blocks mzs_scan_entered(scanner *s, group pieces, int level) {
  group possible = mzs_prune(s, pieces);
  s->spare_calls += pieces.count - possible.count;
  return mzs_scan_pruned(s, possible, level);
}

blocks mzs_scan_pruned(scanner *s, group pieces, int level) {
  if (pieces.count == 0)
    return (blocks){0};
  return scan_in_sequence(s, mzs_order(s, pieces, level), mzs_scan_component, level);
}

/* Ties go by address, which makes the sort stable. */
static int compare_phases(const void *left, const void *right) {
  const piece *a = *(const piece *const *)left;
  const piece *b = *(const piece *const *)right;
  if (a->phase != b->phase)
    return a->phase < b->phase ? -1 : 1;
  return (a > b) - (a < b);
}

static group_list group_by_phase(scanner *s, group pieces) {
  const piece **sorted = MZS_NEW(s, const piece *, pieces.count);
  for (int i = 0; i < pieces.count; i++)
    sorted[i] = &pieces.items[i];
  qsort(sorted, (size_t)pieces.count, sizeof *sorted, compare_phases);
  piece *copies = MZS_NEW(s, piece, pieces.count);
  group_list groups = {0};
  for (int i = 0; i < pieces.count; i++) {
    if (i == 0 || sorted[i]->phase != sorted[i - 1]->phase)
      MZS_APPEND(s, &groups, ((group){&copies[i], 0, 0}));
    groups.items[groups.count - 1].count++;
    copies[i] = *sorted[i];
    copies[i].phase = 0;
  }
  return groups;
}

blocks mzs_scan_inside(scanner *s, group pieces, int level) {
  for (int i = 0; i < pieces.count; i++)
    if (pieces.items[i].phase != 0)
      return scan_in_sequence(s, group_by_phase(s, pieces), mzs_scan_level, next_level(level));
  return mzs_scan_level(s, pieces, next_level(level));
}
