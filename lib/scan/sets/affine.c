#include "scan/sets/affine.h"

#include <string.h>

/* Constants stay this far from the ends of `wide`, so adding a few of them needs no check. */
static const wide MAX_CONSTANT = (wide)1 << 120;
/* Floors nest, so their written size could otherwise double at each level. */
enum { MAX_FLOOR_SIZE = 4096, FIRST_BUCKETS = 128 };

typedef struct form_table {
  form **buckets;
  int count, size;
  form *zero;
  term *scratch;
  int scratch_size;
  int variables;
} form_table;

static term *scratch_terms(scanner *s, int count) {
  form_table *table = s->forms;
  if (count > table->scratch_size) {
    table->scratch_size = 2 * count + 16;
    table->scratch = MZS_NEW(s, term, table->scratch_size);
  }
  return table->scratch;
}

static void link_form(form_table *table, form *f) {
  form **bucket = &table->buckets[f->hash & (uint64_t)(table->size - 1)];
  f->next = *bucket;
  *bucket = f;
}

static void grow_table(scanner *s, form_table *table) {
  form **old = table->buckets;
  int old_size = table->size;
  table->size *= 4;
  table->buckets = MZS_ZEROS(s, form *, table->size);
  for (int i = 0; i < old_size; i++)
    for (form *f = old[i], *next = NULL; f; f = next) {
      next = f->next;
      link_form(table, f);
    }
}

static form *new_form(scanner *s, const term *terms, int count, uint64_t hash) {
  form *f = mzs_allocate(s, 1, sizeof(form) + (size_t)count * sizeof(term));
  *f = (form){.hash = hash, .count = count};
  for (int i = 0; i < count; i++) {
    const variable *v = terms[i].variable;
    assert(terms[i].coefficient != 0 && (i == 0 || terms[i - 1].variable->number < v->number) &&
           "equal forms must have equal terms");
    f->terms[i] = terms[i];
    f->mentions |= v->mentions;
    f->content = word_gcd(f->content, terms[i].coefficient);
    f->bits += 63 - __builtin_clzll((uint64_t)word_abs(terms[i].coefficient));
    if (v->level > f->level) {
      f->level = v->level;
      f->opaque = false;
    }
    f->opaque |= v->level == f->level && v->divisor != 0;
  }
  if (++s->forms->count > s->forms->size)
    grow_table(s, s->forms);
  link_form(s->forms, f);
  return f;
}

static form *intern(scanner *s, const term *terms, int count) {
  uint64_t hash = 0;
  for (int i = 0; i < count; i++) {
    hash += ((uint64_t)terms[i].variable->number << 20) + (uint64_t)terms[i].coefficient;
    hash *= 0x9e3779b97f4a7c15U;
    hash ^= hash >> 32;
  }
  mzs_charge(s, 16 + 8 * (uint64_t)count);
  for (form *f = s->forms->buckets[hash & (uint64_t)(s->forms->size - 1)]; f; f = f->next)
    if (f->hash == hash && f->count == count &&
        memcmp(f->terms, terms, (size_t)count * sizeof *terms) == 0)
      return f;
  return new_form(s, terms, count, hash);
}

void mzs_forms_init(scanner *s) {
  s->forms = MZS_ZEROS(s, form_table, 1);
  s->forms->size = FIRST_BUCKETS;
  s->forms->buckets = MZS_ZEROS(s, form *, FIRST_BUCKETS);
  s->forms->zero = intern(s, scratch_terms(s, 1), 0);
}

variable *mzs_variable_new(scanner *s, int level) {
  variable *v = MZS_NEW(s, variable, 1);
  int number = s->forms->variables++;
  *v = (variable){
      .number = number, .level = level, .mentions = (uint64_t)1 << number % 64, .size = 1};
  return v;
}

