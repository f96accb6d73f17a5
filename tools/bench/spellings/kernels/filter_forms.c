/* Other ways to write the loops of filter.c. */
#include "../kernel.h"

/* Sets a(i, j). `row` and `column` are expressions of the taps u and v. */
#define WINDOW(row, column)                                                                        \
  {                                                                                                \
    element sum = 0;                                                                               \
    for (int u = 0; u < count; u++)                                                                \
      for (int v = 0; v < count; v++)                                                              \
        sum += AT(b, row, column) * AT(c, u, v);                                                   \
    AT(a, i, j) = sum;                                                                             \
  }
#define IMAGE(side, row, column)                                                                   \
  for (int i = 0; i < (side); i++)                                                                 \
    for (int j = 0; j < (side); j++)                                                               \
  WINDOW(row, column)

static inline int clamp(int at, int n) { return at < 0 ? 0 : MIN(at, n - 1); }
static inline int mirror(int at, int n) { return at < 0 ? -at : at < n ? at : 2 * n - 2 - at; }

static inline void step(PARAMETERS) { IMAGE((n - count) / unit + 1, i * unit + u, j * unit + v) }

static inline void dilation(PARAMETERS) {
  IMAGE(n - (count - 1) * unit, i + u * unit, j + v * unit)
}

static inline void periodic(PARAMETERS) { IMAGE(n, (i + u) % n, (j + v) % n) }

static inline void clamped(PARAMETERS) {
  IMAGE(n, clamp(i + u - count / 2, n), clamp(j + v - count / 2, n))
}

static inline void mirrored(PARAMETERS) {
  IMAGE(n, mirror(i + u - count / 2, n), mirror(j + v - count / 2, n))
}

/* Each row holds n / 3 pixels of three colours. */
static inline void channels(PARAMETERS) {
  for (int i = 0; i <= n - count; i++)
    for (int pixel = 0; pixel <= n / 3 - count; pixel++)
      for (int j = 3 * pixel; j < 3 * pixel + 3; j++)
        WINDOW(i + u, j + 3 * v)
}

static inline void tiles(PARAMETERS) {
  int side = n - count + 1;
  for (int top = 0; top < side; top += tile)
    for (int left = 0; left < side; left += tile)
      for (int i = top; i < MIN(top + tile, side); i++)
        for (int j = left; j < MIN(left + tile, side); j++)
          WINDOW(i + u, j + v)
}

static inline void omp_simd(PARAMETERS) {
  for (int i = 0; i <= n - count; i++)
#pragma omp simd
    for (int j = 0; j <= n - count; j++)
      WINDOW(i + u, j + v)
}

static inline void collapsed(PARAMETERS) {
  int side = n - count + 1;
  for (int cell = 0; cell < side * side; cell++) {
    int i = cell / side, j = cell % side;
    WINDOW(i + u, j + v)
  }
}

static inline void local_sums(PARAMETERS) {
  for (int i = 0; i <= n - count; i++)
    for (int j = 0; j + 3 <= n - count; j += 4) {
      element sums[4] = {0};
      for (int u = 0; u < count; u++)
        for (int v = 0; v < count; v++)
          for (int s = 0; s < 4; s++)
            sums[s] += AT(b, i + u, j + s + v) * AT(c, u, v);
      for (int s = 0; s < 4; s++)
        AT(a, i, j + s) = sums[s];
    }
}

static inline void walking_pointers(PARAMETERS) {
  for (int i = 0; i <= n - count; i++, a += count - 1, b += count - 1)
    for (int j = 0; j <= n - count; j++, b++) {
      const element *pixel = b, *weight = c;
      element sum = 0;
      for (int u = 0; u < count; u++, pixel += n - count, weight += n - count)
        for (int v = 0; v < count; v++)
          sum += *pixel++ * *weight++;
      *a++ = sum;
    }
}

void KERNEL(PARAMETERS) { FORM(ARGUMENTS); }
