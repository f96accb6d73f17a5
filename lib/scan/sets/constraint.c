#include "scan/sets/constraint.h"

#include <string.h>

static void remove_at(conjunction *constraints, int index) {
  constraints->count--;
  memmove(&constraints->items[index], &constraints->items[index + 1],
          (size_t)(constraints->count - index) * sizeof(constraint));
}

static void insert_sorted(scanner *s, conjunction *constraints, constraint c) {
  MZS_APPEND(s, constraints, c);
  int at = constraints->count - 1;
  for (; at > 0 && level_of(&constraints->items[at - 1]) > level_of(&c); at--)
    constraints->items[at] = constraints->items[at - 1];
  constraints->items[at] = c;
}

/* The floor whose remainder has the form f or its opposite, or NULL. */
static const variable *floor_with_remainder(const form *f) {
  const variable *last = f->terms[f->count - 1].variable;
  if (last->divisor == 0)
    return NULL;
  return last->remainder.form == f || last->remainder.form == f->opposite ? last : NULL;
}

/* Of two parallel inequalities, keeps the stronger. Between equals a derived one wins, since it
 * needs no test. */
static void keep_stronger(constraint *old, constraint c) {
  if (c.value.constant < old->value.constant ||
      (c.value.constant == old->value.constant && c.origin > old->origin))
    *old = c;
}

/* Whether c holds where `equation`, which is parallel to it, does. */
static bool holds_on(const constraint *c, const constraint *equation) {
  bool same = c->value.form == equation->value.form;
  wide value = c->value.constant + (same ? -equation->value.constant : equation->value.constant);
  return c->kind == EQUATION ? value == 0 : value >= 0;
}

/* Inserts a primitive inequality or equation, merging it with those that are parallel. */
static void insert_linear(scanner *s, conjunction *constraints, constraint c) {
  const form *f = c.value.form;
  const form *opposite = mzs_negate(s, c.value).form;
  constraint *same = NULL;
  mzs_charge(s, 2 * (uint64_t)constraints->count);
  for (int i = constraints->count; i-- > 0;) {
    constraint *old = &constraints->items[i];
    if ((old->value.form != f && old->value.form != opposite) || old->kind == CONGRUENCE)
      continue;
    wide width = old->value.constant + c.value.constant;
    if (old->kind == EQUATION) {
      constraints->empty |= !holds_on(&c, old);
      return;
    }
    if (c.kind == EQUATION) {
      constraints->empty |= !holds_on(old, &c);
      remove_at(constraints, i);
    } else if (old->value.form == f) {
      same = old;
    } else if (width == 0 && (!f->opaque || floor_with_remainder(f))) {
      remove_at(constraints, i);
      mzs_add(s, constraints, is_zero(c.value));
      return;
    } else {
      constraints->empty |= width < 0;
    }
  }
  if (same)
    keep_stronger(same, c);
  else
    insert_sorted(s, constraints, c);
}

/* Adds a constraint on a floor's remainder if it allows all, one or none of its values. */
static bool add_on_remainder(scanner *s, conjunction *constraints, constraint c) {
  mzs_negate(s, c.value);
  const variable *v = floor_with_remainder(c.value.form);
  if (!v)
    return false;
  bool from_below = c.value.form == v->remainder.form;
  wide limit = v->remainder.constant + (from_below ? -c.value.constant : c.value.constant);
  wide least = (from_below || c.kind == EQUATION) && limit > 0 ? limit : 0;
  wide most = (!from_below || c.kind == EQUATION) && limit < v->divisor ? limit : v->divisor - 1;
  if (least == most)
    mzs_add(s, constraints, is_multiple(plus(v->numerator, -least), v->divisor));
  constraints->empty |= least > most;
  return least >= most || most - least == v->divisor - 1;
}

/* A floor at the innermost level that x >= 0 can be solved for, or NULL. */
static variable *solvable_floor(affine x) {
  variable *found = NULL;
  int innermost = 0;
  for (int i = x.form->count; i-- > 0;) {
    term t = x.form->terms[i];
    if (t.variable->level != x.form->level)
      continue;
    if (t.variable->divisor != 0 && word_abs(t.coefficient) == 1)
      return t.variable;
    found = t.variable;
    innermost++;
  }
  return innermost == 1 ? found : NULL;
}

