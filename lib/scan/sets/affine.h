/* Affine expressions over parameters, levels and floors.
 *
 * Linear forms are sparse and interned: equal forms are the same object, so parallel constraints
 * are found by comparing pointers. A floor is a variable too, interned in a canonical way, so
 * floor((i + 8) / 4) and floor(2 * i / 8) + 2 are the same expression. */
#ifndef MOTZKIN_SCAN_AFFINE_H
#define MOTZKIN_SCAN_AFFINE_H

#include <limits.h>

#include "scan/base/scanner.h"

/* The level of existential variables, inside all others. */
enum { LOCAL_LEVEL = INT_MAX - 1 };

typedef struct {
  variable *variable;
  int64_t coefficient;
} term;

typedef struct form {
  struct form *next;     /* in its hash bucket */
  struct form *opposite; /* once computed */
  variable *floors;      /* those that have this form in their numerator */
  uint64_t hash;
  uint64_t mentions; /* the union of its variables' `mentions` */
  int64_t content;   /* the gcd of its coefficients */
  int bits;          /* the sum of their binary logarithms, rounded down */
  int level;         /* of its innermost variable */
  bool opaque;       /* it has a floor at that level, so it is no bound for that level's loop */
  int count;
  term terms[]; /* by variable number */
} form;

typedef struct {
  form *form;
  wide constant;
} affine;

/* A division known to leave no remainder. */
typedef struct {
  affine numerator;
  int64_t denominator;
} quotient;

struct variable {
  int number, level;
  uint64_t mentions; /* a Bloom filter of the variables that its value depends on */
  form *alone;

  /* A floor is floor(numerator / divisor); other variables have divisor 0. */
  int64_t divisor;
  affine numerator, remainder;
  variable *next_floor;
  int size; /* terms, when written out in full */

  /* Set by the context, and undone with it. */
  int column;         /* in the simplex, or 0 */
  affine replacement; /* no form if there is none */

  const mz_expr *expr;
};

typedef MZS_LIST(variable *) variable_list;

void mzs_forms_init(scanner *s);
variable *mzs_variable_new(scanner *s, int level);
/* Creates the variables of the parameters and of that many even levels. */
void mzs_variables_init(scanner *s, int parameters, int levels);

affine mzs_constant(scanner *s, wide value);
affine mzs_affine_of(scanner *s, variable *v);
/* From a row that has the constant, then a coefficient for each of `columns`, in any order. */
affine mzs_affine_from_row(scanner *s, const int64_t *row, variable *const *columns, int count);

/* a * x + b * y */
affine mzs_combine(scanner *s, int64_t a, affine x, int64_t b, affine y);
affine mzs_negate(scanner *s, affine x);
/* Divides the coefficients exactly and rounds the constant down. */
affine mzs_divide(scanner *s, affine x, int64_t divisor);
/* factor * x, with each coefficient reduced to (-modulus/2, modulus/2]. */
affine mzs_residue(scanner *s, int64_t factor, affine x, int64_t modulus);
affine mzs_floor(scanner *s, affine x, int64_t divisor);
/* x with `value` in place of v, in floors too. The value may mention v. */
quotient mzs_substitute(scanner *s, affine x, variable *v, quotient value);
/* The value of v that makes x zero. x must have a term in v. */
quotient mzs_solve(scanner *s, affine x, variable *v);

static inline bool is_constant(affine x) { return x.form->count == 0; }

static inline bool affine_equal(affine x, affine y) {
  return x.form == y.form && x.constant == y.constant;
}

static inline affine plus(affine x, wide constant) {
  return (affine){x.form, x.constant + constant};
}

static inline quotient whole(affine x) { return (quotient){x, 1}; }

static inline bool may_mention(affine x, const variable *v) {
  return (x.form->mentions & v->mentions) != 0;
}

static inline int64_t coefficient_of(affine x, const variable *v) {
  for (int i = x.form->count; i-- > 0;)
    if (x.form->terms[i].variable == v)
      return x.form->terms[i].coefficient;
  return 0;
}

static inline term innermost_term(const form *f) {
  int i = f->count - 1;
  while (f->terms[i].variable->level != f->level)
    i--;
  return f->terms[i];
}

static inline bool has_floor(affine x) {
  for (int i = 0; i < x.form->count; i++)
    if (x.form->terms[i].variable->divisor != 0)
      return true;
  return false;
}

/* x without its term in v. */
static inline affine mzs_without(scanner *s, affine x, variable *v) {
  return mzs_combine(s, 1, x, -coefficient_of(x, v), mzs_affine_of(s, v));
}

#endif
