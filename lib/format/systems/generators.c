#include "format/systems/generators.h"

#include <flint/fmpz_vec.h>

/* A point of free weight takes up all of the sum of 1, so the others become directions from it. */
static void subtract_point(fmpz *row, const fmpz *point, slong length) {
  if (fmpz_is_zero(row))
    return;
  _fmpz_vec_scalar_mul_fmpz(row + 1, row + 1, length - 1, point);
  _fmpz_vec_scalar_submul_fmpz(row + 1, point + 1, length - 1, row);
  fmpz_zero(row);
}

bool mz_problem_set_generators(mz_problem *problem, const fme_matrix *rows, const bool *linear,
                               mz_error *error) {
  fme_generators *all = &problem->generators;
  const fmpz *apex = NULL;
  problem->has_generators = true;
  all->vertices.columns = all->rays.columns = all->lines.columns = rows->columns;
  for (slong i = 0; linear && !apex && i < rows->rows; i++)
    if (linear[i] && !fmpz_is_zero(fme_matrix_row(rows, i)))
      apex = fme_matrix_row(rows, i);
  for (slong i = 0; i < rows->rows; i++) {
    const fmpz *row = fme_matrix_row(rows, i);
    bool vertex = apex ? row == apex : !fmpz_is_zero(row);
    fme_matrix *out = vertex ? &all->vertices : linear && linear[i] ? &all->lines : &all->rays;
    if (fme_matrix_append(out, row) != FME_OK)
      return mz_fail_memory(error);
    if (apex && !vertex)
      subtract_point(fme_matrix_row(out, out->rows - 1), apex, rows->columns);
  }
  if (all->vertices.rows > 0 || rows->rows == 0)
    return true;
  fmpz *origin = fme_matrix_push(&all->vertices);
  if (!origin)
    return mz_fail_memory(error);
  fmpz_one(origin);
  return true;
}

/* Equation j says that coordinate j of {1, x} is that of the weighted sum. */
static bool add_weights(fme_system *out, slong *column, const fme_matrix *generators, bool signs) {
  for (slong i = 0; i < generators->rows; i++, ++*column) {
    for (slong j = 0; j < generators->columns; j++)
      fmpz_neg(fme_matrix_row(&out->equations, j) + *column, fme_matrix_row(generators, i) + j);
    if (!signs)
      continue;
    fmpz *bound = fme_matrix_push(&out->inequalities);
    if (!bound)
      return false;
    fmpz_one(bound + *column);
  }
  return true;
}

bool mz_lift_generators(fme_system *out, const fme_generators *generators, mz_error *error) {
  slong column = generators->vertices.columns;
  slong total = column + generators->vertices.rows + generators->rays.rows + generators->lines.rows;
  if (total - 1 > MZ_MAX_VARIABLES)
    return mz_fail_limit(error, 0,
                         "with a weight for each generator, there are more than the limit of %d "
                         "variables",
                         MZ_MAX_VARIABLES);
  if (!mz_check_size(total, total, 0, error))
    return false;
  fme_system_reset(out, total - 1);
  for (slong j = 0; j < column; j++) {
    fmpz *equation = fme_matrix_push(&out->equations);
    if (!equation)
      return mz_fail_memory(error);
    fmpz_one(equation + j);
  }
  return (add_weights(out, &column, &generators->vertices, true) &&
          add_weights(out, &column, &generators->rays, true) &&
          add_weights(out, &column, &generators->lines, false)) ||
         mz_fail_memory(error);
}
