/* Unions without overlaps, so that each point is visited once. */
#include "context.h"
#include "project.h"

/* Appends the points of `rows` that satisfy c, unless there are none. */
static void append_part(scanner *s, disjunction *out, conjunction rows, constraint c) {
  conjunction part = mzs_copy(s, rows);
  mzs_add(s, &part, c);
  if (!mzs_excludes(s, (conjunction){&c, 1, 0, part.empty}))
    MZS_APPEND(s, out, part);
}

/* Appends `rows` minus `removed`, with a part for each constraint that can be the first to fail.
 * Outer levels come first, so that the parts share as few loops as they can. */
static void subtract(scanner *s, disjunction *out, conjunction rows, conjunction removed) {
  scope outer = mzs_enter(s);
  mzs_assume_all(s, rows);
  if (mzs_excludes(s, removed)) {
    MZS_APPEND(s, out, rows);
    removed.count = 0;
  }
  rows = mzs_copy(s, rows);
  for (int i = 0; i < removed.count; i++) {
    constraint c = removed.items[i];
    if (mzs_implies(s, c))
      continue;
    if (c.kind == EQUATION) {
      append_part(s, out, rows, mzs_complement(s, non_negative(c.value)));
      append_part(s, out, rows, non_negative(plus(c.value, -1)));
    } else {
      append_part(s, out, rows, mzs_complement(s, c));
    }
    mzs_add(s, &rows, c);
    mzs_assume(s, c);
  }
  mzs_leave(s, outer);
}

/* Minimises the parts, and drops those that are empty or inside another. */
static disjunction drop_subsets(scanner *s, disjunction parts) {
  disjunction kept = {0};
  for (int i = 0; i < parts.count; i++) {
    scope outer = mzs_enter(s);
    mzs_assume_all(s, parts.items[i]);
    bool inside = mzs_is_impossible(s);
    for (int j = 0; j < kept.count && !inside; j++)
      inside = mzs_implies_all(s, kept.items[j]);
    for (int j = i + 1; j < parts.count && !inside; j++)
      inside = mzs_implies_all(s, parts.items[j]);
    mzs_leave(s, outer);
    if (inside)
      continue;
    conjunction minimal = mzs_minimize(s, parts.items[i]);
    if (!minimal.empty)
      MZS_APPEND(s, &kept, minimal);
  }
  return kept;
}

disjunction mzs_make_disjoint(scanner *s, disjunction parts) {
  if (parts.count < 2)
    return parts;
  parts = drop_subsets(s, parts);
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