void mzs_variables_init(scanner *s, int parameters, int levels) {
  s->parameters = parameters;
  s->parameter = MZS_NEW(s, variable *, parameters);
  s->level = MZS_ZEROS(s, variable *, level_at(levels));
  for (int i = 0; i < parameters; i++)
    s->parameter[i] = mzs_variable_new(s, 0);
  for (int k = 0; k < levels; k++)
    s->level[level_at(k)] = mzs_variable_new(s, level_at(k));
  s->twin = mzs_variable_new(s, level_at(levels));
}

affine mzs_constant(scanner *s, wide value) { return (affine){s->forms->zero, value}; }

affine mzs_affine_of(scanner *s, variable *v) {
  if (!v->alone)
    v->alone = intern(s, &(term){v, 1}, 1);
  return (affine){v->alone, 0};
}

affine mzs_affine_from_row(scanner *s, const int64_t *row, variable *const *columns, int count) {
  term *terms = scratch_terms(s, count);
  int used = 0;
  for (int i = 0; i < count; i++) {
    if (row[1 + i] == 0)
      continue;
    int at = used++;
    for (; at > 0 && terms[at - 1].variable->number > columns[i]->number; at--)
      terms[at] = terms[at - 1];
    terms[at] = (term){columns[i], mzs_coefficient_from(s, row[1 + i])};
  }
  mzs_charge(s, (uint64_t)count);
  return (affine){intern(s, terms, used), row[0]};
}

static wide scale_constant(scanner *s, int64_t factor, wide constant) {
  wide magnitude = constant < 0 ? -constant : constant;
  bool small = magnitude < (wide)1 << 56 || factor == 0;
  if (!small && magnitude > MAX_CONSTANT / word_abs(factor))
    mzs_fail(s, MZ_OVERFLOW);
  return factor * constant;
}

static form *combine_forms(scanner *s, int64_t a, const form *x, int64_t b, const form *y) {
  term *terms = scratch_terms(s, x->count + y->count);
  int count = 0;
  for (int i = 0, j = 0; i < x->count || j < y->count;) {
    int left = i < x->count ? x->terms[i].variable->number : INT_MAX;
    int right = j < y->count ? y->terms[j].variable->number : INT_MAX;
    variable *v = left <= right ? x->terms[i].variable : y->terms[j].variable;
    wide sum = 0;
    if (left <= right)
      sum += (wide)a * x->terms[i++].coefficient;
    if (right <= left)
      sum += (wide)b * y->terms[j++].coefficient;
    if (sum != 0)
      terms[count++] = (term){v, mzs_coefficient_from(s, sum)};
  }
  return intern(s, terms, count);
}

affine mzs_combine(scanner *s, int64_t a, affine x, int64_t b, affine y) {
  wide constant = scale_constant(s, a, x.constant) + scale_constant(s, b, y.constant);
  if (a == 1 && (b == 0 || is_constant(y)))
    return (affine){x.form, constant};
  return (affine){combine_forms(s, a, x.form, b, y.form), constant};
}

affine mzs_negate(scanner *s, affine x) {
  if (!x.form->opposite) {
    x.form->opposite = combine_forms(s, -1, x.form, 0, s->forms->zero);
    x.form->opposite->opposite = x.form;
  }
  return (affine){x.form->opposite, -x.constant};
}

affine mzs_divide(scanner *s, affine x, int64_t divisor) {
  assert(divisor > 0 && x.form->content % divisor == 0);
  if (divisor == 1)
    return x;
  term *terms = scratch_terms(s, x.form->count);
  for (int i = 0; i < x.form->count; i++)
    terms[i] = (term){x.form->terms[i].variable, x.form->terms[i].coefficient / divisor};
  return (affine){intern(s, terms, x.form->count), floor_div(x.constant, divisor)};
}

affine mzs_residue(scanner *s, int64_t factor, affine x, int64_t modulus) {
  term *terms = scratch_terms(s, x.form->count);
  int count = 0;
  for (int i = 0; i < x.form->count; i++) {
    int64_t rest = centred_mod((wide)factor * x.form->terms[i].coefficient, modulus);
    if (rest != 0)
      terms[count++] = (term){x.form->terms[i].variable, rest};
  }
  wide constant = (wide)factor * floor_mod(x.constant, modulus);
  return (affine){intern(s, terms, count), centred_mod(constant, modulus)};
}

