/* The loop for pieces that have to share one at a level. */
#include "scan/generation/expr.h"
#include "scan/generation/generate.h"
#include "scan/sets/context.h"

/* How often a level is generated again with what its body turned out to test. */
enum { MAX_RETRIES = 3 };

/* Levels with one value ------------------------------------------------------------------------ */

static const constraint *shared_equation(const scanner *s, group pieces, int level) {
  const constraint *equation = mzs_equation_at(s, pieces.items[0].current, level);
  for (int i = 1; i < pieces.count && equation; i++)
    if (!mzs_contains(pieces.items[i].current, equation))
      return NULL;
  return equation;
}

static bool is_used_inside(const scanner *s, group pieces, int level) {
  for (int i = 0; i < pieces.count; i++)
    for (int j = 0; j < pieces.items[i].inner.count; j++)
      if (coefficient_of(pieces.items[i].inner.items[j].value, s->level[level]) != 0)
        return true;
  return false;
}

static blocks bind_level(scanner *s, group pieces, int level, affine value) {
  mz_node *binding = mzs_node_new(s, MZ_NODE_LET);
  binding->lower = mzs_expr_affine(s, value);
  scope outer = mzs_enter(s);
  mzs_assume(s, is_zero(mzs_combine(s, 1, mzs_affine_of(s, s->level[level]), -1, value)));
  blocks body = mzs_scan_inside(s, pieces, level);
  mzs_leave(s, outer);
  return mzs_wrap(s, binding, body, level);
}

/* A division that inner loops would repeat is bound to the level's variable; any other value is
 * substituted. */
static blocks fix_level(scanner *s, group pieces, int level, quotient value) {
  bool bind = value.denominator == 1 && has_floor(value.numerator) &&
              mzs_has_inner_loop(s, pieces, level) && is_used_inside(s, pieces, level);
  pieces = mzs_group_copy(s, pieces);
  for (int i = 0; i < pieces.count; i++) {
    piece *p = &pieces.items[i];
    p->current = mzs_substitute_all(s, p->current, s->level[level], value);
    if (!bind)
      mzs_substitute_inside(s, p, s->level[level], value);
  }
  if (value.denominator > 1) {
    constraint divisible = is_multiple(value.numerator, value.denominator);
    pieces = mzs_restrict(s, pieces, only(&divisible));
  }
  return bind ? bind_level(s, pieces, level, value.numerator) : mzs_scan_inside(s, pieces, level);
}

/* Bounds --------------------------------------------------------------------------------------- */

/* The first point of the hull's lattice that is at least `limit`. */
static const mz_expr *first_point(scanner *s, const hull *h, quotient limit) {
  lattice points = h->lattice;
  int64_t step = mzs_multiply(s, limit.denominator, points.step);
  if (points.step == 1)
    return mzs_expr_divide(s, MZ_EXPR_CEIL, limit.numerator, limit.denominator);
  affine gap = mzs_combine(s, limit.denominator, points.offset, -1, limit.numerator);
  int64_t residue = 0;
  if (mzs_known_residue(&residue, s, gap, step))
    return mzs_expr_divide(s, MZ_EXPR_EXACT, plus(limit.numerator, residue), limit.denominator);
  if (limit.denominator == 1)
    return mzs_expr_add_scaled(s, limit.numerator, 1,
                               mzs_expr_divide(s, MZ_EXPR_MOD, mzs_residue(s, 1, gap, step), step));
  return mzs_expr_add_scaled(s, points.offset, points.step,
                             mzs_expr_divide(s, MZ_EXPR_CEIL, mzs_negate(s, gap), step));
}

static const mz_expr *tightest_bound(scanner *s, const hull *h, conjunction bounds, int side) {
  const mz_expr **limits = MZS_NEW(s, const mz_expr *, bounds.count);
  int count = 0;
  for (int i = 0; i < bounds.count; i++) {
    if (side_of(s, &bounds.items[i], h->level) != side)
      continue;
    quotient limit = mzs_solve(s, bounds.items[i].value, s->level[h->level]);
    limits[count++] = side == LOWER
                          ? first_point(s, h, limit)
                          : mzs_expr_divide(s, MZ_EXPR_FLOOR, limit.numerator, limit.denominator);
  }
  return mzs_expr_fold(s, side == LOWER ? MZ_EXPR_MAX : MZ_EXPR_MIN, limits, count);
}

