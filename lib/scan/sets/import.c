/* From the caller's matrices to constraints. */
#include "scan/sets/project.h"

enum { MAX_COLUMNS = 1 << 16 };

bool mzs_has_shape(const mz_matrix *matrix, int columns) {
  return matrix->rows == 0 || (matrix->rows > 0 && matrix->columns == columns && matrix->entries);
}

static bool is_count(int count) { return count >= 0 && count <= MAX_COLUMNS; }

void mzs_validate_set(scanner *s, const mz_set *set) {
  if (!is_count(set->parameters) || !is_count(set->dimensions) || set->count < 0 ||
      (set->count > 0 && !set->parts))
    mzs_fail(s, MZ_BAD_INPUT);
  for (int i = 0; i < set->count; i++) {
    const mz_polyhedron *part = &set->parts[i];
    if (!is_count(part->locals))
      mzs_fail(s, MZ_BAD_INPUT);
    int columns = 1 + set->parameters + set->dimensions + part->locals;
    if (!mzs_has_shape(&part->equations, columns) || !mzs_has_shape(&part->inequalities, columns))
      mzs_fail(s, MZ_BAD_INPUT);
  }
}

variable **mzs_columns(scanner *s, int first, int dimensions, int locals) {
  variable **columns = MZS_NEW(s, variable *, s->parameters + dimensions + locals);
  int count = 0;
  for (int i = 0; i < s->parameters; i++)
    columns[count++] = s->parameter[i];
  for (int i = 0; i < dimensions; i++)
    columns[count++] = s->level[level_at(first + i)];
  for (int i = 0; i < locals; i++)
    columns[count++] = mzs_variable_new(s, LOCAL_LEVEL);
  return columns;
}

conjunction mzs_import(scanner *s, const mz_polyhedron *part, variable *const *columns, int count) {
  int total = part->equations.rows + part->inequalities.rows;
  conjunction constraints = {MZS_NEW(s, constraint, total), 0, total, false};
  for (int i = 0; i < part->equations.rows; i++) {
    const int64_t *row = mz_matrix_row(&part->equations, i);
    mzs_add(s, &constraints, is_zero(mzs_affine_from_row(s, row, columns, count)));
  }
  for (int i = 0; i < part->inequalities.rows; i++) {
    const int64_t *row = mz_matrix_row(&part->inequalities, i);
    mzs_add(s, &constraints, non_negative(mzs_affine_from_row(s, row, columns, count)));
  }
  return constraints;
}
