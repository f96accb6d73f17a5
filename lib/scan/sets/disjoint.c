/* Unions without overlaps, so that each point is visited once. */
#include "scan/sets/context.h"
#include "scan/sets/project.h"

/* Appends the points of `constraints` that satisfy c, unless there are none. */
static void append_part(scanner *s, disjunction *out, conjunction constraints, constraint c) {
  conjunction part = mzs_copy(s, constraints);
  mzs_add(s, &part, c);
  if (!part.empty && !mzs_excludes(s, only(&c)))
    MZS_APPEND(s, out, part);
}

/* Appends `constraints` minus `removed`, with a part for each constraint that can be the first to
 * fail. Outer levels come first, so that the parts share as few loops as they can. */
static void subtract(scanner *s, disjunction *out, conjunction constraints, conjunction removed) {
  scope outer = mzs_enter(s);
  mzs_assume_all(s, constraints);
  if (mzs_excludes(s, removed)) {
    MZS_APPEND(s, out, constraints);
    removed.count = 0;
  }
  constraints = mzs_copy(s, constraints);
  for (int i = 0; i < removed.count; i++) {
    constraint c = removed.items[i];
    if (mzs_implies(s, c))
      continue;
    if (c.kind == EQUATION) {
      append_part(s, out, constraints, mzs_complement(s, non_negative(c.value)));
      append_part(s, out, constraints, non_negative(plus(c.value, -1)));
    } else {
      append_part(s, out, constraints, mzs_complement(s, c));
    }
    mzs_add(s, &constraints, c);
    mzs_assume(s, c);
  }
  mzs_leave(s, outer);
}

/* Adds to `valid` those of `constraints` that hold in `other`, and lists the rest in
 * `crossed`. An equation counts as two inequalities. */
static void sort_by_validity(scanner *s, conjunction *valid, conjunction *crossed,
                             conjunction constraints, conjunction other) {
  scope outer = mzs_enter(s);
  mzs_assume_all(s, other);
  for (int i = 0; i < constraints.count; i++) {
    conjunction halves = only(&constraints.items[i]);
    if (constraints.items[i].kind == EQUATION)
      halves = mzs_bounds_of(s, halves, level_of(&constraints.items[i]));
    for (int j = 0; j < halves.count; j++)
      if (mzs_states(other, &halves.items[j]) || mzs_implies(s, halves.items[j]))
        mzs_add(s, valid, halves.items[j]);
      else
        MZS_APPEND(s, crossed, halves.items[j]);
  }
  mzs_leave(s, outer);
}

/* Sets `both` to the constraints that hold in both parts, and returns whether that is exactly their
 * union: each of its points outside the first part must lie in the second. */
static bool coalesce(conjunction *both, scanner *s, conjunction a, conjunction b) {
  conjunction beyond_a = {0};
  conjunction beyond_b = {0};
  *both = (conjunction){0};
  sort_by_validity(s, both, &beyond_a, a, b);
  sort_by_validity(s, both, &beyond_b, b, a);
  scope outer = mzs_enter(s);
  mzs_assume_all(s, *both);
  bool exact = true;
  for (int i = 0; i < beyond_a.count && exact; i++) {
    scope inner = mzs_enter(s);
    mzs_assume(s, mzs_complement(s, beyond_a.items[i]));
    exact = mzs_implies_all(s, beyond_b);
    mzs_leave(s, inner);
  }
  mzs_leave(s, outer);
  return exact;
}

/* Minimises the parts, drops the empty ones, and joins those whose union is convex. */
static disjunction simplify(scanner *s, disjunction parts) {
  disjunction kept = {0};
  for (int i = 0; i < parts.count; i++) {
    conjunction part = mzs_minimize(s, parts.items[i]);
    for (int j = kept.count; j-- > 0 && !part.empty && !mzs_budget_is_low(s);) {
      conjunction both;
      if (!coalesce(&both, s, kept.items[j], part))
        continue;
      part = mzs_minimize(s, both);
      kept.items[j] = kept.items[--kept.count];
      j = kept.count;
    }
    if (!part.empty)
      MZS_APPEND(s, &kept, part);
  }
  return kept;
}

disjunction mzs_make_disjoint(scanner *s, disjunction parts) {
  if (parts.count < 2)
    return parts;
  parts = simplify(s, parts);
  disjunction result = {0};
  for (int i = 0; i < parts.count; i++) {
    disjunction rest = {&parts.items[i], 1, 0};
    for (int j = 0; j < i; j++) {
      disjunction smaller = {0};
      for (int k = 0; k < rest.count; k++)
        subtract(s, &smaller, rest.items[k], parts.items[j]);
      rest = smaller;
    }
    for (int k = 0; k < rest.count; k++)
      MZS_APPEND(s, &result, rest.items[k]);
  }
  return result;
}
