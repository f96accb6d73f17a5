#include "scan/sets/context.h"

#include <string.h>

enum { FIRST_WIDTH = 6, WIDTH_STEP = 4, FLOOR_BRANCHES = 2, MAX_ROW_BITS = 80 };

typedef struct context {
  conjunction rows;       /* of the simplex, in order, to fill a wider one */
  variable_list columns;  /* of the simplex, from column 1 */
  variable_list replaced; /* variables that have a replacement */
  variable_list unknowns; /* a pool of helper variables; the first `unknowns_used` are in use */
  int unknowns_used;
  int width;
  int64_t *dense;
  bool empty;
} context;

void mzs_sets_init(scanner *s) {
  mzs_forms_init(s);
  s->context = MZS_ZEROS(s, context, 1);
}

/* The simplex ---------------------------------------------------------------------------------- */

/* For a constraint in `dense` whose constant does not fit a word: adds it to the simplex, or with
 * `implied` asks whether the simplex implies it. */
static fme_status with_big_row(scanner *s, const constraint *c, bool *implied) {
  fme_system_reset(&s->system, s->context->width);
  fme_status status = fme_matrix_append_si(&s->system.inequalities, s->context->dense);
  if (status != FME_OK)
    return status;
  fmpz *row = fme_matrix_row(&s->system.inequalities, 0);
  fmpz_set_signed_uiui(row, (ulong)(c->value.constant >> 64), (ulong)c->value.constant);
  if (implied)
    return fme_simplex_implies(implied, s->simplex, row, true);
  return c->kind == EQUATION ? fme_simplex_add_equation(s->simplex, row)
                             : fme_simplex_add_inequality(s->simplex, row);
}

static const int64_t *dense_row(scanner *s, affine x) {
  int64_t *row = s->context->dense;
  memset(row, 0, (size_t)(s->context->width + 1) * sizeof *row);
  row[0] = (int64_t)x.constant;
  for (int i = 0; i < x.form->count; i++)
    row[x.form->terms[i].variable->column] = x.form->terms[i].coefficient;
  mzs_charge(s, 32);
  return row;
}

static void send_row(scanner *s, const constraint *c) {
  const int64_t *row = dense_row(s, c->value);
  if (!fits_word(c->value.constant))
    mzs_check_fme(s, with_big_row(s, c, NULL));
  else if (c->kind == EQUATION)
    mzs_check_fme(s, fme_simplex_add_equation_si(s->simplex, row));
  else
    mzs_check_fme(s, fme_simplex_add_inequality_si(s->simplex, row));
}

static void widen(scanner *s) {
  context *known = s->context;
  known->width = known->width ? known->width + WIDTH_STEP + known->width / 4 : FIRST_WIDTH;
  known->dense = MZS_NEW(s, int64_t, known->width + 1);
  if (s->simplex)
    mzs_check_fme(s, fme_simplex_reset(s->simplex, known->width));
  else
    s->simplex = fme_simplex_new(known->width, s->fme);
  if (!s->simplex)
    mzs_fail(s, MZ_NO_MEMORY);
  for (int i = 0; i < known->rows.count; i++)
    send_row(s, &known->rows.items[i]);
}

static void give_column(scanner *s, variable *v) {
  context *known = s->context;
  if (known->columns.count == known->width)
    widen(s);
  MZS_APPEND(s, &known->columns, v);
  v->column = known->columns.count;
}

static void push_row(scanner *s, constraint c) {
  for (int i = 0; i < c.value.form->count; i++)
    if (c.value.form->terms[i].variable->column == 0)
      give_column(s, c.value.form->terms[i].variable);
  send_row(s, &c);
  MZS_APPEND(s, &s->context->rows, c);
  assert(s->context->rows.count == fme_simplex_snapshot(s->simplex) && "a scope is a snapshot");
  s->context->empty |= fme_simplex_is_empty(s->simplex);
}

enum { ROW_TRIVIAL = -1, ROW_IGNORED = -2 };

/* Assumes that a reduced expression is non-negative, and returns its number in the simplex.
 * Inequalities with several huge coefficients would slow all later queries and prove little, so
 * they are left out. */
