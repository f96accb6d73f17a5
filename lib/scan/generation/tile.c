/* Separation of full tiles from partial ones.
 *
 * A piece fills a tile if its bounds on the point loops hold at the tile's corners. A case is a
 * condition under which each piece fills the tile or is absent from it. Once a case is assumed, the
 * context proves all bounds redundant but the tile's own, so nothing here affects exactness. */
#include "scan/generation/generate.h"
#include "scan/sets/context.h"

enum { MAX_CASES = 4, MAX_CHOICES = 64, SLIVER_WIDTH = 32, PARTIAL_COPIES = 4 };

/* What a piece needs of the outer levels, to be present and to fill the tile. */
typedef struct {
  conjunction present, full;
} tile_conditions;

typedef struct {
  int level, first; /* the level being generated, and the first that may be a point loop */
  MZS_LIST(tile_conditions) conditions;
  disjunction cases;
  int choices;
} tiling;

/* The last level of the piece's run of point loops, or 0 if it has none to separate. */
static int end_of_run(const scanner *s, const piece *p, int first) {
  int last = 0;
  for (int k = first; k < s->statement_level && p->tiles_separated < first; k += LEVEL_STEP) {
    if (mzs_schedule_level(s, p, k).tile != 0)
      last = k;
    else if (!mzs_fixing_equation(s, p, k))
      break;
  }
  return last;
}

/* The first value of a point loop in its tile: the lower of two bounds that are a tile apart. */
static bool find_tile_start(affine *start, scanner *s, const piece *p, int level, int64_t size) {
  conjunction constraints = mzs_levels_of(p->inner, level, level);
  for (int i = 0; i < constraints.count; i++) {
    const constraint *c = &constraints.items[i];
    if (is_bound(c, level) && coefficient_of(c->value, s->level[level]) == 1 &&
        mzs_width(c, constraints) == size) {
      *start = mzs_solve(s, c->value, s->level[level]).numerator;
      return true;
    }
  }
  return false;
}

/* Replaces a level in each inequality by its worst value in the tile, if that is known. */
static void move_to_corner(scanner *s, conjunction *constraints, const piece *p, int level) {
  variable *v = s->level[level];
  int64_t size = mzs_schedule_level(s, p, level).tile;
  const constraint *equation = mzs_fixing_equation(s, p, level);
  quotient start = whole(mzs_constant(s, 0));
  if (equation && size != 0)
    constraints->empty = true;
  else if (equation)
    start = mzs_solve(s, equation->value, v);
  else if (!find_tile_start(&start.numerator, s, p, level, size))
    return;
  for (int i = 0; i < constraints->count; i++) {
    affine *x = &constraints->items[i].value;
    quotient corner = start;
    if (!equation && coefficient_of(*x, v) < 0)
      corner.numerator = plus(start.numerator, size - 1);
    *x = mzs_substitute(s, *x, v, corner).numerator;
  }
}

static conjunction full_condition(scanner *s, const piece *p, int first, int last) {
  conjunction run = mzs_levels_of(p->inner, first, last);
  conjunction constraints = {0};
  for (int i = 0; i < run.count; i++)
    if (run.items[i].kind == INEQUALITY && !is_opaque(&run.items[i]))
      MZS_APPEND(s, &constraints, non_negative(run.items[i].value));
  for (int k = last; k >= first; k -= LEVEL_STEP)
    move_to_corner(s, &constraints, p, k);
  conjunction full = {.empty = constraints.empty};
  for (int i = 0; i < constraints.count; i++)
    if (level_of(&constraints.items[i]) < first)
      mzs_add(s, &full, constraints.items[i]);
  return full;
}

static void add_conditions(scanner *s, tiling *t, tile_conditions d) {
  mzs_charge(s, 8 * (uint64_t)t->conditions.count);
  for (int i = 0; i < t->conditions.count; i++)
    if (mzs_conjunction_equal(t->conditions.items[i].present, d.present) &&
        mzs_conjunction_equal(t->conditions.items[i].full, d.full))
      return;
  MZS_APPEND(s, &t->conditions, d);
}

