/* Exact elimination of existential variables. Each becomes a congruence, a floor or nothing, by the
 * cheapest of these rules that applies:
 *
 *   1. An equation gives its value.
 *   2. The rational projection is exact, as every pair of its bounds has room for an integer.
 *   3. Its bounds on one side have no other local, so its extreme value is a floor.
 *   4. The distance of its extreme value from a bound is enumerated. */
#include "scan/sets/context.h"
#include "scan/sets/project.h"

enum { MAX_CASES = 1024 };

typedef enum { BY_PROJECTION, BY_DEFINITION, BY_EXTREME, BY_CASES } method;

typedef struct {
  method method;
  variable *local;
  conjunction side, other_side; /* the bounds that give its value, and those it must then meet */
  wide cost;
} elimination_plan;

static int count_locals(affine x) {
  int count = 0;
  for (int i = 0; i < x.form->count; i++)
    count += x.form->terms[i].variable->level == LOCAL_LEVEL;
  return count;
}

static term smallest_local(affine x) {
  term best = {0};
  for (int i = 0; i < x.form->count; i++) {
    term t = x.form->terms[i];
    if (t.variable->level == LOCAL_LEVEL &&
        (!best.variable || word_abs(t.coefficient) < word_abs(best.coefficient)))
      best = t;
  }
  return best;
}

/* The change of the pivot that reduces the other locals' coefficients modulo its own. */
static affine euclid_step(scanner *s, affine x, term pivot) {
  affine value = mzs_affine_of(s, pivot.variable);
  for (int i = 0; i < x.form->count; i++) {
    term t = x.form->terms[i];
    if (t.variable->level == LOCAL_LEVEL && t.variable != pivot.variable)
      value = mzs_combine(s, 1, value, -(t.coefficient / pivot.coefficient),
                          mzs_affine_of(s, t.variable));
  }
  return value;
}

static conjunction solve_equation(scanner *s, conjunction constraints, affine x) {
  term pivot = smallest_local(x);
  while (word_abs(pivot.coefficient) > 1 && count_locals(x) > 1) {
    quotient change = whole(euclid_step(s, x, pivot));
    constraints = mzs_substitute_all(s, constraints, pivot.variable, change);
    x = mzs_substitute(s, x, pivot.variable, change).numerator;
    pivot = smallest_local(x);
  }
  quotient value = mzs_solve(s, x, pivot.variable);
  constraints = mzs_substitute_all(s, constraints, pivot.variable, value);
  if (value.denominator > 1) {
    constraints = mzs_copy(s, constraints);
    mzs_add(s, &constraints, is_multiple(value.numerator, value.denominator));
  }
  return constraints;
}

static conjunction bounds_on(scanner *s, conjunction constraints, const variable *v, int sign) {
  conjunction bounds = {0};
  mzs_charge(s, 4 * (uint64_t)constraints.count);
  for (int i = 0; i < constraints.count; i++) {
    int64_t a = coefficient_of(constraints.items[i].value, v);
    if ((a > 0) - (a < 0) == sign)
      MZS_APPEND(s, &bounds, constraints.items[i]);
  }
  return bounds;
}

static bool projects_exactly(conjunction lower, conjunction upper, const variable *v) {
  for (int i = 0; i < lower.count; i++) {
    const constraint *c = &lower.items[i];
    int64_t a = coefficient_of(c->value, v);
    for (int j = 0; j < upper.count && a > 1; j++) {
      bool parallel = upper.items[j].value.form == c->value.form->opposite;
      if (coefficient_of(upper.items[j].value, v) != -1 && !(parallel && mzs_width(c, upper) >= a))
        return false;
    }
  }
  return true;
}

static void consider(elimination_plan *best, elimination_plan candidate) {
  if (!best->local || candidate.method < best->method ||
      (candidate.method == best->method && candidate.cost < best->cost))
    *best = candidate;
}

static void consider_side(elimination_plan *best, variable *v, conjunction side,
                          conjunction other_side) {
  bool alone = true;
  wide cases = 0;
  for (int i = 0; i < side.count; i++) {
    constraint *c = &side.items[i];
    int64_t a = word_abs(coefficient_of(c->value, v));
    wide width = mzs_width(c, other_side);
    bool defines = width > 0 && width <= a;
    if (defines)
      consider(best, (elimination_plan){count_locals(c->value) == 1 ? BY_DEFINITION : BY_CASES, v,
                                        only(c), other_side, width});
    alone &= count_locals(c->value) == 1;
    cases += a;
  }
  consider(best, (elimination_plan){alone ? BY_EXTREME : BY_CASES, v, side, other_side,
                                    alone ? side.count : cases});
}

