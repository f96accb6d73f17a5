/* Separation of one loop into several. A range is always cut at a single bound, so its two halves
 * are in order whatever the outer values, and need no sorting. */
#include "scan/generation/generate.h"
#include "scan/sets/context.h"

enum {
  MANY_SLICES = 64,
  /* With this many slices, the tests in an outer loop can cost more than its inner loops. */
  MANY_GUARDED_SLICES = 6,
  /* A loop is split rather than run idle for more iterations than this. */
  MAX_GAP = 64,
  /* Outer loops are separated only while this many spare calls remain for each of their pieces. */
  RESERVE_PER_PIECE = 8,
  /* Each copy in an unrolled loop may be peeled before the loop and after it too. */
  CALLS_PER_RESIDUE = 3,
};

static bool split_range(blocks *out, scanner *s, group pieces, constraint bound, int level) {
  bound.origin = 0;
  constraint beyond = mzs_complement(s, bound);
  group inside = mzs_prune(s, mzs_restrict(s, pieces, only(&bound)));
  group outside = mzs_prune(s, mzs_restrict(s, pieces, only(&beyond)));
  if (inside.count == 0 || outside.count == 0 ||
      !mzs_afford(s, inside.count + outside.count - pieces.count))
    return false;
  /* The half that holds more pieces has the first claim on the budget. */
  blocks outside_code = {0};
  if (outside.count > inside.count)
    outside_code = mzs_scan_pruned(s, outside, level);
  blocks inside_code = mzs_scan_pruned(s, inside, level);
  if (outside.count <= inside.count)
    outside_code = mzs_scan_pruned(s, outside, level);
  *out = join_sides(s, &bound, level, inside_code, outside_code);
  return true;
}

/* Makes one loop for where a condition on outer levels holds, and one without the pieces that need
 * it. */
static bool unswitch(blocks *out, scanner *s, group pieces, conjunction condition, int level) {
  group others = {0};
  for (int i = 0; i < pieces.count; i++)
    if (mzs_unstated(s, condition, pieces.items[i].current).count > 0)
      MZS_APPEND(s, &others, pieces.items[i]);
  if (!mzs_afford(s, others.count))
    return false;
  for (int i = 0; i < others.count; i++)
    others.items[i].retries += others.count == pieces.count;
  scope outer = mzs_enter(s);
  mzs_assume_all(s, condition);
  blocks then = mzs_scan_entered(s, mzs_strip(s, pieces, condition), level);
  mzs_leave(s, outer);
  mzs_assume_failure(s, condition);
  blocks otherwise = mzs_scan_entered(s, others, level);
  mzs_leave(s, outer);
  *out = mzs_branch(s, condition, then, otherwise);
  return true;
}

static bool unroll(blocks *out, scanner *s, group pieces, const hull *h, const constraint *test,
                   int max_copies) {
  group unrolled;
  if (!mzs_unroll_residues(&unrolled, s, pieces, h, test, max_copies))
    return false;
  s->spare_calls -= unrolled.count - pieces.count;
  *out = mzs_scan_entered(s, unrolled, h->level);
  return true;
}

/* The range is split at the bound of least cost. With few slices, that is the one that the fewest
 * satisfy, which soon isolates the range that all share; ties go to the bound with fewer terms.
 * With many, it is the one that half of them satisfy, which keeps the recursion shallow. */
static int split_cost(const hull *h, const candidate *c) {
  if (h->slices.count > MANY_SLICES)
    return abs(2 * c->holders - h->slices.count);
  return c->holders * MZ_MAX_LEVELS + c->bound.value.form->count;
}

static bool split_at_required_bound(blocks *out, scanner *s, group pieces, const hull *h) {
  const candidate *best = NULL;
  for (int i = 0; i < h->candidates.count; i++) {
    const candidate *c = &h->candidates.items[i];
    if (c->bound.origin == 0 && c->holders < h->slices.count &&
        (!best || split_cost(h, c) < split_cost(h, best)))
      best = c;
  }
  return best && split_range(out, s, pieces, best->bound, h->level);
}

static bool unswitch_required_guards(blocks *out, scanner *s, group pieces, const hull *h) {
  for (int a = 0; a < h->slices.count; a++) {
    conjunction guards = mzs_levels_of(h->slices.items[a], 0, h->level - 1);
    conjunction required = {0};
    for (int i = 0; i < guards.count; i++)
      if (guards.items[i].origin == 0)
        MZS_APPEND(s, &required, guards.items[i]);
    if (required.count > 0)
      return unswitch(out, s, pieces, required, h->level);
  }
  return false;
}

