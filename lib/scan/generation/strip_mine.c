/* Strip-mining. A floor of a level is monotone in it, so a loop over the floor's values, with
 * the level's own loop inside, keeps the order. There the floor is a plain variable: `i % 100 < 3`
 * becomes a bound, and `i % 100 == 0` an iteration that can be peeled. */
#include "scan/generation/hull.h"
#include "scan/sets/project.h"

enum { MIN_BLOCK = 4 };

/* Whether its period is too long to unroll, and it is constant over enough values for a loop. */
static bool is_long(const variable *floor, const variable *level) {
  int64_t a = coefficient_of(floor->numerator, level);
  return a != 0 && !floor->numerator.form->opaque && floor->divisor / word_abs(a) >= MIN_BLOCK &&
         floor->divisor / word_gcd(a, floor->divisor) > MAX_RESIDUES;
}

static variable *long_floor_in(affine x, const variable *level) {
  for (int i = 0; i < x.form->count; i++) {
    variable *v = x.form->terms[i].variable;
    if (v->divisor == 0 || v->level != level->level)
      continue;
    variable *found = is_long(v, level) ? v : long_floor_in(v->numerator, level);
    if (found)
      return found;
  }
  return NULL;
}

/* A congruence says that a remainder is zero. */
static constraint with_floor(scanner *s, constraint c) {
  return c.kind == CONGRUENCE ? is_zero(plus(mzs_complement(s, c).value, 1)) : c;
}

/* The floor in a constraint that the hull's lattice does not enforce, or NULL. */
static variable *long_floor_of(scanner *s, const constraint *c, const hull *h) {
  if (level_of(c) != h->level ||
      (c->kind == CONGRUENCE && (c->modulus <= MAX_RESIDUES || c->modulus == h->lattice.step)))
    return NULL;
  return long_floor_in(with_floor(s, *c).value, s->level[h->level]);
}

static variable *choose_floor(scanner *s, const hull *h, bool for_any) {
  variable *chosen = NULL;
  for (int a = 0; a < h->slices.count; a++) {
    variable *own = NULL;
    for (int i = 0; i < h->slices.items[a].count && !own; i++)
      own = long_floor_of(s, &h->slices.items[a].items[i], h);
    if (!own && !for_any)
      return NULL;
    if (own && (!chosen || own->divisor < chosen->divisor))
      chosen = own;
  }
  return chosen;
}

static void strip_mine_piece(scanner *s, piece *p, const hull *h, variable *floor, quotient value) {
  conjunction constraints = {0};
  affine remainder = mzs_substitute(s, floor->remainder, floor, value).numerator;
  mzs_add(s, &constraints, non_negative(remainder));
  mzs_add(s, &constraints, non_negative(plus(mzs_negate(s, remainder), floor->divisor - 1)));
  for (int i = 0; i < p->current.count; i++) {
    constraint c = p->current.items[i];
    mzs_add_substituted(s, &constraints, long_floor_of(s, &c, h) == floor ? with_floor(s, c) : c,
                        floor, value);
  }
  constraints = mzs_project(s, constraints, h->level - 1, true);
  mzs_substitute_inside(s, p, floor, value);
  conjunction inner = mzs_copy(s, mzs_levels_of(constraints, h->level - 1, h->level));
  mzs_add_all(s, &inner, p->inner);
  p->current = mzs_levels_of(constraints, 0, h->level - LEVEL_STEP);
  p->inner = inner;
  p->strip_mined = h->level;
}

bool mzs_strip_mine(group *out, scanner *s, group pieces, const hull *h, bool for_any) {
  bool possible = h->level % LEVEL_STEP == 0;
  for (int i = 0; i < pieces.count; i++) {
    const piece *p = &pieces.items[i];
    possible &= p->phase == 0 && p->strip_mined != h->level && p->tiles_separated < h->level;
  }
  variable *floor = possible ? choose_floor(s, h, for_any) : NULL;
  if (!floor)
    return false;
  if (!s->level[h->level - 1])
    s->level[h->level - 1] = mzs_variable_new(s, h->level - 1);
  affine block = mzs_affine_of(s, s->level[h->level - 1]);
  bool rising = coefficient_of(floor->numerator, s->level[h->level]) > 0;
  *out = mzs_group_copy(s, pieces);
  for (int i = 0; i < out->count; i++)
    strip_mine_piece(s, &out->items[i], h, floor, whole(rising ? block : mzs_negate(s, block)));
  return true;
}