static const mz_expr *loop_bound(scanner *s, const hull *h, int side) {
  disjunction alternatives = h->alternatives[side];
  const mz_expr **limits = MZS_NEW(s, const mz_expr *, alternatives.count);
  for (int i = 0; i < alternatives.count; i++)
    limits[i] = tightest_bound(s, h, alternatives.items[i], side);
  const mz_expr *loosest =
      mzs_expr_fold(s, side == LOWER ? MZ_EXPR_MIN : MZ_EXPR_MAX, limits, alternatives.count);
  return mzs_expr_binary(s, side == LOWER ? MZ_EXPR_MAX : MZ_EXPR_MIN,
                         tightest_bound(s, h, h->common, side), loosest);
}

static int64_t constant_trips(scanner *s, const hull *h) {
  if (h->common.count != 2 || h->alternatives[LOWER].count + h->alternatives[UPPER].count > 0)
    return 0;
  int lower = side_of(s, &h->common.items[0], h->level) == LOWER ? 0 : 1;
  affine span =
      mzs_reduce(s, mzs_combine(s, 1, h->common.items[0].value, 1, h->common.items[1].value));
  if (!is_constant(span) || span.constant < 0 || span.constant >= INT64_MAX)
    return 0;
  quotient limit = mzs_solve(s, h->common.items[lower].value, s->level[h->level]);
  int64_t step = mzs_multiply(s, limit.denominator, h->lattice.step);
  int64_t gap = 0;
  if ((span.constant + 1) % step != 0 &&
      !mzs_known_residue(
          &gap, s, mzs_combine(s, limit.denominator, h->lattice.offset, -1, limit.numerator), step))
    return 0;
  return (int64_t)floor_div(span.constant - gap, step) + 1;
}

static mz_node *new_loop(scanner *s, group pieces, const hull *h) {
  mz_node *loop = mzs_node_new(s, MZ_NODE_FOR);
  loop->lower = loop_bound(s, h, LOWER);
  loop->upper = loop_bound(s, h, UPPER);
  assert((h->lattice.step == 1 || (h->lattice.step > 1 && loop->lower)) &&
         "a stride needs a first point");
  loop->stride = h->lattice.step;
  loop->trips = constant_trips(s, h);
  loop->marks = ~0U;
  for (int i = 0; i < pieces.count; i++)
    loop->marks &= mzs_schedule_level(s, &pieces.items[i], h->level).marks;
  return loop;
}

/* Second attempts ------------------------------------------------------------------------------ */

static bool is_compact(const scanner *s, group pieces, int level) {
  for (int i = 0; i < pieces.count; i++)
    if (mzs_schedule_level(s, &pieces.items[i], level).marks & MZ_MARK_COMPACT)
      return true;
  return false;
}

static int most_retries(group pieces) {
  int most = 0;
  for (int i = 0; i < pieces.count; i++)
    if (pieces.items[i].retries > most)
      most = pieces.items[i].retries;
  return most;
}

/* Projection is rational, so the whole body can turn out to be guarded by a test on the loop's
 * variable. This generates the level again with that test as a bound or a stride. */
static bool retry_with_guards(blocks *out, scanner *s, group pieces, blocks body, int level) {
  conjunction shared = mzs_shared_guards(s, body, level, level);
  conjunction plain = {0};
  for (int i = 0; i < shared.count; i++) {
    constraint c = shared.items[i];
    c.origin = 0;
    if (!is_opaque(&c) && !mzs_contains(pieces.items[0].current, &c))
      MZS_APPEND(s, &plain, c);
  }
  if (plain.count == 0)
    return false;
  pieces = mzs_restrict(s, pieces, plain);
  for (int i = 0; i < pieces.count; i++)
    pieces.items[i].retries++;
  *out = mzs_scan_entered(s, pieces, level);
  return true;
}