static int push_inequality(scanner *s, affine x) {
  if (is_constant(x) || s->context->empty) {
    s->context->empty |= x.constant < 0;
    return ROW_TRIVIAL;
  }
  x = mzs_divide(s, x, x.form->content);
  if (x.form->bits > MAX_ROW_BITS)
    return ROW_IGNORED;
  push_row(s, non_negative(x));
  return s->context->rows.count - 1;
}

static bool simplex_implies(scanner *s, affine x) {
  if (is_constant(x))
    return x.constant >= 0;
  for (int i = 0; i < x.form->count; i++)
    if (x.form->terms[i].variable->column == 0)
      return false;
  constraint c = non_negative(mzs_divide(s, x, x.form->content));
  const int64_t *row = dense_row(s, c.value);
  bool implied = false;
  mzs_check_fme(s, fits_word(c.value.constant)
                       ? fme_simplex_implies_si(&implied, s->simplex, row, true)
                       : with_big_row(s, &c, &implied));
  return implied;
}

/* The lattice ---------------------------------------------------------------------------------- */

static void replace(scanner *s, variable *v, affine value) {
  assert(!v->replacement.form && coefficient_of(value, v) == 0 && "replacements have no cycles");
  if (v->column != 0)
    push_row(s, is_zero(mzs_combine(s, 1, mzs_affine_of(s, v), -1, value)));
  v->replacement = value;
  MZS_APPEND(s, &s->context->replaced, v);
}

static void bound_remainder(scanner *s, const variable *v) {
  affine remainder = mzs_reduce(s, v->remainder);
  push_inequality(s, remainder);
  push_inequality(s, plus(mzs_negate(s, remainder), v->divisor - 1));
}

/* Tells the context what a floor means, when it first meets it. */
static void define_floor(scanner *s, variable *v) {
  affine numerator = mzs_reduce(s, v->numerator);
  if (numerator.form->content % v->divisor == 0) {
    replace(s, v, mzs_divide(s, numerator, v->divisor));
  } else {
    give_column(s, v);
    bound_remainder(s, v);
  }
}

affine mzs_reduce(scanner *s, affine x) {
  affine result = x;
  for (int i = 0; i < x.form->count; i++) {
    term t = x.form->terms[i];
    if (t.variable->divisor != 0 && t.variable->column == 0 && !t.variable->replacement.form)
      define_floor(s, t.variable);
    if (!t.variable->replacement.form)
      continue;
    affine value = mzs_reduce(s, t.variable->replacement);
    affine change = mzs_combine(s, 1, value, -1, mzs_affine_of(s, t.variable));
    result = mzs_combine(s, 1, result, t.coefficient, change);
  }
  return result;
}

static affine new_unknown(scanner *s) {
  context *known = s->context;
  if (known->unknowns_used == known->unknowns.count) {
    variable *v = mzs_variable_new(s, 0);
    MZS_APPEND(s, &known->unknowns, v);
  }
  return mzs_affine_of(s, known->unknowns.items[known->unknowns_used++]);
}

/* The term with the smallest coefficient, and among those one that the simplex does not hold. */
static term pivot_term(const form *f) {
  term best = f->terms[f->count - 1];
  for (int i = f->count - 1; i-- > 0;) {
    term t = f->terms[i];
    int64_t excess = word_abs(t.coefficient) - word_abs(best.coefficient);
    if (excess < 0 || (excess == 0 && best.variable->column != 0 && t.variable->column == 0))
      best = t;
  }
  return best;
}

/* Solves x = 0 for a reduced x by Euclid's algorithm: each step is a unimodular change of variables
 * that leaves the other coefficients smaller than the pivot's. */
