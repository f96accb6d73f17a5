#include "plan/analysis/accesses.h"

#include <string.h>

stride_kind mz_access_stride(const mz_nest *nest, const mz_access *access, int dimension) {
  const mz_matrix *subscripts = &access->subscripts;
  stride_kind result = ZERO_STRIDE;
  for (int r = 0; r < subscripts->rows; r++) {
    int64_t step = mz_matrix_row(subscripts, r)[1 + nest->parameters + dimension];
    if (step == 0)
      continue;
    /* Steps of two or three, as in interleaved colours, still share cache lines. */
    bool is_near = r == subscripts->rows - 1 && step >= -3 && step <= 3;
    if (!is_near && nest->arrays[access->array].private_depth == 0)
      return FAR_STRIDE;
    result = NEAR_STRIDE;
  }
  return result;
}

/* Compares the columns from `first` on. */
static bool have_same_subscripts(const mz_access *a, const mz_access *b, int first) {
  if (a->array != b->array || a->subscripts.rows != b->subscripts.rows)
    return false;
  for (int r = 0; r < a->subscripts.rows; r++)
    if (memcmp(mz_matrix_row(&a->subscripts, r) + first, mz_matrix_row(&b->subscripts, r) + first,
               (a->subscripts.columns - first) * sizeof(int64_t)) != 0)
      return false;
  return true;
}

bool mz_accesses_are_same(const mz_access *a, const mz_access *b) {
  return a == b || (a->is_exact && b->is_exact && have_same_subscripts(a, b, 0));
}

bool mz_accesses_may_meet_along(const mz_nest *nest, const mz_access *a, const mz_access *b,
                                int dimension) {
  if (a->array != b->array)
    return false;
  for (int r = 0; a->is_exact && b->is_exact && r < a->subscripts.rows && r < b->subscripts.rows;
       r++) {
    const int64_t *one = mz_matrix_row(&a->subscripts, r),
                  *other = mz_matrix_row(&b->subscripts, r);
    bool moves = one[1 + nest->parameters + dimension] != 0;
    if (memcmp(one + 1, other + 1, (a->subscripts.columns - 1) * sizeof *one) == 0 &&
        moves == (one[0] == other[0]))
      return false;
  }
  return true;
}

int mz_count_strided(const mz_nest *nest, const mz_body *body, int dimension) {
  int strided = 0;
  for (int k = 0; k < body->access_count; k++) {
    bool is_new = mz_access_stride(nest, &body->accesses[k], dimension) == FAR_STRIDE;
    for (int earlier = 0; is_new && earlier < k; earlier++)
      is_new = !have_same_subscripts(&body->accesses[earlier], &body->accesses[k], 1);
    strided += is_new;
  }
  return strided;
}

const mz_access *mz_only_write(const mz_body *body) {
  const mz_access *write = NULL;
  for (int k = 0; k < body->access_count; k++)
    if (body->accesses[k].writes) {
      if (write && !mz_accesses_are_same(write, &body->accesses[k]))
        return NULL;
      write = &body->accesses[k];
    }
  return write;
}

bool mz_body_reduces(const mz_nest *nest, const mz_body *body, int dimension) {
  for (int k = 0; k < body->access_count; k++)
    if (body->accesses[k].writes && body->accesses[k].is_exact &&
        mz_access_stride(nest, &body->accesses[k], dimension) == ZERO_STRIDE)
      return true;
  return false;
}

bool mz_are_in_other_planes(const mz_access *a, const mz_access *b) {
  for (int r = 0; a->is_exact && b->is_exact && r < a->subscripts.rows && r < b->subscripts.rows;
       r++) {
    const int64_t *one = mz_matrix_row(&a->subscripts, r),
                  *other = mz_matrix_row(&b->subscripts, r);
    int column = 1;
    while (column < a->subscripts.columns && one[column] == 0 && other[column] == 0)
      column++;
    if (column == a->subscripts.columns && one[0] != other[0])
      return true;
  }
  return false;
}

bool mz_body_reads_other_cells(const mz_body *body) {
  for (const mz_access *a = body->accesses; a < body->accesses + body->access_count; a++)
    for (const mz_access *b = body->accesses; b < body->accesses + body->access_count; b++)
      if (a->writes && a->array == b->array && !mz_accesses_are_same(a, b) &&
          !mz_are_in_other_planes(a, b))
        return true;
  return false;
}

bool mz_access_tells_apart(const mz_nest *nest, const mz_access *access, int dimension, int other) {
  for (int r = 0; r < access->subscripts.rows; r++) {
    const int64_t *steps = mz_matrix_row(&access->subscripts, r) + 1 + nest->parameters;
    if (steps[dimension] != 0 && (other < 0 || steps[other] == 0))
      return true;
  }
  return false;
}

const mz_access *mz_find_pivot_read(const mz_nest *nest, const mz_body *body, int dimension) {
  const mz_access *write = mz_only_write(body);
  if (!write || !write->is_exact || mz_access_stride(nest, write, dimension) != NEAR_STRIDE)
    return NULL;
  for (const mz_access *read = body->accesses; read < body->accesses + body->access_count; read++)
    if (read->array == write->array && read->subscripts.rows == write->subscripts.rows &&
        mz_access_stride(nest, read, dimension) == ZERO_STRIDE)
      return read;
  return NULL;
}

bool mz_body_ignores(const mz_nest *nest, const mz_body *body, int dimension) {
  for (int k = 0; k < body->access_count; k++)
    if (nest->arrays[body->accesses[k].array].private_depth == 0 &&
        mz_access_stride(nest, &body->accesses[k], dimension) != ZERO_STRIDE)
      return false;
  return true;
}

bool mz_body_repeats(const mz_nest *nest, const mz_body *body, int outer, int inner) {
  for (const mz_access *a = body->accesses; a < body->accesses + body->access_count; a++)
    if (nest->arrays[a->array].private_depth == 0 &&
        mz_access_stride(nest, a, outer) != ZERO_STRIDE &&
        (a->writes || mz_access_stride(nest, a, inner) != ZERO_STRIDE))
      return false;
  return true;
}