/* floor(g / d) >= h is g >= d * h, and floor(g / d) <= h is g <= d * h + d - 1. */
static affine unfold_floor(scanner *s, affine x, variable *v) {
  int64_t a = coefficient_of(x, v);
  affine limit = mzs_floor(s, mzs_without(s, x, v), word_abs(a));
  affine unfolded = mzs_combine(s, a > 0 ? 1 : -1, v->numerator, v->divisor, limit);
  return a > 0 ? unfolded : plus(unfolded, v->divisor - 1);
}

static void add_inequality(scanner *s, conjunction *constraints, constraint c) {
  c.value = mzs_divide(s, c.value, c.value.form->content);
  if (is_opaque(&c)) {
    if (add_on_remainder(s, constraints, c))
      return;
    variable *v = solvable_floor(c.value);
    if (v) {
      c.value = unfold_floor(s, c.value, v);
      mzs_add(s, constraints, c);
      return;
    }
  }
  insert_linear(s, constraints, c);
}

/* Equations are never opaque, so each can be solved for its level. */
static void add_equation(scanner *s, conjunction *constraints, affine x) {
  if (x.form->content > 1 && floor_mod(x.constant, x.form->content) != 0) {
    constraints->empty = true;
    return;
  }
  x = mzs_divide(s, x, x.form->content);
  if (!x.form->opaque) {
    insert_linear(s, constraints,
                  is_zero(innermost_term(x.form).coefficient > 0 ? x : mzs_negate(s, x)));
  } else if (!add_on_remainder(s, constraints, is_zero(x))) {
    mzs_add(s, constraints, non_negative(x));
    mzs_add(s, constraints, non_negative(mzs_negate(s, x)));
  }
}

static void add_congruence(scanner *s, conjunction *constraints, affine x, int64_t modulus) {
  x = mzs_residue(s, 1, x, modulus);
  int64_t common = word_gcd(x.form->content, modulus);
  constraints->empty |= floor_mod(x.constant, common) != 0;
  if (constraints->empty || common == modulus)
    return;
  modulus /= common;
  x = mzs_divide(s, x, common);
  /* A unit coefficient for the innermost variable makes the congruence canonical. */
  int64_t a = floor_mod(innermost_term(x.form).coefficient, modulus);
  if (a != 1 && word_gcd(a, modulus) == 1)
    x = mzs_residue(s, inverse_mod(a, modulus), x, modulus);
  constraint c = is_multiple(x, modulus);
  if (!mzs_contains(*constraints, &c))
    insert_sorted(s, constraints, c);
}

void mzs_add(scanner *s, conjunction *constraints, constraint c) {
  if (constraints->empty)
    return;
  if (c.kind == CONGRUENCE)
    add_congruence(s, constraints, c.value, c.modulus);
  else if (is_constant(c.value))
    constraints->empty = c.kind == EQUATION ? c.value.constant != 0 : c.value.constant < 0;
  else if (c.kind == EQUATION)
    add_equation(s, constraints, c.value);
  else
    add_inequality(s, constraints, c);
}

void mzs_add_all(scanner *s, conjunction *constraints, conjunction more) {
  constraints->empty |= more.empty;
  for (int i = 0; i < more.count; i++)
    mzs_add(s, constraints, more.items[i]);
}

void mzs_add_substituted(scanner *s, conjunction *constraints, constraint c, variable *v,
                         quotient value) {
  quotient result = mzs_substitute(s, c.value, v, value);
  c.value = result.numerator;
  c.modulus = mzs_multiply(s, c.modulus, result.denominator);
  mzs_add(s, constraints, c);
}

conjunction mzs_substitute_all(scanner *s, conjunction constraints, variable *v, quotient value) {
  int first = 0;
  while (first < constraints.count && !may_mention(constraints.items[first].value, v))
    first++;
  mzs_charge(s, (uint64_t)first);
  if (first == constraints.count)
    return constraints;
  conjunction result = {MZS_NEW(s, constraint, constraints.count), 0, constraints.count,
                        constraints.empty};
  for (int i = 0; i < constraints.count; i++)
    if (!may_mention(constraints.items[i].value, v))
      result.items[result.count++] = constraints.items[i];
  for (int i = first; i < constraints.count; i++)
    if (may_mention(constraints.items[i].value, v))
      mzs_add_substituted(s, &result, constraints.items[i], v, value);
  return result;
}