static void solve(scanner *s, affine x) {
  if (is_constant(x) || floor_mod(x.constant, x.form->content) != 0) {
    s->context->empty |= x.constant != 0;
    return;
  }
  x = mzs_divide(s, x, x.form->content);
  for (;;) {
    term pivot = pivot_term(x.form);
    quotient value = mzs_solve(s, x, pivot.variable);
    if (value.denominator == 1) {
      replace(s, pivot.variable, value.numerator);
      return;
    }
    affine rest = mzs_residue(s, 1, value.numerator, value.denominator);
    affine multiple =
        mzs_divide(s, mzs_combine(s, 1, value.numerator, -1, rest), value.denominator);
    affine unknown = new_unknown(s);
    replace(s, pivot.variable, mzs_combine(s, 1, multiple, 1, unknown));
    x = mzs_combine(s, value.denominator, unknown, -1, rest);
  }
}

/* A coarser lattice may tighten the definitions of the floors. */
static void tighten_floors(scanner *s) {
  const context *known = s->context;
  for (int i = known->columns.count; i-- > 0 && !known->empty;) {
    const variable *v = known->columns.items[i];
    if (v->divisor != 0 && mzs_reduce(s, v->remainder).form->content > 1)
      bound_remainder(s, v);
  }
}

/* The interface -------------------------------------------------------------------------------- */

scope mzs_enter(scanner *s) {
  const context *known = s->context;
  return (scope){known->rows.count, known->columns.count, known->replaced.count,
                 known->unknowns_used, known->empty};
}

void mzs_leave(scanner *s, scope outer) {
  context *known = s->context;
  assert(known->rows.count >= outer.rows && known->replaced.count >= outer.replacements &&
         "scopes nest");
  if (known->rows.count > outer.rows)
    mzs_check_fme(s, fme_simplex_rollback(s->simplex, outer.rows));
  known->rows.count = outer.rows;
  while (known->columns.count > outer.columns)
    known->columns.items[--known->columns.count]->column = 0;
  while (known->replaced.count > outer.replacements)
    known->replaced.items[--known->replaced.count]->replacement.form = NULL;
  known->unknowns_used = outer.unknowns;
  known->empty = outer.empty;
}

void mzs_assume(scanner *s, constraint c) {
  if (s->context->empty)
    return;
  affine x = mzs_reduce(s, c.value);
  if (c.kind == INEQUALITY) {
    push_inequality(s, x);
    return;
  }
  if (c.kind == CONGRUENCE)
    x = mzs_combine(s, 1, mzs_residue(s, 1, x, c.modulus), -c.modulus, new_unknown(s));
  solve(s, x);
  tighten_floors(s);
}

void mzs_assume_all(scanner *s, conjunction constraints) {
  s->context->empty |= constraints.empty;
  /* The lattice comes first, since it tightens the inequalities. */
  for (int i = 0; i < constraints.count; i++)
    if (constraints.items[i].kind != INEQUALITY)
      mzs_assume(s, constraints.items[i]);
  for (int i = 0; i < constraints.count; i++)
    if (constraints.items[i].kind == INEQUALITY)
      mzs_assume(s, constraints.items[i]);
}

bool mzs_is_impossible(const scanner *s) { return s->context->empty; }

bool mzs_known_residue(int64_t *residue, scanner *s, affine x, int64_t modulus) {
  x = mzs_reduce(s, x);
  *residue = floor_mod(x.constant, modulus);
  return x.form->content % modulus == 0;
}

bool mzs_implies(scanner *s, constraint c) {
  int64_t residue = 0;
  if (s->context->empty)
    return true;
  if (c.kind == CONGRUENCE)
    return mzs_known_residue(&residue, s, c.value, c.modulus) && residue == 0;
  affine x = mzs_reduce(s, c.value);
  return simplex_implies(s, x) && (c.kind == INEQUALITY || simplex_implies(s, mzs_negate(s, x)));
}

bool mzs_implies_all(scanner *s, conjunction constraints) {
  for (int i = 0; i < constraints.count; i++)
    if (!mzs_implies(s, constraints.items[i]))
      return false;
  return !constraints.empty || s->context->empty;
}

bool mzs_excludes(scanner *s, conjunction constraints) {
  scope outer = mzs_enter(s);
  mzs_assume_all(s, constraints);
  bool empty = s->context->empty;
  mzs_leave(s, outer);
  return empty;
}