static elimination_plan choose_plan(scanner *s, conjunction constraints) {
  elimination_plan best = {0};
  variable_list seen = {0};
  for (int i = 0; i < constraints.count; i++)
    for (int j = 0; j < constraints.items[i].value.form->count; j++) {
      variable *v = constraints.items[i].value.form->terms[j].variable;
      bool is_new = v->level == LOCAL_LEVEL;
      for (int k = 0; k < seen.count && is_new; k++)
        is_new = seen.items[k] != v;
      if (!is_new)
        continue;
      MZS_APPEND(s, &seen, v);
      conjunction lower = bounds_on(s, constraints, v, 1);
      conjunction upper = bounds_on(s, constraints, v, -1);
      if (projects_exactly(lower, upper, v))
        consider(&best, (elimination_plan){BY_PROJECTION, v, lower, upper,
                                           (wide)lower.count * upper.count});
      consider_side(&best, v, upper, lower);
      consider_side(&best, v, lower, upper);
    }
  return best;
}

/* The value of v that is nearest to a bound. */
static quotient extreme_value(scanner *s, const constraint *bound, variable *v) {
  int64_t a = coefficient_of(bound->value, v);
  affine value = mzs_floor(s, mzs_without(s, bound->value, v), word_abs(a));
  return whole(a > 0 ? mzs_negate(s, value) : value);
}

static conjunction apply_plan(scanner *s, conjunction constraints, elimination_plan p) {
  if (p.method == BY_DEFINITION)
    return mzs_substitute_all(s, constraints, p.local, extreme_value(s, &p.side.items[0], p.local));
  conjunction result = bounds_on(s, constraints, p.local, 0);
  if (p.side.count == 0 || p.other_side.count == 0)
    return result;
  if (p.method == BY_PROJECTION) {
    for (int i = 0; i < p.other_side.count; i++)
      MZS_APPEND(s, &p.side, p.other_side.items[i]);
    mzs_eliminate(s, &result, p.side, &p.local, 1, 0);
    return result;
  }
  for (int i = 0; i < p.side.count; i++) {
    quotient value = extreme_value(s, &p.side.items[i], p.local);
    for (int j = 0; j < p.other_side.count; j++)
      mzs_add_substituted(s, &result, p.other_side.items[j], p.local, value);
  }
  return result;
}

/* If a value exists, the extreme one is less than a step away from one of the bounds. */
static void enumerate_cases(scanner *s, disjunction *out, conjunction constraints,
                            elimination_plan p) {
  if (p.cost > MAX_CASES || ++s->nesting > MAX_NESTING)
    mzs_fail(s, MZ_LIMIT);
  for (int i = 0; i < p.side.count; i++) {
    affine bound = p.side.items[i].value;
    for (int64_t gap = 0; gap < word_abs(coefficient_of(bound, p.local)) && gap < p.cost; gap++) {
      conjunction one_case = mzs_copy(s, constraints);
      mzs_add(s, &one_case, is_zero(plus(bound, -gap)));
      if (!mzs_excludes(s, one_case))
        mzs_eliminate_locals(s, out, one_case);
    }
  }
  s->nesting--;
}

static const constraint *first_equation(conjunction constraints) {
  for (int i = 0; i < constraints.count; i++)
    if (constraints.items[i].kind == EQUATION)
      return &constraints.items[i];
  return NULL;
}

void mzs_eliminate_locals(scanner *s, disjunction *out, conjunction constraints) {
  while (!constraints.empty) {
    conjunction with_locals = mzs_levels_of(constraints, LOCAL_LEVEL, LOCAL_LEVEL);
    const constraint *equation = first_equation(with_locals);
    if (equation) {
      constraints = solve_equation(s, constraints, equation->value);
      continue;
    }
    if (with_locals.count == 0) {
      MZS_APPEND(s, out, constraints);
      return;
    }
    elimination_plan p = choose_plan(s, with_locals);
    if (p.method == BY_CASES) {
      enumerate_cases(s, out, constraints, p);
      return;
    }
    constraints = apply_plan(s, constraints, p);
  }
}
