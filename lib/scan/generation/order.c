/* Which pieces can run one after the other at a level, each group in a loop of its own: the
 * strongly connected components of the relation "may have to run after". */
#include "scan/generation/piece.h"
#include "scan/sets/context.h"

/* The test is quadratic. Larger groups are first cut by splitting their range. */
enum { MAX_ORDERED = 64 };

/* Assumes the guards and bounds of a slice, with the twin in place of the level. */
static void assume_twin(scanner *s, conjunction constraints, int level) {
  quotient twin = whole(mzs_affine_of(s, s->twin));
  for (int i = 0; i < constraints.count; i++) {
    constraint c = constraints.items[i];
    if (level_of(&c) == level && is_opaque(&c))
      continue;
    c.value = mzs_substitute(s, c.value, s->level[level], twin).numerator;
    mzs_assume(s, c);
  }
}

/* The twin minus the level. */
static affine lead_of_twin(scanner *s, int level) {
  return mzs_combine(s, 1, mzs_affine_of(s, s->twin), -1, mzs_affine_of(s, s->level[level]));
}

bool mzs_may_exceed(scanner *s, conjunction a, conjunction b, int level, int distance) {
  scope outer = mzs_enter(s);
  mzs_assume_all(s, a);
  assume_twin(s, b, level);
  bool excluded = mzs_implies(s, non_negative(plus(lead_of_twin(s, level), distance)));
  mzs_leave(s, outer);
  return !excluded;
}

/* Whether p is known to run before q where they share the value of `level`. */
static bool wins_tie(scanner *s, const piece *p, const piece *q, int level) {
  if (p->phase != q->phase)
    return p->phase < q->phase;
  for (int k = next_level(level); k <= s->statement_level; k += LEVEL_STEP) {
    mzs_charge(s, 4 * (uint64_t)p->inner.count);
    const constraint *a = mzs_fixing_equation(s, p, k);
    const constraint *b = mzs_fixing_equation(s, q, k);
    if (!a || !b || a->value.form != b->value.form)
      return false;
    if (a->value.constant != b->value.constant)
      return a->value.constant > b->value.constant;
  }
  return false;
}

typedef struct {
  group pieces;
  slices slices;
  int level;
  uint64_t after[MAX_ORDERED]; /* for each slice, those that it may have to run after */
} ordering;

static bool wins_all_ties(scanner *s, const ordering *o, int a, int b) {
  for (int i = 0; i < o->pieces.count; i++)
    for (int j = 0; j < o->pieces.count && o->slices.of_piece[i] == a; j++)
      if (o->slices.of_piece[j] == b &&
          !wins_tie(s, &o->pieces.items[i], &o->pieces.items[j], o->level))
        return false;
  return true;
}

/* `lead` is the value of the level in slice b minus that in slice a. */
static void relate(scanner *s, ordering *o, int a, int b, affine lead) {
  bool precedes = mzs_implies(s, non_negative(lead)) &&
                  (mzs_implies(s, non_negative(plus(lead, -1))) || wins_all_ties(s, o, a, b));
  if (!precedes)
    o->after[a] |= (uint64_t)1 << b;
}

/* A step of Warshall's transitive closure. Pairs that it joins need no test. */
static void close_over(ordering *o, int through) {
  for (int a = 0; a < o->slices.count; a++)
    if (o->after[a] >> through & 1)
      o->after[a] |= o->after[through];
}

static void relate_to_later(scanner *s, ordering *o, int a) {
  affine lead = lead_of_twin(s, o->level);
  scope outer = mzs_enter(s);
  mzs_assume_all(s, o->slices.items[a]);
  for (int b = a + 1; b < o->slices.count; b++) {
    if ((o->after[a] >> b & 1) && (o->after[b] >> a & 1))
      continue;
    scope inner = mzs_enter(s);
    assume_twin(s, o->slices.items[b], o->level);
    relate(s, o, a, b, lead);
    relate(s, o, b, a, mzs_negate(s, lead));
    mzs_leave(s, inner);
  }
  mzs_leave(s, outer);
}

static group pieces_reaching(scanner *s, const ordering *o, uint64_t after) {
  group component = {0};
  for (int i = 0; i < o->pieces.count; i++)
    if (o->after[o->slices.of_piece[i]] == after)
      MZS_APPEND(s, &component, o->pieces.items[i]);
  return component;
}

/* Emits the first component whose predecessors are done, until none is left. */
static group_list list_components(scanner *s, const ordering *o) {
  group_list components = {0};
  uint64_t done = 0;
  for (int a = 0; a < o->slices.count; a++) {
    uint64_t members = 0;
    for (int b = 0; b < o->slices.count; b++)
      members |= (uint64_t)(o->after[b] == o->after[a]) << b;
    if ((done & members) || (o->after[a] & ~(done | members)))
      continue;
    group component = pieces_reaching(s, o, o->after[a]);
    MZS_APPEND(s, &components, component);
    done |= members;
    a = -1;
  }
  assert(__builtin_popcountll(done) == o->slices.count && "each slice is in a component");
  return components;
}

group_list mzs_order(scanner *s, group pieces, int level) {
  ordering o = {.pieces = pieces, .slices = mzs_slices(s, pieces), .level = level};
  if (o.slices.count == 1 || o.slices.count > MAX_ORDERED || mzs_budget_is_low(s)) {
    group_list one = {MZS_NEW(s, group, 1), 1, 1};
    one.items[0] = pieces;
    return one;
  }
  for (int a = 0; a < o.slices.count; a++)
    o.after[a] = (uint64_t)1 << a;
  for (int a = 0; a < o.slices.count; a++) {
    relate_to_later(s, &o, a);
    close_over(&o, a);
  }
  return list_components(s, &o);
}