static variable *intern_floor(scanner *s, affine numerator, int64_t divisor) {
  for (variable *v = numerator.form->floors; v; v = v->next_floor) {
    mzs_charge(s, 2);
    if (v->divisor == divisor && v->numerator.constant == numerator.constant)
      return v;
  }
  variable *v = mzs_variable_new(s, numerator.form->level);
  v->mentions = numerator.form->mentions;
  v->numerator = numerator;
  v->divisor = divisor;
  for (int i = 0; i < numerator.form->count; i++)
    v->size += numerator.form->terms[i].variable->size;
  if (v->size > MAX_FLOOR_SIZE)
    mzs_fail(s, MZ_LIMIT);
  v->remainder = mzs_combine(s, 1, numerator, -divisor, mzs_affine_of(s, v));
  v->next_floor = numerator.form->floors;
  numerator.form->floors = v;
  return v;
}

/* The floor of a numerator that is reduced modulo the divisor and not constant. */
static affine reduced_floor(scanner *s, affine x, int64_t divisor) {
  term last = x.form->terms[x.form->count - 1];
  if (last.coefficient < 0)
    return mzs_negate(s, mzs_floor(s, plus(mzs_negate(s, x), divisor - 1), divisor));
  variable *inner = last.variable;
  /* floor((floor(g / e) + f) / d) = floor((g + e * f) / (e * d)) */
  if (inner->divisor != 0 && last.coefficient == 1 && (wide)inner->divisor * divisor < INT32_MAX)
    return mzs_floor(s,
                     mzs_combine(s, 1, inner->numerator, inner->divisor, mzs_without(s, x, inner)),
                     inner->divisor * divisor);
  return mzs_affine_of(s, intern_floor(s, x, divisor));
}

affine mzs_floor(scanner *s, affine x, int64_t divisor) {
  assert(divisor > 0);
  int64_t common = word_gcd(x.form->content, divisor);
  x = mzs_divide(s, x, common);
  divisor /= common;
  if (divisor == 1)
    return x;
  affine rest = mzs_residue(s, 1, x, divisor);
  affine multiple = mzs_divide(s, mzs_combine(s, 1, x, -1, rest), divisor);
  return mzs_combine(s, 1, multiple, 1, reduced_floor(s, rest, divisor));
}

/* What substituting in the floors of x adds to it. */
static affine change_in_floors(scanner *s, affine x, variable *v, quotient value) {
  affine change = mzs_constant(s, 0);
  for (int i = 0; i < x.form->count; i++) {
    term t = x.form->terms[i];
    if (t.variable->divisor == 0 || !may_mention(t.variable->numerator, v))
      continue;
    quotient inside = mzs_substitute(s, t.variable->numerator, v, value);
    affine replaced =
        mzs_floor(s, inside.numerator, mzs_multiply(s, inside.denominator, t.variable->divisor));
    affine difference = mzs_combine(s, 1, replaced, -1, mzs_affine_of(s, t.variable));
    change = mzs_combine(s, 1, change, t.coefficient, difference);
  }
  return change;
}

quotient mzs_substitute(scanner *s, affine x, variable *v, quotient value) {
  if (!may_mention(x, v))
    return whole(x);
  int64_t a = coefficient_of(x, v);
  affine rest = mzs_combine(s, 1, mzs_without(s, x, v), 1, change_in_floors(s, x, v, value));
  if (a == 0)
    return whole(rest);
  int64_t common = word_gcd(a, value.denominator);
  int64_t denominator = value.denominator / common;
  return (quotient){mzs_combine(s, denominator, rest, a / common, value.numerator), denominator};
}

quotient mzs_solve(scanner *s, affine x, variable *v) {
  int64_t a = coefficient_of(x, v);
  assert(a != 0);
  affine rest = mzs_without(s, x, v);
  return (quotient){a > 0 ? mzs_negate(s, rest) : rest, word_abs(a)};
}
