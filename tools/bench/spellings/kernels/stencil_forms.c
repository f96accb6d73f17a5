/* Other ways to write the loops of stencil.c. */
#include "stencil.h"

static inline void swapped_pointers(PARAMETERS) {
  for (int t = 0; t < count; t++) {
    SWEEP(b, a);
    element *spare = a;
    a = b;
    b = spare;
  }
}

static inline void parity(PARAMETERS) {
  for (int t = 0; t < count; t++)
    SWEEP(a + (t + 1) % 2 * n * n, a + t % 2 * n * n);
}

/* Each of these makes one step. */

#define ALL_POINTS(before, after)                                                                  \
  for (int i = 0; i < n; i++)                                                                      \
    for (int j = 0; j < n; j++)                                                                    \
  AT(to, i, j) = MEAN(AT(from, i, j), AT(from, before(i, n), j), AT(from, after(i, n), j),         \
                      AT(from, i, before(j, n)), AT(from, i, after(j, n)))

static inline int wrap_down(int at, int n) { return (at + n - 1) % n; }
static inline int wrap_up(int at, int n) { return (at + 1) % n; }
static inline int clamp_down(int at, int n) { return at > 0 ? at - 1 : 0; }
static inline int clamp_up(int at, int n) { return MIN(at + 1, n - 1); }
static inline int mirror_down(int at, int n) { return abs(at - 1); }
static inline int mirror_up(int at, int n) { return at + 1 < n ? at + 1 : n - 2; }

static inline void periodic_step(int n, int tile, matrix to, matrix from) {
  ALL_POINTS(wrap_down, wrap_up);
}

static inline void clamped_step(int n, int tile, matrix to, matrix from) {
  ALL_POINTS(clamp_down, clamp_up);
}

static inline void mirrored_step(int n, int tile, matrix to, matrix from) {
  ALL_POINTS(mirror_down, mirror_up);
}

static inline void tiles_step(int n, int tile, matrix to, matrix from) {
  for (int top = 1; top < n - 1; top += tile)
    for (int left = 1; left < n - 1; left += tile)
      for (int i = top; i < MIN(top + tile, n - 1); i++)
        for (int j = left; j < MIN(left + tile, n - 1); j++)
          POINT(to, from, i, j);
}

static inline void omp_simd_step(int n, int tile, matrix to, matrix from) {
  for (int i = 1; i < n - 1; i++)
#pragma omp simd
    for (int j = 1; j < n - 1; j++)
      POINT(to, from, i, j);
}

static inline void collapsed_step(int n, int tile, matrix to, matrix from) {
  for (int cell = 0; cell < (n - 2) * (n - 2); cell++)
    POINT(to, from, 1 + cell / (n - 2), 1 + cell % (n - 2));
}

static inline void walking_pointers_step(int n, int tile, matrix to, matrix from) {
  to += n + 1;
  from += n + 1;
  for (int i = 1; i < n - 1; i++, to += 2, from += 2)
    for (int j = 1; j < n - 1; j++, from++)
      *to++ = MEAN(*from, from[-n], from[n], from[-1], from[1]);
}

#define TIME_LOOP(form)                                                                            \
  static inline void form(PARAMETERS) {                                                            \
    for (int t = 0; t < count; t += 2) {                                                           \
      [[clang::always_inline]] form##_step(n, tile, b, a);                                         \
      [[clang::always_inline]] form##_step(n, tile, a, b);                                         \
    }                                                                                              \
  }

TIME_LOOP(periodic)
TIME_LOOP(clamped)
TIME_LOOP(mirrored)
TIME_LOOP(tiles)
TIME_LOOP(omp_simd)
TIME_LOOP(collapsed)
TIME_LOOP(walking_pointers)

void KERNEL(PARAMETERS) { FORM(ARGUMENTS); }