/* Finding the cases ---------------------------------------------------------------------------- */

static void find_cases(scanner *s, tiling *t, int index, conjunction chosen, bool some_full);

static void choose(scanner *s, tiling *t, int index, conjunction chosen, conjunction choice,
                   bool some_full) {
  if (t->cases.count == MAX_CASES || ++t->choices > MAX_CHOICES)
    return;
  scope outer = mzs_enter(s);
  mzs_assume_all(s, choice);
  chosen = mzs_copy(s, chosen);
  mzs_add_all(s, &chosen, choice);
  if (!mzs_is_impossible(s))
    find_cases(s, t, index + 1, chosen, some_full);
  mzs_leave(s, outer);
}

/* A piece is absent if one of its constraints fails. Parameter values for which it has no
 * instances at all deserve no code of their own. */
static void choose_absence(scanner *s, tiling *t, int index, conjunction chosen, bool some_full) {
  conjunction present = t->conditions.items[index].present;
  for (int i = present.count; i-- > 0;) {
    constraint *c = &present.items[i];
    if (level_of(c) == 0 && c->origin != 0)
      continue;
    conjunction bounds = mzs_bounds_of(s, only(c), level_of(c));
    for (int j = 0; j < bounds.count; j++) {
      constraint absent = mzs_complement(s, bounds.items[j]);
      choose(s, t, index, chosen, only(&absent), some_full);
    }
  }
}

/* Whether the assumed case has only a few iterations of the loop outside the tile. Shifted
 * statements leave such slivers at the ends of that loop, and the code for partial tiles is fast
 * enough for them. */
static bool is_sliver(scanner *s, const tiling *t, conjunction chosen) {
  conjunction bounds = mzs_bounds_of(s, chosen, t->level);
  bool narrow = bounds.count > 0;
  for (int d = 0; d < t->conditions.count && narrow; d++) {
    scope outer = mzs_enter(s);
    mzs_assume_all(s, t->conditions.items[d].present);
    narrow = false;
    for (int i = 0; i < bounds.count && !narrow; i++)
      narrow =
          mzs_implies(s, non_negative(plus(mzs_negate(s, bounds.items[i].value), SLIVER_WIDTH)));
    mzs_leave(s, outer);
  }
  return narrow;
}

static void find_cases(scanner *s, tiling *t, int index, conjunction chosen, bool some_full) {
  for (; index < t->conditions.count; index++) {
    tile_conditions d = t->conditions.items[index];
    scope outer = mzs_enter(s);
    mzs_assume_all(s, d.present);
    bool absent = mzs_is_impossible(s);
    conjunction missing = mzs_minimize(s, d.full);
    mzs_leave(s, outer);
    if (absent)
      continue;
    if (missing.count == 0 && !missing.empty) {
      some_full = true;
      continue;
    }
    if (!missing.empty)
      choose(s, t, index, chosen, missing, true);
    if (some_full || index + 1 < t->conditions.count)
      choose_absence(s, t, index, chosen, some_full);
    return;
  }
  if (some_full && (t->cases.count == 0 || !is_sliver(s, t, chosen)))
    MZS_APPEND(s, &t->cases, chosen);
}

/* Generating them ------------------------------------------------------------------------------ */

static blocks scan_tile_case(scanner *s, const tiling *t, group pieces, bool full) {
  pieces = mzs_group_copy(s, pieces);
  for (int i = 0; i < pieces.count; i++) {
    piece *p = &pieces.items[i];
    int last = end_of_run(s, p, t->first);
    if (last != 0) {
      p->tiles_separated = last;
      p->full = full;
    }
  }
  return t->first > t->level ? mzs_scan_entered(s, pieces, t->level)
                             : mzs_scan_level(s, pieces, t->level);
}

