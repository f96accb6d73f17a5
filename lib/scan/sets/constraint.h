/* Constraints on integer points, and their conjunctions. */
#ifndef MOTZKIN_SCAN_CONSTRAINT_H
#define MOTZKIN_SCAN_CONSTRAINT_H

#include "scan/sets/affine.h"

typedef enum { INEQUALITY, EQUATION, CONGRUENCE } constraint_kind;

/* value >= 0, value == 0, or value == 0 modulo `modulus`.
 *
 * A derived constraint came from eliminating the level `origin`. The constraints of that level
 * imply it, so it narrows outer loops but never has to be tested. All others are required. */
typedef struct {
  affine value;
  int64_t modulus;
  constraint_kind kind;
  int origin; /* 0 if required */
} constraint;

/* Those built by mzs_add are sorted by level, tightened, and free of parallel constraints. Copies
 * of the struct share their items, so only a fresh one or an mzs_copy may be changed. */
typedef struct {
  constraint *items;
  int count, capacity;
  bool empty; /* known to have no solution */
} conjunction;

typedef MZS_LIST(conjunction) disjunction;

static inline constraint non_negative(affine x) { return (constraint){x, 0, INEQUALITY, 0}; }
static inline constraint is_zero(affine x) { return (constraint){x, 0, EQUATION, 0}; }

static inline constraint is_multiple(affine x, int64_t modulus) {
  return (constraint){x, modulus, CONGRUENCE, 0};
}

/* A view of one constraint. */
static inline conjunction only(constraint *c) { return (conjunction){c, 1, 0, false}; }

static inline int level_of(const constraint *c) { return c->value.form->level; }
static inline bool is_opaque(const constraint *c) { return c->value.form->opaque; }

/* Whether it limits the range of the loop at `level`. */
static inline bool is_bound(const constraint *c, int level) {
  return level_of(c) == level && c->kind != CONGRUENCE && !is_opaque(c);
}

static inline bool constraint_equal(const constraint *a, const constraint *b) {
  return affine_equal(a->value, b->value) && a->kind == b->kind && a->modulus == b->modulus;
}

static inline bool is_sorted_by_level(conjunction all) {
  for (int i = 1; i < all.count; i++)
    if (level_of(&all.items[i - 1]) > level_of(&all.items[i]))
      return false;
  return true;
}

/* Normalises a constraint and adds it. */
void mzs_add(scanner *s, conjunction *constraints, constraint c);
void mzs_add_all(scanner *s, conjunction *constraints, conjunction more);
/* Adds c with `value` in place of v. */
void mzs_add_substituted(scanner *s, conjunction *constraints, constraint c, variable *v,
                         quotient value);
/* Returns `constraints` itself if v does not occur. */
conjunction mzs_substitute_all(scanner *s, conjunction constraints, variable *v, quotient value);
conjunction mzs_copy(scanner *s, conjunction constraints);

/* The constraints with levels from `first` to `last` of a sorted conjunction, sharing its items. */
conjunction mzs_levels_of(conjunction constraints, int first, int last);
/* The bounds at a level as inequalities, two for an equation. */
conjunction mzs_bounds_of(scanner *s, conjunction constraints, int level);
/* The equation at a level with the smallest coefficient for it, or NULL. */
const constraint *mzs_equation_at(const scanner *s, conjunction constraints, int level);

/* The complement of an inequality or a congruence. */
constraint mzs_complement(scanner *s, constraint c);

bool mzs_conjunction_equal(conjunction a, conjunction b);
bool mzs_contains(conjunction constraints, const constraint *c);
/* The least value of a form that a parallel constraint allows, if there is one. */
bool mzs_stated_minimum(wide *minimum, conjunction constraints, const form *f);
/* How many values an inequality's expression can have, given an opposite one; 0 without one. */
wide mzs_width(const constraint *c, conjunction constraints);
/* Whether a parallel constraint implies c. */
bool mzs_states(conjunction constraints, const constraint *c);
/* The constraints that `known` does not state. */
conjunction mzs_unstated(scanner *s, conjunction constraints, conjunction known);

#endif
