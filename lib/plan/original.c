#include "original.h"

#include "accesses.h"

/* LLVM's limit is on the size of the copies, about 300 instructions at -O3. This many copies of a
 * small body come near it. */
enum { MAX_TAPS = 64 };

/* A longer loop that is parallel gets vectors of its own, even if it is unrolled first. */
static bool is_unrolled(const mz_nest *nest, const mz_body *body, int dimension, int taps) {
  int64_t trips = body->most_trips[dimension];
  return trips > 0 &&
         (trips <= SHORT_LOOP ? taps * trips <= 4 * MAX_TAPS
                              : trips <= MAX_TAPS / taps && mz_body_reduces(nest, body, dimension));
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