/* If the simplex's point has a coordinate that is not an integer, sets `above` to the inequality
 * that rounds it up. Floors and inner levels come first, since they have the fewest values. */
static bool find_fraction(constraint *above, scanner *s) {
  const context *known = s->context;
  if (known->rows.count == 0)
    return false;
  fme_system_reset(&s->system, known->width);
  fmpz *point = fme_matrix_push(&s->system.inequalities);
  mzs_check_fme(s, point ? fme_simplex_sample(point, s->simplex) : FME_NO_MEMORY);
  for (int j = known->columns.count; j > 0 && fmpz_fits_si(point); j--) {
    if (!fmpz_fits_si(point + j) || fmpz_divisible(point + j, point))
      continue;
    wide floor = floor_div(fmpz_get_si(point + j), fmpz_get_si(point));
    *above = non_negative(plus(mzs_affine_of(s, known->columns.items[j - 1]), -floor - 1));
    return true;
  }
  return false;
}

static bool branch(scanner *s, conjunction constraints, int *branches) {
  scope outer = mzs_enter(s);
  mzs_assume_all(s, constraints);
  bool refuted = s->context->empty;
  constraint above;
  if (!refuted && --*branches >= 0 && find_fraction(&above, s)) {
    constraint below = mzs_complement(s, above);
    refuted = branch(s, only(&below), branches) && branch(s, only(&above), branches);
  }
  mzs_leave(s, outer);
  return refuted;
}

bool mzs_refutes(scanner *s, conjunction constraints, int branches) {
  return branch(s, constraints, &branches);
}

/* Assumes c unless it is implied, which it reports. */
static bool is_implied_else_assume(scanner *s, constraint c) {
  if (mzs_implies(s, c))
    return true;
  /* The simplex treats a floor as a rational variable, which proves little, so a constraint on one
   * is tried again by branch and bound. */
  if (is_opaque(&c) && !mzs_budget_is_low(s)) {
    constraint failure = mzs_complement(s, c);
    if (mzs_refutes(s, only(&failure), FLOOR_BRANCHES))
      return true;
  }
  mzs_assume(s, c);
  return false;
}

static bool is_plain_inequality(const constraint *c) {
  return c->kind == INEQUALITY && !is_opaque(c);
}

/* Assumes the plain inequalities, and marks those that are redundant, innermost first. */
static void mark_redundant(scanner *s, bool *redundant, conjunction constraints) {
  int *numbers = MZS_NEW(s, int, constraints.count);
  for (int i = 0; i < constraints.count; i++)
    if (is_plain_inequality(&constraints.items[i]))
      numbers[i] = push_inequality(s, mzs_reduce(s, constraints.items[i].value));
  for (int i = constraints.count; i-- > 0 && !s->context->empty;) {
    if (!is_plain_inequality(&constraints.items[i]))
      continue;
    redundant[i] = numbers[i] == ROW_TRIVIAL;
    if (numbers[i] >= 0)
      mzs_check_fme(s, fme_simplex_drop_if_redundant(&redundant[i], s->simplex, numbers[i], true));
  }
}

conjunction mzs_minimize(scanner *s, conjunction constraints) {
  if (constraints.count == 0 || constraints.empty)
    return constraints;
  scope outer = mzs_enter(s);
  bool *redundant = MZS_ZEROS(s, bool, constraints.count);
  for (int i = 0; i < constraints.count; i++)
    if (constraints.items[i].kind != INEQUALITY && !is_opaque(&constraints.items[i]))
      redundant[i] = is_implied_else_assume(s, constraints.items[i]);
  mark_redundant(s, redundant, constraints);
  for (int i = 0; i < constraints.count; i++)
    if (is_opaque(&constraints.items[i]))
      redundant[i] = is_implied_else_assume(s, constraints.items[i]);
  conjunction kept = {MZS_NEW(s, constraint, constraints.count), 0, constraints.count,
                      s->context->empty};
  mzs_leave(s, outer);
  for (int i = 0; i < constraints.count && !kept.empty; i++)
    if (!redundant[i])
      kept.items[kept.count++] = constraints.items[i];
  return kept;
}
