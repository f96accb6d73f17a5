/* Calls of libfme's projection. Statements of one nest share most of their bounds, so
 * results are remembered. */
#include "scan/sets/project.h"

enum { MEMO_BUCKETS = 256 };

typedef struct memo_entry {
  struct memo_entry *next;
  const variable *eliminated;
  conjunction constraints, result;
} memo_entry;

typedef struct memo {
  memo_entry *buckets[MEMO_BUCKETS];
} memo;

static int position_of(variable_list columns, const variable *v) {
  int i = 0;
  while (i < columns.count && columns.items[i] != v)
    i++;
  return i;
}

/* The eliminated variables, then the others that occur, innermost first: libfme solves hidden
 * equations for their first variable. */
static variable_list list_columns(scanner *s, conjunction constraints, variable *const *variables,
                                  int count) {
  variable_list columns = {0};
  for (int i = 0; i < count; i++)
    MZS_APPEND(s, &columns, variables[i]);
  for (int i = 0; i < constraints.count; i++) {
    const form *f = constraints.items[i].value.form;
    mzs_charge(s, (uint64_t)f->count * (uint64_t)columns.count);
    for (int j = 0; j < f->count; j++) {
      variable *v = f->terms[j].variable;
      if (position_of(columns, v) < columns.count)
        continue;
      MZS_APPEND(s, &columns, v);
      int at = columns.count - 1;
      for (; at > count && columns.items[at - 1]->level < v->level; at--)
        columns.items[at] = columns.items[at - 1];
      columns.items[at] = v;
    }
  }
  return columns;
}

static void write_system(scanner *s, conjunction constraints, variable_list columns) {
  fme_system_reset(&s->system, columns.count);
  for (int i = 0; i < constraints.count; i++) {
    assert(constraints.items[i].kind != CONGRUENCE);
    affine x = constraints.items[i].value;
    fmpz *row = fme_matrix_push(constraints.items[i].kind == EQUATION ? &s->system.equations
                                                                      : &s->system.inequalities);
    if (!row)
      mzs_fail(s, MZ_NO_MEMORY);
    if (fits_word(x.constant))
      fmpz_set_si(row, (slong)x.constant);
    else
      fmpz_set_signed_uiui(row, (ulong)(x.constant >> 64), (ulong)x.constant);
    for (int j = 0; j < x.form->count; j++)
      fmpz_set_si(row + 1 + position_of(columns, x.form->terms[j].variable),
                  x.form->terms[j].coefficient);
  }
}

static wide read_integer(scanner *s, const fmpz *x) {
  if (!COEFF_IS_MPZ(*x))
    return *x;
  if (fmpz_bits(x) > 120)
    mzs_fail(s, MZ_OVERFLOW);
  ulong high = 0;
  ulong low = 0;
  fmpz_get_signed_uiui(&high, &low, x);
  return (wide)((unsigned __int128)high << 64 | low);
}

static void read_matrix(scanner *s, conjunction *out, const fme_matrix *matrix,
                        variable_list columns, constraint_kind kind) {
  int64_t *words = MZS_ZEROS(s, int64_t, matrix->rows > 0 ? 1 + columns.count : 0);
  for (slong i = 0; i < matrix->rows; i++) {
    const fmpz *row = fme_matrix_row(matrix, i);
    for (int j = 1; j <= columns.count; j++)
      words[j] = mzs_coefficient_from(s, read_integer(s, row + j));
    affine x = mzs_affine_from_row(s, words, columns.items, columns.count);
    constraint c = {.value = plus(x, read_integer(s, row)), .kind = kind};
    MZS_APPEND(s, out, c);
  }
}

static conjunction read_system(scanner *s, variable_list columns) {
  conjunction result = {0};
  read_matrix(s, &result, &s->system.equations, columns, EQUATION);
  read_matrix(s, &result, &s->system.inequalities, columns, INEQUALITY);
  return result;
}

static conjunction call_fme(scanner *s, conjunction constraints, variable *const *variables,
                            int count) {
  variable_list columns = list_columns(s, constraints, variables, count);
  write_system(s, constraints, columns);
  slong *numbers = MZS_NEW(s, slong, count);
  for (int i = 0; i < count; i++)
    numbers[i] = 1 + i;
  mzs_check_fme(s, fme_eliminate(&s->system, &s->system, numbers, count, s->fme));
  return read_system(s, columns);
}

static conjunction recall_or_call_fme(scanner *s, conjunction constraints, variable *v) {
  if (!s->projections)
    s->projections = MZS_ZEROS(s, memo, 1);
  uint64_t hash = 0;
  for (int i = 0; i < constraints.count; i++)
    hash = 31 * hash + constraints.items[i].value.form->hash +
           (uint64_t)constraints.items[i].value.constant;
  memo_entry **bucket = &s->projections->buckets[hash % MEMO_BUCKETS];
  for (const memo_entry *entry = *bucket; entry; entry = entry->next) {
    mzs_charge(s, 8);
    if (entry->eliminated == v && mzs_conjunction_equal(entry->constraints, constraints))
      return entry->result;
  }
  memo_entry *entry = MZS_NEW(s, memo_entry, 1);
  *entry = (memo_entry){*bucket, v, constraints, call_fme(s, constraints, &v, 1)};
  *bucket = entry;
  return entry->result;
}

void mzs_eliminate(scanner *s, conjunction *out, conjunction constraints,
                   variable *const *variables, int count, int origin) {
  conjunction result = count == 1 ? recall_or_call_fme(s, constraints, variables[0])
                                  : call_fme(s, constraints, variables, count);
  for (int i = 0; i < result.count; i++) {
    constraint c = result.items[i];
    c.origin = origin;
    mzs_add(s, out, c);
  }
}

conjunction mzs_represent(scanner *s, conjunction constraints) {
  conjunction result = {0};
  conjunction linear = {0};
  for (int i = 0; i < constraints.count; i++) {
    conjunction *list = constraints.items[i].kind == CONGRUENCE ? &result : &linear;
    MZS_APPEND(s, list, constraints.items[i]);
  }
  variable_list columns = list_columns(s, linear, NULL, 0);
  write_system(s, linear, columns);
  mzs_check_fme(s, fme_projected_representation(&s->system, &s->system, s->fme));
  mzs_add_all(s, &result, read_system(s, columns));
  return result;
}
