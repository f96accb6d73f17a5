#include "scan/generation/hull.h"

#include "scan/sets/context.h"

/* Past this many slices, only parallel bounds are compared. */
enum { MAX_COMPARED = 64 };

static candidate *find_candidate(scanner *s, const hull *h, const constraint *bound) {
  mzs_charge(s, 2 * (uint64_t)h->candidates.count);
  for (int i = 0; i < h->candidates.count; i++)
    if (constraint_equal(&h->candidates.items[i].bound, bound))
      return &h->candidates.items[i];
  return NULL;
}

static void add_candidates(scanner *s, hull *h, conjunction bounds) {
  for (int i = 0; i < bounds.count; i++) {
    candidate *old = find_candidate(s, h, &bounds.items[i]);
    if (!old) {
      candidate added = {bounds.items[i], 0, MZS_NEW(s, bool, h->slices.count)};
      MZS_APPEND(s, &h->candidates, added);
    } else if (bounds.items[i].origin == 0) {
      old->bound.origin = 0;
    }
  }
}

static void test_candidates(scanner *s, hull *h, int slice) {
  conjunction constraints = h->slices.items[slice];
  bool thorough = h->slices.count <= MAX_COMPARED && !mzs_budget_is_low(s);
  bool assumed = false;
  scope outer = mzs_enter(s);
  mzs_charge(s, 2 * (uint64_t)h->candidates.count * (uint64_t)constraints.count);
  for (int i = 0; i < h->candidates.count; i++) {
    candidate *c = &h->candidates.items[i];
    wide minimum = 0;
    bool holds = false;
    if (mzs_stated_minimum(&minimum, constraints, c->bound.value.form)) {
      holds = minimum + c->bound.value.constant >= 0;
    } else if (thorough) {
      if (!assumed)
        mzs_assume_all(s, constraints);
      assumed = true;
      holds = mzs_implies(s, c->bound);
    }
    c->holds[slice] = holds;
    c->holders += holds;
  }
  mzs_leave(s, outer);
}

typedef MZS_LIST(const candidate *) candidate_list;

/* The bounds of a slice on one side that some other slice may cross. */
static candidate_list own_bounds(scanner *s, const hull *h, conjunction bounds, int side) {
  candidate_list own = {0};
  for (int i = 0; i < bounds.count; i++) {
    const candidate *c = find_candidate(s, h, &bounds.items[i]);
    if (side_of(s, &c->bound, h->level) == side && c->holders < h->slices.count)
      MZS_APPEND(s, &own, c);
  }
  return own;
}

static bool all_hold(candidate_list bounds, int slice) {
  for (int i = 0; i < bounds.count; i++)
    if (!bounds.items[i]->holds[slice])
      return false;
  return true;
}

/* Chooses slices whose own bounds together cover all slices, greedily. */
static disjunction cover_side(scanner *s, const candidate_list *own, int count) {
  disjunction chosen = {0};
  bool *covered = MZS_ZEROS(s, bool, count);
  int *reach = MZS_ZEROS(s, int, count);
  mzs_charge(s, 8 * (uint64_t)count * (uint64_t)count);
  for (int a = 0; a < count; a++)
    for (int b = 0; b < count; b++)
      reach[a] += all_hold(own[a], b);
  for (int b = 0; b < count; b++) {
    int best = b;
    for (int a = 0; a < count && !covered[b]; a++)
      if (reach[a] > reach[best] && all_hold(own[a], b))
        best = a;
    if (covered[b])
      continue;
    conjunction bounds = {0};
    for (int i = 0; i < own[best].count; i++)
      MZS_APPEND(s, &bounds, own[best].items[i]->bound);
    MZS_APPEND(s, &chosen, bounds);
    for (int a = 0; a < count; a++)
      covered[a] |= all_hold(own[best], a);
  }
  return chosen;
}