/* Beside full tiles, partial ones run seldom, so they get few copies of each piece. */
static blocks scan_partial(scanner *s, const tiling *t, group pieces) {
  int allowed = t->cases.count > 0 ? PARTIAL_COPIES * pieces.count : s->spare_calls;
  int reserved = s->spare_calls > allowed ? s->spare_calls - allowed : 0;
  s->spare_calls -= reserved;
  blocks code = scan_tile_case(s, t, pieces, false);
  s->spare_calls += reserved;
  return code;
}

static blocks scan_cases(scanner *s, const tiling *t, group pieces, disjunction cases);

/* Narrows the loop outside the point loops to its full range, one bound at a time. */
static blocks scan_ranges(scanner *s, const tiling *t, group pieces, conjunction bounds,
                          disjunction later_cases) {
  if (bounds.count == 0)
    return scan_tile_case(s, t, pieces, true);
  constraint *bound = &bounds.items[--bounds.count];
  constraint beyond = mzs_complement(s, *bound);
  blocks inside = scan_ranges(s, t, mzs_restrict(s, pieces, only(bound)), bounds, later_cases);
  blocks outside = scan_cases(s, t, mzs_restrict(s, pieces, only(&beyond)), later_cases);
  return join_sides(s, bound, t->level, inside, outside);
}

static bool may_occur(scanner *s, group pieces, conjunction condition) {
  scope outer = mzs_enter(s);
  mzs_assume_all(s, condition);
  bool possible = false;
  for (int i = 0; i < pieces.count && !possible; i++)
    possible = !mzs_excludes(s, pieces.items[i].current);
  mzs_leave(s, outer);
  return possible;
}

static disjunction cases_without(scanner *s, disjunction cases, conjunction failed) {
  disjunction rest = {0};
  for (int i = 0; i < cases.count; i++)
    if (mzs_unstated(s, failed, cases.items[i]).count > 0)
      MZS_APPEND(s, &rest, cases.items[i]);
  return rest;
}

static blocks scan_cases(scanner *s, const tiling *t, group pieces, disjunction cases) {
  if (cases.count == 0)
    return scan_partial(s, t, pieces);
  disjunction later = {cases.items + 1, cases.count - 1, 0};
  conjunction constraints = mzs_minimize(s, cases.items[0]);
  conjunction test = mzs_levels_of(constraints, 0, t->level - 1);
  conjunction bounds = mzs_bounds_of(s, constraints, t->level);
  if (!may_occur(s, pieces, constraints) ||
      !mzs_afford(s, pieces.count * (bounds.count + (test.count > 0))))
    return scan_cases(s, t, pieces, later);
  scope outer = mzs_enter(s);
  mzs_assume_all(s, test);
  blocks then = scan_ranges(s, t, pieces, bounds, later);
  mzs_leave(s, outer);
  if (test.count == 0)
    return then;
  mzs_assume_failure(s, test);
  blocks otherwise = scan_cases(s, t, pieces, cases_without(s, later, test));
  mzs_leave(s, outer);
  return mzs_branch(s, test, then, otherwise);
}

bool mzs_separate_tiles(blocks *out, scanner *s, group pieces, int level, bool entered) {
  if (!s->has_tiles || level % LEVEL_STEP != 0 || mzs_budget_is_low(s))
    return false;
  tiling t = {.level = level, .first = entered ? next_level(level) : level};
  bool starts_here = entered;
  for (int i = 0; i < pieces.count; i++)
    starts_here |= mzs_schedule_level(s, &pieces.items[i], level).tile != 0;
  for (int i = 0; i < pieces.count && starts_here; i++) {
    const piece *p = &pieces.items[i];
    int last = end_of_run(s, p, t.first);
    if (last != 0)
      add_conditions(s, &t, (tile_conditions){p->current, full_condition(s, p, t.first, last)});
  }
  if (t.conditions.count == 0)
    return false;
  find_cases(s, &t, 0, (conjunction){0}, false);
  *out = scan_cases(s, &t, pieces, t.cases);
  return true;
}
