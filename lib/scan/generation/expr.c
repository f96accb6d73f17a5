#include "scan/generation/expr.h"

#include <string.h>

void *mzs_tree_allocate(scanner *s, size_t size) {
  mzs_charge_bytes(s, size);
  void *memory = mzs_arena_allocate(&s->tree->arena, size);
  if (!memory)
    mzs_fail(s, MZ_NO_MEMORY);
  return memset(memory, 0, size);
}

/* The level of the statement's number has no variable. */
int mzs_tree_variable(const scanner *s, int level) {
  int variable = position_at(level) - (level > s->statement_level);
  return level % LEVEL_STEP == 0 ? variable : variable + s->tree->variables / 2;
}

static const mz_expr *new_expr(scanner *s, mz_expr_kind kind, wide value, const mz_expr *left,
                               const mz_expr *right) {
  if (!fits_word(value))
    mzs_fail(s, MZ_OVERFLOW);
  assert((kind < MZ_EXPR_FLOOR || kind > MZ_EXPR_MOD || value > 1) &&
         "a division has a proper divisor");
  mz_expr *e = mzs_tree_allocate(s, sizeof *e);
  *e = (mz_expr){kind, (int64_t)value, left, right};
  return e;
}

static const mz_expr *constant(scanner *s, wide value) {
  return new_expr(s, MZ_EXPR_CONSTANT, value, NULL, NULL);
}

const mz_expr *mzs_expr_binary(scanner *s, mz_expr_kind kind, const mz_expr *left,
                               const mz_expr *right) {
  if (!left || !right)
    return left ? left : right;
  return new_expr(s, kind, 0, left, right);
}

const mz_expr *mzs_expr_fold(scanner *s, mz_expr_kind kind, const mz_expr *const *operands,
                             int count) {
  if (count <= 1)
    return count == 1 ? operands[0] : NULL;
  int half = (count + 1) / 2;
  const mz_expr *left = mzs_expr_fold(s, kind, operands, half);
  return mzs_expr_binary(s, kind, left, mzs_expr_fold(s, kind, operands + half, count - half));
}

static const mz_expr *scaled(scanner *s, int64_t factor, const mz_expr *e) {
  return factor == 1 ? e : new_expr(s, MZ_EXPR_SCALE, factor, e, NULL);
}

static const mz_expr *variable_expr(scanner *s, variable *v) {
  if (v->expr)
    return v->expr;
  assert(v->level != LOCAL_LEVEL && v != s->twin &&
         (v->level > 0 || v->divisor != 0 || v->number < s->parameters) &&
         "helper variables do not reach the tree");
  if (v->divisor != 0)
    v->expr = new_expr(s, MZ_EXPR_FLOOR, v->divisor, mzs_expr_affine(s, v->numerator), NULL);
  else if (v->level == 0)
    v->expr = new_expr(s, MZ_EXPR_PARAMETER, v->number, NULL, NULL);
  else
    v->expr = new_expr(s, MZ_EXPR_VARIABLE, mzs_tree_variable(s, v->level), NULL, NULL);
  return v->expr;
}

/* Adds the terms of one sign to `sum`, those on parameters last. */
static const mz_expr *add_terms(scanner *s, const mz_expr *sum, const form *f, bool positive) {
  for (int pass = 0; pass < 2; pass++)
    for (int i = 0; i < f->count; i++) {
      term t = f->terms[i];
      if ((t.coefficient > 0) == positive && (t.variable->level == 0) == (pass == 1))
        sum = mzs_expr_binary(s, MZ_EXPR_ADD, sum,
                              scaled(s, t.coefficient, variable_expr(s, t.variable)));
    }
  return sum;
}

