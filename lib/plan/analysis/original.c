#include "plan/analysis/original.h"

#include "plan/analysis/accesses.h"

/* LLVM's limit is on the size of the copies, in instructions at -O3. It is raised for copies that
 * simplify, so MAX_TAPS of them are expected to fit in any case. */
enum { MAX_UNROLLED_SIZE = 300, MAX_TAPS = MZ_MAX_UNROLLED_TRIPS };

static int count_fitting_copies(const mz_nest *nest, const mz_body *body, int dimension) {
  int size = body->operations + (body->is_guarded ? 3 : 0);
  for (int k = 0; k < body->access_count; k++)
    size += mz_access_stride(nest, &body->accesses[k], dimension) != ZERO_STRIDE;
  return size > 0 && MAX_UNROLLED_SIZE / size > MAX_TAPS ? MAX_UNROLLED_SIZE / size : MAX_TAPS;
}

static bool writes_along(const mz_nest *nest, const mz_body *body, int dimension) {
  for (const mz_access *a = body->accesses; a < body->accesses + body->access_count; a++)
    if (a->writes && nest->arrays[a->array].private_depth == 0 &&
        mz_access_stride(nest, a, dimension) == NEAR_STRIDE)
      return true;
  return false;
}

/* A longer loop that fills an array row gets vectors of its own, even if it is unrolled first. */
static bool is_unrolled(const mz_nest *nest, const mz_body *body, int dimension, int taps) {
  int64_t trips = body->most_trips[dimension];
  if (trips <= SHORT_LOOP)
    return trips > 0 && taps * trips <= 4 * MAX_TAPS;
  return trips <= MAX_TAPS && trips * taps <= count_fitting_copies(nest, body, dimension) &&
         !writes_along(nest, body, dimension);
}

static int unroll(int *taps, const mz_nest *nest, const mz_body *body) {
  int first = body->domain.dimensions;
  for (*taps = 1; first > 0 && is_unrolled(nest, body, first - 1, *taps); first--)
    *taps *= (int)body->most_trips[first - 1];
  return first;
}

int mz_first_unrolled(const mz_nest *nest, const mz_body *body) {
  int taps;
  return unroll(&taps, nest, body);
}

int mz_count_taps(const mz_nest *nest, const mz_body *body) {
  int taps;
  unroll(&taps, nest, body);
  return taps;
}

bool mz_body_may_be_long(const mz_nest *nest, const mz_body *body, int dimension) {
  return mz_body_may_reach(body, dimension, SHORT_LOOP + 1) &&
         dimension < mz_first_unrolled(nest, body);
}

/* Whether the access steps over no more than a few cells, which unrolled loops fill in: the
 * channels of a pixel, say. The vectoriser loads those side by side. */
static bool is_interleaved(const mz_nest *nest, const mz_body *body, const mz_access *access,
                           int dimension) {
  int rows = access->subscripts.rows, first = mz_first_unrolled(nest, body),
      fixed = 1 + nest->parameters;
  for (int r = 0; r < rows - 2; r++)
    if (mz_matrix_row(&access->subscripts, r)[fixed + dimension] != 0)
      return false;
  const int64_t *last = mz_matrix_row(&access->subscripts, rows - 1) + fixed;
  int64_t across = rows > 1 ? mz_matrix_row(&access->subscripts, rows - 2)[fixed + dimension] : 0;
  for (int k = 0; across != 0 && k < first; k++)
    if (last[k] != 0)
      return false;
  for (int k = first; dimension < first && k < body->domain.dimensions; k++)
    if (last[k] == 1 && body->most_trips[k] <= SHORT_LOOP &&
        (across != 0 ? across == 1 : last[dimension] == body->most_trips[k]))
      return true;
  return false;
}

int mz_count_uninterleaved(const mz_nest *nest, const mz_body *body, int dimension) {
  for (const mz_access *a = body->accesses; a < body->accesses + body->access_count; a++)
    if (mz_access_stride(nest, a, dimension) == FAR_STRIDE &&
        !is_interleaved(nest, body, a, dimension))
      return mz_count_strided(nest, body, dimension);
  return 0;
}

bool mz_has_data_branches(const mz_body *body) { return body->has_branches && !body->fits_lanes; }

static int narrowest_element(const mz_nest *nest, const mz_body *body) {
  int bytes = 8;
  for (int k = 0; k < body->access_count; k++) {
    const mz_array *array = &nest->arrays[body->accesses[k].array];
    if (array->private_depth == 0 && array->element_size > 0 && array->element_size < bytes)
      bytes = array->element_size;
  }
  return bytes;
}

int mz_count_lanes(const mz_nest *nest, const mz_body *body, const mz_target *target) {
  int lanes = target->vector_bytes / narrowest_element(nest, body);
  return lanes > 1 ? lanes : 1;
}

/* SSE and NEON have no masks, and AVX has none for bytes and shorts. AVX-512 shows in its 32
 * registers, whichever width it prefers. */
bool mz_has_masks(const mz_nest *nest, const mz_body *body, const mz_target *target) {
  return target->vector_bytes >= 32 &&
         (target->vector_registers >= 32 || narrowest_element(nest, body) >= 4);
}