/* Whether slice b can start long after slice a has ended at its upper bound `end`. */
static bool may_leave_gap(scanner *s, const hull *h, int a, const constraint *end, int b) {
  variable *v = s->level[h->level];
  conjunction last = mzs_copy(s, h->slices.items[a]);
  mzs_add(s, &last,
          non_negative(plus(mzs_negate(s, end->value), -coefficient_of(end->value, v) - 1)));
  conjunction bounds = mzs_bounds_of(s, h->slices.items[b], h->level);
  for (int i = 0; i < bounds.count && !last.empty; i++) {
    int64_t step = coefficient_of(bounds.items[i].value, v);
    conjunction first = mzs_copy(s, h->slices.items[b]);
    mzs_add(s, &first, non_negative(plus(mzs_negate(s, bounds.items[i].value), step - 1)));
    if (step > 0 && !first.empty && mzs_may_exceed(s, first, last, h->level, MAX_GAP))
      return true;
  }
  return false;
}

static bool split_at_gap(blocks *out, scanner *s, group pieces, const hull *h) {
  if (h->covered || h->slices.count > MANY_SLICES)
    return false;
  for (int i = 0; i < h->candidates.count; i++) {
    const candidate *end = &h->candidates.items[i];
    if (side_of(s, &end->bound, h->level) != UPPER)
      continue;
    int a = 0;
    while (a + 1 < h->slices.count && !mzs_states(h->slices.items[a], &end->bound))
      a++;
    for (int b = 0; b < h->slices.count; b++)
      if (!end->holds[b] && may_leave_gap(s, h, a, &end->bound, b))
        return split_range(out, s, pieces, end->bound, h->level);
  }
  return false;
}

/* Whether the pieces share all their inner loops. Their tests would then reach the innermost loop,
 * which would be copied for them, so separating here costs no more code. */
static bool stay_together(const scanner *s, group pieces, int level) {
  const piece *first = &pieces.items[0];
  int innermost = mzs_innermost_loop(s, first, level);
  if (first->tiles_separated >= level)
    return false;
  for (int i = 1; i < pieces.count; i++) {
    const piece *p = &pieces.items[i];
    if (mzs_innermost_loop(s, p, level) != innermost)
      return false;
    for (int k = next_level(level); k < innermost; k += LEVEL_STEP) {
      const constraint *a = mzs_fixing_equation(s, first, k);
      const constraint *b = mzs_fixing_equation(s, p, k);
      if (a && b ? !constraint_equal(a, b) : a != b)
        return false;
    }
  }
  return true;
}

bool mzs_separate(blocks *out, scanner *s, group pieces, const hull *h) {
  if (mzs_budget_is_low(s))
    return false;
  if (mzs_separate_tiles(out, s, pieces, h->level, true) || unroll(out, s, pieces, h, NULL, 0))
    return true;
  bool innermost = !mzs_has_inner_loop(s, pieces, h->level);
  if (innermost || (h->slices.count > 1 && s->spare_calls / RESERVE_PER_PIECE >= pieces.count &&
                    (h->slices.count >= MANY_GUARDED_SLICES || stay_together(s, pieces, h->level))))
    if (split_at_required_bound(out, s, pieces, h) || unswitch_required_guards(out, s, pieces, h))
      return true;
  if (innermost && unroll(out, s, pieces, h, NULL, s->spare_calls / CALLS_PER_RESIDUE))
    return true;
  if (split_at_gap(out, s, pieces, h))
    return true;
  group strip_mined;
  if (!mzs_strip_mine(&strip_mined, s, pieces, h, innermost))
    return false;
  *out = mzs_scan_level(s, strip_mined, h->level - 1);
  return true;
}

bool mzs_separate_on(blocks *out, scanner *s, group pieces, const hull *h, constraint test) {
  if (level_of(&test) < h->level)
    return unswitch(out, s, pieces, only(&test), h->level);
  if (!is_bound(&test, h->level))
    return unroll(out, s, pieces, h, &test, s->spare_calls / CALLS_PER_RESIDUE);
  conjunction bounds = mzs_bounds_of(s, only(&test), h->level);
  for (int i = 0; i < bounds.count; i++)
    if (split_range(out, s, pieces, bounds.items[i], h->level))
      return true;
  return false;
}
