#include "format/cloog/nest.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

void mz_scan_input_clear(mz_scan_input *nest) {
  mz_set_clear(&nest->context);
  for (int i = 0; i < nest->count; i++) {
    mz_set_clear(&nest->statements[i].domain);
    mz_schedule_clear(&nest->statements[i].schedule);
  }
  for (int i = 0; i < nest->name_count; i++)
    free(nest->names[i]);
  free(nest->statements);
  free(nest->names);
  *nest = (mz_scan_input){0};
}

bool mz_scan_input_start_names(mz_scan_input *nest, int count, mz_error *error) {
  nest->names = calloc((size_t)count + 1, sizeof *nest->names);
  nest->name_count = nest->names ? count : 0;
  return nest->names || mz_fail_memory(error);
}

bool mz_scan_input_set_name(mz_scan_input *nest, int index, mz_word name, mz_error *error) {
  assert(index >= 0 && index < nest->name_count);
  if (name.length > MZ_MAX_NAME_BYTES)
    return mz_fail_limit(error, name.line, "the name %s is longer than %d bytes",
                         mz_quote(name).text, MZ_MAX_NAME_BYTES);
  free(nest->names[index]);
  nest->names[index] = strndup(name.start, name.length);
  return nest->names[index] || mz_fail_memory(error);
}

bool mz_append_level(mz_statement *statement, int dimension, int64_t constant, mz_error *error) {
  if (statement->schedule.times.rows == MZ_MAX_LEVELS)
    return mz_fail_limit(error, 0, "the loops would have more than %d levels", MZ_MAX_LEVELS);
  int64_t *row = mz_matrix_push(&statement->schedule.times);
  if (!row)
    return mz_fail_memory(error);
  row[0] = constant;
  if (dimension >= 0)
    row[1 + statement->domain.parameters + dimension] = 1;
  return true;
}

/* Divides by the gcd of the coefficients first, since that may make a row fit. */
static bool copy_row(int64_t *out, const fmpz *row, const mz_set *set, bool equation) {
  int variables = set->parameters + set->dimensions;
  fmpz_t divisor;
  fmpz_t entry;
  fmpz_init(divisor);
  fmpz_init(entry);
  for (int j = equation ? 0 : 1; j <= variables; j++)
    fmpz_gcd(divisor, divisor, row + j);
  bool fits = true;
  for (int j = 0; j <= variables && fits; j++) {
    if (fmpz_is_zero(divisor))
      fmpz_set_si(entry, fmpz_sgn(row + j));
    else
      fmpz_fdiv_q(entry, row + j, divisor);
    fits = fmpz_fits_si(entry);
    int column = j == 0 ? 0 : 1 + (j - 1 + set->parameters) % variables;
    out[column] = fits ? fmpz_get_si(entry) : 0;
  }
  fmpz_clear(divisor);
  fmpz_clear(entry);
  return fits;
}

static bool copy_rows(mz_matrix *out, const fme_matrix *rows, const mz_set *set, bool equations,
                      mz_error *error) {
  for (slong i = 0; i < rows->rows; i++) {
    int64_t *row = mz_matrix_push(out);
    if (!row)
      return mz_fail_memory(error);
    if (!copy_row(row, fme_matrix_row(rows, i), set, equations))
      return mz_fail_limit(error, 0, "a constraint has a number that does not fit 64 bits");
  }
  return true;
}

static bool copy_name(mz_scan_input *nest, int index, const char *name, mz_error *error) {
  return mz_scan_input_set_name(nest, index, (mz_word){name, strlen(name), 0}, error);
}

bool mz_scan_input_from_problem(mz_scan_input *nest, const mz_problem *problem, int parameters,
                                const slong *loops, mz_error *error) {
  int dimensions = (int)problem->system.variables - parameters;
  nest->statements = calloc(1, sizeof *nest->statements);
  if (!nest->statements)
    return mz_fail_memory(error);
  nest->count = 1;
  mz_set *domain = &nest->statements->domain;
  mz_set_init(&nest->context, parameters, 0);
  mz_set_init(domain, parameters, dimensions);
  mz_schedule_init(&nest->statements->schedule, parameters, dimensions);
  mz_polyhedron *part = mz_set_push(domain, 0);
  if (!part || !mz_set_push(&nest->context, 0))
    return mz_fail_memory(error);
  bool ok = mz_scan_input_start_names(nest, parameters + dimensions, error) &&
            copy_rows(&part->equations, &problem->system.equations, domain, true, error) &&
            copy_rows(&part->inequalities, &problem->system.inequalities, domain, false, error);
  for (int i = 0; i < parameters && ok; i++)
    ok = copy_name(nest, i, problem->names[dimensions + i], error);
  for (int k = 0; k < dimensions && ok; k++)
    ok = mz_append_level(nest->statements, (int)loops[k] - 1, 0, error) &&
         copy_name(nest, parameters + k, problem->names[loops[k] - 1], error);
  return ok;
}
