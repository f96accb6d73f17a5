/* The projections of a conjunction, level by level from the innermost. */
#include "scan/sets/project.h"

#include "scan/sets/context.h"

enum { MAX_STEP_CONSTRAINTS = 96, MAX_STEP_COEFFICIENT = 1 << 20 };

/* Removes the constraints of the innermost level from a conjunction, and returns them. */
static conjunction pop_level(scanner *s, conjunction *constraints, int level) {
  int first = constraints->count;
  while (first > 0 && level_of(&constraints->items[first - 1]) == level)
    first--;
  int count = constraints->count - first;
  conjunction popped = {MZS_NEW(s, constraint, count), count, count, false};
  for (int i = 0; i < count; i++)
    popped.items[i] = constraints->items[first + i];
  constraints->count = first;
  return popped;
}

/* Keeps the equation alone at its level, and moves what the others say to the outer levels. */
static conjunction solve_level(scanner *s, conjunction *outer, conjunction own,
                               const constraint *equation) {
  if (own.count == 1 && equation->value.form->count == 1)
    return own;
  variable *v = s->level[level_of(equation)];
  quotient value = mzs_solve(s, equation->value, v);
  if (value.denominator > 1)
    mzs_add(s, outer, is_multiple(value.numerator, value.denominator));
  for (int i = 0; i < own.count; i++)
    if (&own.items[i] != equation)
      mzs_add_substituted(s, outer, own.items[i], v, value);
  own.items[0] = *equation;
  own.count = 1;
  return own;
}

/* Two parallel bounds that leave room for one value make the level a floor of the outer ones. */
static void state_floor(scanner *s, conjunction *own, int level) {
  variable *v = s->level[level];
  for (int i = 0; i < own->count; i++) {
    constraint upper = own->items[i];
    int64_t divisor = -coefficient_of(upper.value, v);
    wide width = is_bound(&upper, level) && divisor > 1 ? mzs_width(&upper, *own) : 0;
    if (width > 0 && width <= divisor) {
      affine value = mzs_floor(s, mzs_without(s, upper.value, v), divisor);
      mzs_add(s, own, is_zero(mzs_combine(s, 1, mzs_affine_of(s, v), -1, value)));
      return;
    }
  }
}

/* Row operations of the Hermite normal form: leaves one of two congruences without v. */
static constraint merge_congruences(scanner *s, conjunction *outer, constraint a, constraint b,
                                    variable *v) {
  int64_t modulus = mzs_multiply(s, a.modulus / word_gcd(a.modulus, b.modulus), b.modulus);
  affine x = mzs_residue(s, modulus / a.modulus, a.value, modulus);
  affine y = mzs_residue(s, modulus / b.modulus, b.value, modulus);
  while (coefficient_of(y, v) != 0) {
    affine multiple = mzs_residue(s, coefficient_of(x, v) / coefficient_of(y, v), y, modulus);
    affine rest = mzs_residue(s, 1, mzs_combine(s, 1, x, -1, multiple), modulus);
    x = y;
    y = rest;
  }
  mzs_add(s, outer, is_multiple(y, modulus));
  return is_multiple(x, modulus);
}

/* Leaves one plain congruence at the level, and tells the outer levels when it has a solution. */
static conjunction find_stride(scanner *s, conjunction *outer, conjunction own, int level) {
  variable *v = s->level[level];
  constraint merged = {0};
  int kept = 0;
  for (int i = 0; i < own.count; i++) {
    constraint c = own.items[i];
    if (c.kind != CONGRUENCE || is_opaque(&c))
      own.items[kept++] = c;
    else
      merged = merged.modulus ? merge_congruences(s, outer, merged, c, v) : c;
  }
  own.count = kept;
  if (merged.modulus) {
    int64_t common = word_gcd(coefficient_of(merged.value, v), merged.modulus);
    mzs_add(s, outer, is_multiple(merged.value, common));
    mzs_add(s, &own, merged);
  }
  return own;
}

/* Lists the floors of a form that depend on its level, with the inequalities that define them. */
static void collect_floors(scanner *s, variable_list *floors, conjunction *definitions,
                           const form *f) {
  for (int i = 0; i < f->count; i++) {
    variable *v = f->terms[i].variable;
    if (v->divisor == 0 || v->level != f->level)
      continue;
    constraint lower = non_negative(v->remainder);
    if (mzs_contains(*definitions, &lower))
      continue;
    MZS_APPEND(s, floors, v);
    MZS_APPEND(s, definitions, lower);
    MZS_APPEND(s, definitions, non_negative(plus(mzs_negate(s, v->remainder), v->divisor - 1)));
    collect_floors(s, floors, definitions, v->numerator.form);
  }
}