/* x + extra, in the order that people write sums. `extra` may be NULL. */
static const mz_expr *sum_of(scanner *s, affine x, const mz_expr *extra) {
  const mz_expr *sum = add_terms(s, NULL, x.form, true);
  if (!sum && x.constant > 0 && !extra) {
    sum = constant(s, x.constant);
    x.constant = 0;
  }
  sum = mzs_expr_binary(s, MZ_EXPR_ADD, sum, extra);
  sum = add_terms(s, sum, x.form, false);
  return x.constant != 0 || !sum ? mzs_expr_binary(s, MZ_EXPR_ADD, sum, constant(s, x.constant))
                                 : sum;
}

const mz_expr *mzs_expr_add_scaled(scanner *s, affine x, int64_t factor, const mz_expr *e) {
  if (e->kind == MZ_EXPR_CONSTANT)
    return sum_of(s, plus(x, (wide)factor * e->value), NULL);
  return sum_of(s, x, scaled(s, factor, e));
}

const mz_expr *mzs_expr_affine(scanner *s, affine x) {
  /* g - d * floor(g / d) is shorter as a remainder. */
  term last = x.form->count > 1 ? x.form->terms[x.form->count - 1] : (term){0};
  if (last.variable && last.variable->divisor != 0 &&
      last.coefficient % last.variable->divisor == 0) {
    int64_t factor = -last.coefficient / last.variable->divisor;
    affine rest = mzs_combine(s, 1, x, -factor, last.variable->remainder);
    if (rest.form->count + 1 < x.form->count)
      return mzs_expr_add_scaled(
          s, rest, factor,
          mzs_expr_divide(s, MZ_EXPR_MOD, last.variable->numerator, last.variable->divisor));
  }
  return sum_of(s, x, NULL);
}

const mz_expr *mzs_expr_divide(scanner *s, mz_expr_kind kind, affine x, int64_t divisor) {
  if (kind == MZ_EXPR_MOD)
    return x.form->content % divisor == 0 ? constant(s, floor_mod(x.constant, divisor))
                                          : new_expr(s, kind, divisor, mzs_expr_affine(s, x), NULL);
  int64_t common = word_gcd(x.form->content, divisor);
  x = mzs_divide(s, kind == MZ_EXPR_CEIL ? plus(x, common - 1) : x, common);
  const mz_expr *numerator = mzs_expr_affine(s, x);
  return common == divisor ? numerator : new_expr(s, kind, divisor / common, numerator, NULL);
}

/* What stands alone on one side of a comparison: a remainder, or else the innermost variable. */
static affine subject_of(scanner *s, affine x, bool *positive) {
  term top = innermost_term(x.form);
  if (top.variable->divisor != 0 && top.coefficient % top.variable->divisor == 0) {
    *positive = top.coefficient < 0;
    return mzs_combine(s, -top.coefficient / top.variable->divisor, top.variable->remainder, 0, x);
  }
  *positive = top.coefficient > 0;
  return mzs_combine(s, top.coefficient, mzs_affine_of(s, top.variable), 0, x);
}

static const mz_expr *comparison(scanner *s, const constraint *c) {
  if (c->kind == CONGRUENCE)
    return mzs_expr_binary(s, MZ_EXPR_EQUAL,
                           mzs_expr_divide(s, MZ_EXPR_MOD, (affine){c->value.form, 0}, c->modulus),
                           constant(s, floor_mod(-c->value.constant, c->modulus)));
  bool positive = false;
  affine subject = subject_of(s, c->value, &positive);
  affine rest = mzs_combine(s, 1, c->value, -1, subject);
  return mzs_expr_binary(s, c->kind == EQUATION ? MZ_EXPR_EQUAL : MZ_EXPR_AT_LEAST,
                         mzs_expr_affine(s, positive ? subject : rest),
                         mzs_expr_affine(s, mzs_negate(s, positive ? rest : subject)));
}

const mz_expr *mzs_expr_condition(scanner *s, conjunction constraints) {
  const mz_expr *condition = NULL;
  for (int i = 0; i < constraints.count; i++)
    condition = mzs_expr_binary(s, MZ_EXPR_AND, condition, comparison(s, &constraints.items[i]));
  return condition;
}