conjunction mzs_copy(scanner *s, conjunction constraints) {
  conjunction copy = {MZS_NEW(s, constraint, constraints.count + 2), constraints.count,
                      constraints.count + 2, constraints.empty};
  if (constraints.count > 0)
    memcpy(copy.items, constraints.items, (size_t)constraints.count * sizeof(constraint));
  return copy;
}

conjunction mzs_levels_of(conjunction constraints, int first, int last) {
  int begin = 0;
  while (begin < constraints.count && level_of(&constraints.items[begin]) < first)
    begin++;
  int end = last >= LOCAL_LEVEL ? constraints.count : begin;
  while (end < constraints.count && level_of(&constraints.items[end]) <= last)
    end++;
  return (conjunction){begin < end ? &constraints.items[begin] : NULL, end - begin, 0,
                       constraints.empty};
}

conjunction mzs_bounds_of(scanner *s, conjunction constraints, int level) {
  conjunction bounds = {0};
  for (int i = 0; i < constraints.count; i++) {
    constraint c = constraints.items[i];
    if (!is_bound(&c, level))
      continue;
    if (c.kind == EQUATION) {
      MZS_APPEND(s, &bounds, non_negative(c.value));
      c = non_negative(mzs_negate(s, c.value));
    }
    MZS_APPEND(s, &bounds, c);
  }
  return bounds;
}

const constraint *mzs_equation_at(const scanner *s, conjunction constraints, int level) {
  const constraint *best = NULL;
  wide least_cost = 0;
  for (int i = 0; i < constraints.count; i++) {
    const constraint *c = &constraints.items[i];
    if (c->kind != EQUATION || level_of(c) != level)
      continue;
    wide cost = ((wide)coefficient_of(c->value, s->level[level]) << 32) + c->value.form->count;
    if (!best || cost < least_cost) {
      best = c;
      least_cost = cost;
    }
  }
  return best;
}

constraint mzs_complement(scanner *s, constraint c) {
  assert(c.kind != EQUATION);
  if (c.kind == INEQUALITY)
    return non_negative(plus(mzs_negate(s, c.value), -1));
  if (c.modulus == 2)
    return is_multiple(mzs_residue(s, 1, plus(c.value, 1), 2), 2);
  affine remainder = mzs_combine(s, 1, c.value, -c.modulus, mzs_floor(s, c.value, c.modulus));
  return non_negative(plus(remainder, -1));
}

bool mzs_conjunction_equal(conjunction a, conjunction b) {
  if (a.count != b.count || a.empty != b.empty)
    return false;
  for (int i = 0; i < a.count && a.items != b.items; i++)
    if (!constraint_equal(&a.items[i], &b.items[i]) || a.items[i].origin != b.items[i].origin)
      return false;
  return true;
}

bool mzs_contains(conjunction constraints, const constraint *c) {
  for (int i = 0; i < constraints.count; i++)
    if (constraint_equal(&constraints.items[i], c))
      return true;
  return false;
}

bool mzs_stated_minimum(wide *minimum, conjunction constraints, const form *f) {
  for (int i = 0; i < constraints.count; i++) {
    const constraint *c = &constraints.items[i];
    bool same = c->value.form == f && c->kind != CONGRUENCE;
    if (same || (c->kind == EQUATION && c->value.form->opposite == f)) {
      *minimum = same ? -c->value.constant : c->value.constant;
      return true;
    }
  }
  return false;
}

wide mzs_width(const constraint *c, conjunction constraints) {
  wide minimum = 0;
  const form *opposite = c->value.form->opposite;
  return opposite && mzs_stated_minimum(&minimum, constraints, opposite)
             ? c->value.constant - minimum + 1
             : 0;
}

bool mzs_states(conjunction constraints, const constraint *c) {
  if (c->kind != INEQUALITY)
    return mzs_contains(constraints, c);
  wide minimum = 0;
  return mzs_stated_minimum(&minimum, constraints, c->value.form) &&
         minimum + c->value.constant >= 0;
}

conjunction mzs_unstated(scanner *s, conjunction constraints, conjunction known) {
  conjunction rest = {.empty = constraints.empty};
  mzs_charge(s, (uint64_t)constraints.count * (uint64_t)known.count);
  for (int i = 0; i < constraints.count; i++)
    if (!mzs_states(known, &constraints.items[i]))
      MZS_APPEND(s, &rest, constraints.items[i]);
  return rest;
}