/* Adds the bounds that the opaque inequalities of the innermost level imply. */
static void relax_opaque(scanner *s, conjunction *constraints, int level) {
  variable_list floors = {0};
  conjunction system = {0};
  for (int i = constraints->count - 1; i >= 0 && level_of(&constraints->items[i]) == level; i--)
    if (constraints->items[i].kind == INEQUALITY && is_opaque(&constraints->items[i])) {
      collect_floors(s, &floors, &system, constraints->items[i].value.form);
      MZS_APPEND(s, &system, constraints->items[i]);
    }
  if (floors.count > 0)
    mzs_eliminate(s, constraints, system, floors.items, floors.count, 0);
}

/* Whether some constraint of a level could be redundant: a lone lower or upper bound never is. */
static bool may_have_redundancy(scanner *s, conjunction own, int level) {
  int lower = 0;
  int upper = 0;
  for (int i = 0; i < own.count; i++)
    if (is_bound(&own.items[i], level))
      ++*(coefficient_of(own.items[i].value, s->level[level]) > 0 ? &lower : &upper);
  return lower > 1 || upper > 1;
}

static conjunction minimize_level(scanner *s, conjunction outer, conjunction own) {
  scope before = mzs_enter(s);
  mzs_assume_all(s, outer);
  own = mzs_minimize(s, own);
  mzs_leave(s, before);
  return own;
}

typedef struct {
  conjunction remaining; /* of the levels not yet done */
  bool with_floors;
  bool complete;           /* they include their projections already */
  int64_t max_coefficient; /* past this, projection by levels gives up; 0 for never */
  bool stopped;
} projection;

static int64_t largest_coefficient(conjunction constraints) {
  int64_t largest = 0;
  for (int i = 0; i < constraints.count; i++)
    for (int j = 0; j < constraints.items[i].value.form->count; j++)
      if (word_abs(constraints.items[i].value.form->terms[j].coefficient) > largest)
        largest = word_abs(constraints.items[i].value.form->terms[j].coefficient);
  return largest;
}

/* Removes the innermost level from the remaining constraints, adds its projection, and returns its
 * final constraints. */
static conjunction project_level(scanner *s, projection *p, int level) {
  relax_opaque(s, &p->remaining, level);
  conjunction own = pop_level(s, &p->remaining, level);
  if (p->with_floors && !mzs_equation_at(s, own, level))
    state_floor(s, &own, level);
  const constraint *equation = mzs_equation_at(s, own, level);
  p->remaining.empty |= own.empty;
  if (equation)
    return solve_level(s, &p->remaining, own, equation);
  own = find_stride(s, &p->remaining, own, level);
  p->stopped = p->max_coefficient != 0 &&
               (own.count > MAX_STEP_CONSTRAINTS || largest_coefficient(own) > p->max_coefficient);
  if (p->complete || p->stopped)
    return own;
  if (may_have_redundancy(s, own, level))
    own = minimize_level(s, p->remaining, own);
  p->remaining.empty |= own.empty;
  conjunction bounds = mzs_bounds_of(s, own, level);
  if (bounds.count > 1)
    mzs_eliminate(s, &p->remaining, bounds, &s->level[level], 1, level);
  return own;
}

static conjunction run_steps(scanner *s, projection *p, int first) {
  disjunction levels = {0};
  int total = 0;
  while (p->remaining.count > 0 && !p->remaining.empty && !p->stopped) {
    int level = level_of(&p->remaining.items[p->remaining.count - 1]);
    if (level < first)
      break;
    conjunction own = project_level(s, p, level);
    MZS_APPEND(s, &levels, own);
    total += own.count;
  }
  if (p->remaining.empty)
    return (conjunction){.empty = true};
  conjunction result = {MZS_NEW(s, constraint, total + p->remaining.count), 0, 0, false};
  MZS_APPEND(s, &levels, p->remaining);
  for (int k = levels.count; k-- > 0;)
    for (int i = 0; i < levels.items[k].count; i++)
      result.items[result.count++] = levels.items[k].items[i];
  return result;
}

static bool is_plain(conjunction constraints) {
  for (int i = 0; i < constraints.count; i++)
    if (has_floor(constraints.items[i].value) || constraints.items[i].origin != 0)
      return false;
  return true;
}

/* Rounding between the steps gives loop nests their tightest bounds. But it moves facets off their
 * common faces, so in a dense system the constraints multiply and their coefficients explode. Such
 * a system is projected by libfme in one go, and rounded once. */
conjunction mzs_project(scanner *s, conjunction constraints, int first, bool with_floors) {
  projection steps = {.remaining = mzs_copy(s, constraints), .with_floors = with_floors};
  if (is_plain(constraints))
    steps.max_coefficient =
        FLINT_MIN(INT32_MAX, FLINT_MAX(MAX_STEP_COEFFICIENT, largest_coefficient(constraints)));
  conjunction result = run_steps(s, &steps, first);
  if (!steps.stopped)
    return result;
  return run_steps(s, &(projection){.remaining = mzs_represent(s, constraints), .complete = true},
                   first);
}
