/* Construction and copying of matrices, sets and schedules. */
#include "motzkin/set.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

void mz_matrix_init(mz_matrix *matrix, int columns) { *matrix = (mz_matrix){.columns = columns}; }

void mz_matrix_clear(mz_matrix *matrix) {
  free(matrix->entries);
  mz_matrix_init(matrix, matrix->columns);
}

static bool reserve_rows(mz_matrix *matrix, int capacity) {
  size_t entries = (size_t)capacity * (size_t)matrix->columns;
  int64_t *grown = realloc(matrix->entries, (entries ? entries : 1) * sizeof *grown);
  if (!grown)
    return false;
  matrix->entries = grown;
  matrix->capacity = capacity;
  return true;
}

int64_t *mz_matrix_push(mz_matrix *matrix) {
  if (matrix->columns < 0 || matrix->rows > INT_MAX / 4)
    return NULL;
  if (matrix->rows >= matrix->capacity && !reserve_rows(matrix, 2 * matrix->rows + 8))
    return NULL;
  int64_t *row = mz_matrix_row(matrix, matrix->rows++);
  memset(row, 0, (size_t)matrix->columns * sizeof *row);
  return row;
}

mz_status mz_matrix_init_copy(mz_matrix *copy, const mz_matrix *matrix) {
  mz_matrix_init(copy, matrix->columns);
  if (matrix->rows == 0)
    return MZ_OK;
  if (!reserve_rows(copy, matrix->rows))
    return MZ_NO_MEMORY;
  copy->rows = matrix->rows;
  memcpy(copy->entries, matrix->entries,
         (size_t)matrix->rows * (size_t)matrix->columns * sizeof *copy->entries);
  return MZ_OK;
}

void mz_set_init(mz_set *set, int parameters, int dimensions) {
  *set = (mz_set){.parameters = parameters, .dimensions = dimensions};
}

void mz_set_clear(mz_set *set) {
  for (int i = 0; i < set->count; i++) {
    mz_matrix_clear(&set->parts[i].equations);
    mz_matrix_clear(&set->parts[i].inequalities);
  }
  free(set->parts);
  mz_set_init(set, set->parameters, set->dimensions);
}

mz_polyhedron *mz_set_push(mz_set *set, int locals) {
  mz_polyhedron *parts = realloc(set->parts, ((size_t)set->count + 1) * sizeof *parts);
  if (!parts)
    return NULL;
  set->parts = parts;
  mz_polyhedron *part = &parts[set->count++];
  int columns = 1 + set->parameters + set->dimensions + locals;
  part->locals = locals;
  mz_matrix_init(&part->equations, columns);
  mz_matrix_init(&part->inequalities, columns);
  return part;
}

mz_status mz_set_init_copy(mz_set *copy, const mz_set *set) {
  mz_set_init(copy, set->parameters, set->dimensions);
  for (int i = 0; i < set->count; i++) {
    mz_polyhedron *part = mz_set_push(copy, set->parts[i].locals);
    if (!part || mz_matrix_init_copy(&part->equations, &set->parts[i].equations) != MZ_OK ||
        mz_matrix_init_copy(&part->inequalities, &set->parts[i].inequalities) != MZ_OK)
      return MZ_NO_MEMORY;
  }
  return MZ_OK;
}

void mz_schedule_init(mz_schedule *schedule, int parameters, int dimensions) {
  memset(schedule, 0, sizeof *schedule);
  mz_matrix_init(&schedule->times, 1 + parameters + dimensions);
  mz_matrix_init(&schedule->floors, 1 + parameters + dimensions);
}

void mz_schedule_clear(mz_schedule *schedule) {
  mz_matrix_clear(&schedule->times);
  mz_matrix_clear(&schedule->floors);
}

mz_status mz_schedule_init_copy(mz_schedule *copy, const mz_schedule *schedule) {
  *copy = *schedule;
  mz_matrix_init(&copy->floors, schedule->floors.columns);
  mz_status status = mz_matrix_init_copy(&copy->times, &schedule->times);
  return status == MZ_OK ? mz_matrix_init_copy(&copy->floors, &schedule->floors) : status;
}