static void close_sides(scanner *s, hull *h, const conjunction *bounds) {
  int count = h->slices.count;
  candidate_list *own[2];
  for (int side = LOWER; side <= UPPER; side++) {
    own[side] = MZS_NEW(s, candidate_list, count);
    bool closed = false;
    for (int a = 0; a < count; a++) {
      own[side][a] = own_bounds(s, h, bounds[a], side);
      closed |= own[side][a].count == 0;
    }
    if (!closed)
      h->alternatives[side] = cover_side(s, own[side], count);
  }
  for (int a = 0; a < count; a++)
    h->covered |= own[LOWER][a].count + own[UPPER][a].count == 0;
}

static void join_slices(scanner *s, hull *h) {
  conjunction *bounds = MZS_NEW(s, conjunction, h->slices.count);
  for (int a = 0; a < h->slices.count; a++) {
    bounds[a] = mzs_bounds_of(s, h->slices.items[a], h->level);
    add_candidates(s, h, bounds[a]);
  }
  for (int a = 0; a < h->slices.count; a++)
    test_candidates(s, h, a);
  for (int i = 0; i < h->candidates.count; i++)
    if (h->candidates.items[i].holders == h->slices.count)
      MZS_APPEND(s, &h->common, h->candidates.items[i].bound);
  h->common = mzs_minimize(s, h->common);
  close_sides(s, h, bounds);
}

static bool has_lower_bound(const scanner *s, const hull *h) {
  for (int i = 0; i < h->common.count; i++)
    if (side_of(s, &h->common.items[i], h->level) == LOWER)
      return true;
  return h->alternatives[LOWER].count > 0;
}

hull mzs_hull(scanner *s, group pieces, int level) {
  assert(pieces.count > 0);
  hull h = {.level = level, .slices = mzs_slices(s, pieces)};
  if (h.slices.count == 1) {
    h.common = mzs_bounds_of(s, h.slices.items[0], level);
    h.covered = true;
  } else {
    join_slices(s, &h);
  }
  h.lattice = mzs_common_lattice(s, h.slices, level);
  /* Only a lower bound can place a strided loop on its lattice. */
  if (h.lattice.step == 0 || !has_lower_bound(s, &h))
    h.lattice.step = 1;
  return h;
}

void mzs_assume_hull(scanner *s, const hull *h) {
  if (h->lattice.step > 1) {
    affine distance =
        mzs_combine(s, 1, mzs_affine_of(s, s->level[h->level]), -1, h->lattice.offset);
    mzs_assume(s, is_multiple(distance, h->lattice.step));
  }
  mzs_assume_all(s, h->common);
}

/* The point of the lattice that is nearest to a bound. */
static affine nearest_point(scanner *s, const hull *h, const constraint *bound) {
  variable *v = s->level[h->level];
  int64_t a = coefficient_of(bound->value, v);
  affine offset = h->lattice.step > 1 ? h->lattice.offset : mzs_constant(s, 0);
  affine slack = mzs_substitute(s, bound->value, v, whole(offset)).numerator;
  affine steps = mzs_floor(s, slack, mzs_multiply(s, word_abs(a), h->lattice.step));
  return mzs_combine(s, 1, offset, a > 0 ? -h->lattice.step : h->lattice.step, steps);
}

bool mzs_single_iteration(affine *value, scanner *s, const hull *h) {
  const constraint *best = NULL;
  int64_t best_step = 0;
  for (int i = 0; i < h->common.count; i++) {
    const constraint *bound = &h->common.items[i];
    int64_t a = coefficient_of(bound->value, s->level[h->level]);
    int64_t step = mzs_multiply(s, word_abs(a), h->lattice.step);
    bool better = !best || step < best_step ||
                  (step == best_step && bound->value.form->count < best->value.form->count);
    if (better && mzs_implies(s, non_negative(plus(mzs_negate(s, bound->value), step - 1)))) {
      best = bound;
      best_step = step;
    }
  }
  if (best)
    *value = nearest_point(s, h, best);
  return best != NULL;
}
