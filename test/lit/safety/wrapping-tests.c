// A test that stays inside a statement gives the source's answer at the ends of every range.
// RUN: %compare -motzkin-count-runs -motzkin-ignore-sizes auto keep 'permute(2,1)'
#include "../Inputs/arrays.h"
#include "../Inputs/runs.h"
#include <limits.h>

enum { N = 40 };
typedef double (*restrict grid)[N];

// The branch on data keeps the test out of the loop bounds.
#define UNDER_DATA(name, type, test)                                                               \
  NEST void name(int n, grid a, grid b, type k) {                                                  \
    for (long x = 0; x < n; x++)                                                                   \
      for (long y = 0; y < n; y++)                                                                 \
        if (a[y][x] > 0.3) {                                                                       \
          a[y][x] += 2;                                                                            \
          if (test)                                                                                \
            b[y][x] = 7;                                                                           \
        }                                                                                          \
  }
UNDER_DATA(below_the_top, long, y + k < LONG_MAX - 16)
UNDER_DATA(above_the_bottom, long, k - y > LONG_MIN + 16)
UNDER_DATA(before, long, y < k)
UNDER_DATA(wraps_at_64, unsigned long, y + k < 20)
UNDER_DATA(wraps_at_32, unsigned, (unsigned)y + k < 20)
UNDER_DATA(wraps_at_8, unsigned char, (unsigned char)(y + k) < 20)
UNDER_DATA(before_address, const double *, &b[y][x] < k)
UNDER_DATA(at_address, const double *, &b[y][x] == k)
UNDER_DATA(before_number, uintptr_t, (uintptr_t)&b[y][x] < k)

#define CALL(name, k) name(n, DOUBLES(0), DOUBLES(1), k)
#define TRY(name, usual, ...)                                                                      \
  do {                                                                                             \
    RUN(doubles, NEW(CALL(name, usual)), N);                                                       \
    const __typeof__(usual) extremes[] = {__VA_ARGS__};                                            \
    for (unsigned k = 0; k < sizeof extremes / sizeof *extremes; k++)                              \
      RUN(doubles, CALL(name, extremes[k]), N);                                                    \
  } while (0)

DRIVER int main(void) {
  TRY(below_the_top, 100L, -100, LONG_MIN, LONG_MAX - N);
  TRY(above_the_bottom, -100L, 100, LONG_MAX, LONG_MIN + N);
  TRY(before, 9L, LONG_MIN, LONG_MIN + 9, LONG_MAX);
  TRY(wraps_at_64, 3UL, -9UL, 1UL << 63, LONG_MAX);
  TRY(wraps_at_32, 3U, -9U, 1U << 31, INT_MAX);
  TRY(wraps_at_8, 3, 127, 250);
  const double *middle = &storage[1].doubles[777];
  TRY(before_address, middle, NULL, (double *)-8L, (double *)LONG_MIN);
  TRY(at_address, middle, NULL, (double *)-8L);
  TRY(before_number, (uintptr_t)middle, 0, -1UL, 1UL << 63);
}