/* Inner loops with one iteration vanish, and leave their bounds behind as guards. If this loop has
 * become innermost that way, it is generated again, separated on one such guard. */
static bool retry_separated(blocks *out, scanner *s, group pieces, const hull *h, blocks body) {
  for (const block *b = body.first; b; b = b->next)
    if (b->node->kind != MZ_NODE_CALL)
      return false;
  conjunction hoisted = mzs_shared_guards(s, body, 0, h->level - 1);
  for (const block *b = body.first; b; b = b->next)
    for (int i = 0; i < b->guards.count; i++)
      if (!mzs_contains(hoisted, &b->guards.items[i]))
        return mzs_separate_on(out, s, pieces, h, b->guards.items[i]);
  return false;
}

static blocks finish_loop(scanner *s, group pieces, const hull *h, blocks body, int spare_before) {
  blocks code = {0};
  if (!body.first)
    return code;
  int spare_after = s->spare_calls;
  s->spare_calls = spare_before;
  if (!mzs_budget_is_low(s) && most_retries(pieces) < MAX_RETRIES &&
      (retry_with_guards(&code, s, pieces, body, h->level) ||
       (!is_compact(s, pieces, h->level) && retry_separated(&code, s, pieces, h, body))))
    return code;
  s->spare_calls = spare_after;
  return mzs_wrap(s, new_loop(s, pieces, h), body, h->level);
}

/* The loop ------------------------------------------------------------------------------------- */

static blocks scan_hull(scanner *s, group pieces, int level) {
  hull h = mzs_hull(s, pieces, level);
  blocks code = {0};
  affine value;
  scope outer = mzs_enter(s);
  mzs_assume_hull(s, &h);
  bool empty = mzs_is_impossible(s);
  bool single = !empty && mzs_single_iteration(&value, s, &h);
  mzs_leave(s, outer);
  if (empty)
    return code;
  if (single)
    return fix_level(s, pieces, level, whole(value));
  if (!is_compact(s, pieces, level) && most_retries(pieces) < MAX_RETRIES &&
      mzs_separate(&code, s, pieces, &h))
    return code;
  int spare = s->spare_calls;
  mzs_assume_hull(s, &h);
  blocks body = mzs_scan_inside(s, mzs_strip(s, pieces, h.common), level);
  mzs_leave(s, outer);
  return finish_loop(s, pieces, &h, body, spare);
}

/* Weakens a guard until a parallel one of `constraints` implies it, if there is one. */
static bool weaken_to(constraint *guard, conjunction constraints) {
  wide minimum = 0;
  if (guard->kind != INEQUALITY)
    return mzs_contains(constraints, guard);
  if (!mzs_stated_minimum(&minimum, constraints, guard->value.form))
    return false;
  if (guard->value.constant < -minimum)
    guard->value.constant = -minimum;
  return true;
}

static conjunction common_guards(scanner *s, group pieces, int level) {
  conjunction guards = mzs_levels_of(pieces.items[0].current, 0, level - 1);
  conjunction common = {0};
  for (int i = 0; i < guards.count; i++) {
    constraint guard = guards.items[i];
    int j = 1;
    while (j < pieces.count && weaken_to(&guard, pieces.items[j].current))
      j++;
    if (j == pieces.count && (j == 1 || !mzs_implies(s, guard)))
      MZS_APPEND(s, &common, guard);
  }
  return common;
}

blocks mzs_scan_component(scanner *s, group pieces, int level) {
  const constraint *equation = shared_equation(s, pieces, level);
  if (equation)
    return fix_level(s, pieces, level, mzs_solve(s, equation->value, s->level[level]));
  conjunction guards = common_guards(s, pieces, level);
  if (guards.count == 0)
    return scan_hull(s, pieces, level);
  scope outer = mzs_enter(s);
  mzs_assume_all(s, guards);
  blocks code = scan_hull(s, mzs_strip(s, pieces, guards), level);
  mzs_leave(s, outer);
  return mzs_guard(s, code, guards);
}
