#include "fme/base/system.h"

#include "fme/base/vector.h"

#include <flint/fmpz_vec.h>
#include <stdlib.h>

void fme_matrix_init(fme_matrix *matrix, slong columns) {
  *matrix = (fme_matrix){.columns = columns};
}

void fme_matrix_clear(fme_matrix *matrix) {
  if (!matrix->entries)
    return;
  fme_matrix_reset(matrix, matrix->columns);
  free(matrix->entries);
  fme_matrix_init(matrix, matrix->columns);
}

void fme_matrix_reset(fme_matrix *matrix, slong columns) {
  fme_vec_clear(matrix->entries, matrix->rows * matrix->columns);
  matrix->rows = 0;
  matrix->columns = columns;
}

static fme_status reallocate(fme_matrix *matrix, slong entries) {
  fmpz *moved = realloc(matrix->entries, FLINT_MAX(entries, 1) * sizeof(fmpz));
  if (!moved)
    return FME_NO_MEMORY;
  matrix->entries = moved;
  matrix->capacity = entries;
  return FME_OK;
}

fme_status fme_matrix_reserve(fme_matrix *matrix, slong rows) {
  slong entries;
  if (matrix->columns < 1)
    return FME_BAD_INPUT;
  if (__builtin_mul_overflow(rows, matrix->columns, &entries) || entries > WORD_MAX / 16)
    return FME_NO_MEMORY;
  return entries <= matrix->capacity ? FME_OK : reallocate(matrix, entries);
}

/* Appends a row whose entries are not initialised. */
static fmpz *push_raw(fme_matrix *matrix) {
  bool full = matrix->columns < 1 || (matrix->rows + 1) * matrix->columns > matrix->capacity;
  if (full && fme_matrix_reserve(matrix, FLINT_MAX(8, 2 * matrix->rows)) != FME_OK)
    return NULL;
  return fme_matrix_row(matrix, matrix->rows++);
}

fmpz *fme_matrix_push(fme_matrix *matrix) {
  fmpz *row = push_raw(matrix);
  return row ? memset(row, 0, matrix->columns * sizeof(fmpz)) : NULL;
}

fme_status fme_matrix_append(fme_matrix *matrix, const fmpz *row) {
  fmpz *copy = push_raw(matrix);
  if (!copy)
    return FME_NO_MEMORY;
  fme_vec_init_set(copy, row, matrix->columns);
  return FME_OK;
}

fme_status fme_matrix_append_si(fme_matrix *matrix, const int64_t *row) {
  fmpz *copy = push_raw(matrix);
  if (!copy)
    return FME_NO_MEMORY;
  for (slong column = 0; column < matrix->columns; column++)
    fmpz_init_set_si(copy + column, row[column]);
  return FME_OK;
}

fme_status fme_matrix_get_row_si(int64_t *out, const fme_matrix *matrix, slong row) {
  if (row < 0 || row >= matrix->rows)
    return FME_BAD_INPUT;
  const fmpz *entry = fme_matrix_row(matrix, row);
  for (slong column = 0; column < matrix->columns; column++, entry++) {
    if (COEFF_IS_MPZ(*entry) && !fmpz_fits_si(entry))
      return FME_OVERFLOW;
    out[column] = COEFF_IS_MPZ(*entry) ? fmpz_get_si(entry) : *entry;
  }
  return FME_OK;
}

void fme_system_init(fme_system *system, slong variables) {
  system->variables = variables;
  fme_matrix_init(&system->equations, variables + 1);
  fme_matrix_init(&system->inequalities, variables + 1);
}

void fme_system_clear(fme_system *system) {
  fme_matrix_clear(&system->equations);
  fme_matrix_clear(&system->inequalities);
}

void fme_system_reset(fme_system *system, slong variables) {
  system->variables = variables;
  fme_matrix_reset(&system->equations, variables + 1);
  fme_matrix_reset(&system->inequalities, variables + 1);
}

static fme_status append_all(fme_matrix *out, const fme_matrix *matrix) {
  FME_TRY(fme_matrix_reserve(out, matrix->rows));
  fme_vec_init_set(out->entries, matrix->entries, matrix->rows * matrix->columns);
  out->rows = matrix->rows;
  return FME_OK;
}

fme_status fme_system_set(fme_system *out, const fme_system *system) {
  if (!fme_system_is_valid(system))
    return FME_BAD_INPUT;
  if (out == system)
    return FME_OK;
  fme_system_reset(out, system->variables);
  FME_TRY(append_all(&out->equations, &system->equations));
  return append_all(&out->inequalities, &system->inequalities);
}

/* `spare` has room for a row. */
static void permute_columns(fme_matrix *matrix, const slong *order, fmpz *spare) {
  for (slong i = 0; i < matrix->rows; i++) {
    fmpz *row = fme_matrix_row(matrix, i);
    memcpy(spare, row, matrix->columns * sizeof(fmpz));
    for (slong column = 1; column < matrix->columns; column++)
      row[column] = spare[order[column - 1]];
  }
}

/* `seen` is all zeros. */
static bool is_permutation(const slong *order, slong count, fmpz *seen) {
  for (slong k = 0; k < count; k++)
    if (order[k] < 1 || order[k] > count || seen[order[k]]++)
      return false;
  return true;
}

fme_status fme_system_permute(fme_system *out, const fme_system *system, const slong *order) {
  if (!fme_system_is_valid(system))
    return FME_BAD_INPUT;
  fmpz *spare = calloc(system->variables + 1, sizeof(fmpz));
  if (!spare)
    return FME_NO_MEMORY;
  fme_status status =
      is_permutation(order, system->variables, spare) ? fme_system_set(out, system) : FME_BAD_INPUT;
  if (status == FME_OK) {
    permute_columns(&out->equations, order, spare);
    permute_columns(&out->inequalities, order, spare);
  }
  free(spare);
  return status;
}

static bool matrices_equal(const fme_matrix *a, const fme_matrix *b) {
  return a->rows == b->rows && a->columns == b->columns &&
         _fmpz_vec_equal(a->entries, b->entries, a->rows * a->columns);
}

bool fme_system_equal(const fme_system *a, const fme_system *b) {
  return matrices_equal(&a->equations, &b->equations) &&
         matrices_equal(&a->inequalities, &b->inequalities);
}

bool fme_system_is_valid(const fme_system *system) {
  return system->variables >= 0 && system->variables < INT32_MAX - 2 &&
         system->equations.columns == system->variables + 1 &&
         system->inequalities.columns == system->variables + 1;
}

bool fme_system_is_contradiction(const fme_system *system) {
  const fme_matrix *rows = &system->inequalities;
  return system->equations.rows == 0 && rows->rows == 1 && rows->entries[0] == -1 &&
         fme_vec_lead(rows->entries, rows->columns) == rows->columns;
}

fme_status fme_system_set_contradiction(fme_system *system, slong variables) {
  fme_system_reset(system, variables);
  fmpz *row = fme_matrix_push(&system->inequalities);
  if (!row)
    return FME_NO_MEMORY;
  row[0] = -1;
  return FME_OK;
}
