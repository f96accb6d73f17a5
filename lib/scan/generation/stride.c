/* Strides, and unrolling by a period where no single stride fits all pieces. */

#include "scan/generation/hull.h"
#include "scan/sets/context.h"

enum { MAX_PERIOD = 1 << 30 };

/* The solutions of x = 0 modulo `modulus`, where there are any. */
static lattice solve_congruence(scanner *s, affine x, int64_t modulus, variable *v) {
  int64_t a = floor_mod(coefficient_of(x, v), modulus);
  int64_t common = word_gcd(a, modulus);
  int64_t step = modulus / common;
  if (step == 1)
    return (lattice){1, mzs_constant(s, 0)};
  int64_t inverse = inverse_mod(a / common, step);
  affine offset = mzs_residue(s, -inverse, mzs_floor(s, mzs_without(s, x, v), common), step);
  return (lattice){step, offset};
}

/* A lattice that holds the level's values in a slice. */
static lattice lattice_of(scanner *s, conjunction slice, int level) {
  const constraint *equation = mzs_equation_at(s, slice, level);
  if (equation) {
    quotient value = mzs_solve(s, equation->value, s->level[level]);
    return (lattice){0, mzs_floor(s, value.numerator, value.denominator)};
  }
  for (int i = 0; i < slice.count; i++) {
    const constraint *c = &slice.items[i];
    if (c->kind == CONGRUENCE && level_of(c) == level && !is_opaque(c))
      return solve_congruence(s, c->value, c->modulus, s->level[level]);
  }
  return (lattice){1, mzs_constant(s, 0)};
}

lattice mzs_common_lattice(scanner *s, slices all, int level) {
  lattice common = lattice_of(s, all.items[0], level);
  for (int i = 1; i < all.count && common.step != 1; i++) {
    lattice next = lattice_of(s, all.items[i], level);
    common.step = word_gcd(common.step, next.step);
    if (common.step == 1)
      break;
    affine shift = mzs_reduce(s, mzs_combine(s, 1, next.offset, -1, common.offset));
    bool small = fits_word(shift.constant) && shift.constant != INT64_MIN;
    common.step = word_gcd(common.step, shift.form->content);
    common.step = word_gcd(common.step, small ? (int64_t)shift.constant : 1);
  }
  if (common.step > 1)
    common.offset = mzs_residue(s, 1, common.offset, common.step);
  return common;
}

/* Periods saturate at MAX_PERIOD, which stands for "too long". */
static int64_t saturate(wide period) { return period < MAX_PERIOD ? (int64_t)period : MAX_PERIOD; }

static int64_t common_period(int64_t a, int64_t b) {
  return saturate((wide)(a / word_gcd(a, b)) * b);
}

/* A step of v over which x changes by a constant multiple of `modulus`. */
static int64_t period_of(affine x, int64_t modulus, const variable *v) {
  int64_t period = 1;
  for (int i = 0; i < x.form->count; i++) {
    term t = x.form->terms[i];
    int64_t steps = saturate(modulus / word_gcd(t.coefficient, modulus));
    if (t.variable == v)
      period = common_period(period, steps);
    else if (t.variable->divisor != 0 && t.variable->level == v->level)
      period = common_period(
          period, saturate((wide)steps * period_of(t.variable->numerator, t.variable->divisor, v)));
  }
  return period;
}

/* level = base + period * new level + residue */
typedef struct {
  variable *level;
  int64_t period;
  affine base;
} unrolling;

/* A base that takes the outer variables out of a periodic constraint. */
static affine base_for(scanner *s, const constraint *c, variable *v) {
  for (int i = 0; i < c->value.form->count; i++) {
    const variable *u = c->value.form->terms[i].variable;
    if (u->divisor != 0 && u->level == v->level)
      return u->numerator.form->opaque ? mzs_constant(s, 0)
                                       : solve_congruence(s, u->numerator, u->divisor, v).offset;
  }
  return solve_congruence(s, c->value, c->modulus, v).offset;
}

static void include_constraint(scanner *s, unrolling *u, const constraint *c) {
  if (level_of(c) != u->level->level || is_bound(c, u->level->level))
    return;
  if (u->period == 1)
    u->base = (affine){base_for(s, c, u->level).form, 0};
  int64_t modulus = c->kind == CONGRUENCE ? c->modulus : 1;
  u->period = common_period(u->period, period_of(c->value, modulus, u->level));
}

/* The residues that a piece can have. */
static lattice residues_of(scanner *s, const piece *p, const unrolling *u) {
  lattice own = lattice_of(s, p->current, u->level->level);
  int64_t step = word_gcd(own.step, u->period);
  affine shift = mzs_reduce(s, mzs_combine(s, 1, own.offset, -1, u->base));
  step = word_gcd(step, shift.form->content);
  return (lattice){step, mzs_constant(s, floor_mod(shift.constant, step))};
}

static void append_residues(scanner *s, group *out, piece p, const unrolling *u, wide phases) {
  lattice residues = residues_of(s, &p, u);
  affine start = mzs_combine(s, 1, u->base, u->period, mzs_affine_of(s, u->level));
  for (wide r = residues.offset.constant; r < u->period; r += residues.step) {
    piece copy = p;
    copy.current = mzs_substitute_all(s, p.current, u->level, whole(plus(start, r)));
    if (copy.current.empty)
      continue;
    mzs_substitute_inside(s, &copy, u->level, whole(plus(start, r)));
    copy.phase += r * phases;
    copy.retries++;
    MZS_APPEND(s, out, copy);
  }
}

static bool is_affordable(scanner *s, group pieces, const unrolling *u, int max_copies) {
  int64_t copies = 0;
  for (int i = 0; i < pieces.count && copies <= max_copies; i++) {
    int64_t count = u->period / residues_of(s, &pieces.items[i], u).step;
    if (count > MAX_RESIDUES)
      return false;
    copies += count - 1;
  }
  return copies <= max_copies;
}

bool mzs_unroll_residues(group *out, scanner *s, group pieces, const hull *h,
                         const constraint *test, int max_copies) {
  unrolling u = {s->level[h->level], 1, mzs_constant(s, 0)};
  bool opaque = test != NULL;
  if (test)
    include_constraint(s, &u, test);
  for (int a = 0; a < h->slices.count; a++)
    for (int i = 0; i < h->slices.items[a].count; i++) {
      const constraint *c = &h->slices.items[a].items[i];
      include_constraint(s, &u, c);
      opaque |= level_of(c) == h->level && is_opaque(c);
    }
  if (u.period == 1 || u.period == MAX_PERIOD || (u.period == h->lattice.step && !opaque) ||
      !is_affordable(s, pieces, &u, max_copies))
    return false;
  wide phases = 1;
  for (int i = 0; i < pieces.count; i++)
    if (pieces.items[i].phase >= phases)
      phases = pieces.items[i].phase + 1;
  *out = (group){0};
  for (int i = 0; i < pieces.count; i++)
    append_residues(s, out, pieces.items[i], &u, phases);
  return true;
}
