// Three arrays of any element type, and a way to print what a nest did to them.
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#define NEST __attribute__((noinline))
// Drivers stay unoptimised, so that all remarks are about the nests under test.
#define DRIVER __attribute__((optnone, noinline))

#ifndef CELLS
#define CELLS 6400
#endif
static union {
  double doubles[CELLS];
  float floats[CELLS];
  int ints[CELLS];
  uint64_t words[CELLS];
} storage[3];
#define DOUBLES(k) ((void *)storage[k].doubles)
#define FLOATS(k) ((void *)storage[k].floats)
#define INTS(k) ((void *)storage[k].ints)

// The values are inexact, so that a changed order of operations changes the bits.
#define FILL(member, value)                                                                        \
  DRIVER static void fill_##member(long cells) {                                                   \
    for (long k = 0; k < 3; k++)                                                                   \
      for (long cell = 0; cell < cells; cell++)                                                    \
        storage[k].member[cell] = value;                                                           \
  }
FILL(doubles, (double)((cell * 37 + k * 11) % 101 + 1) / 103)
FILL(floats, (float)((cell * 37 + k * 11) % 101 + 1) / 103)
FILL(ints, (int)((cell * 37 + k * 11) % 101))

DRIVER static void report(const char *call, long n, long cells) {
  uint64_t checksum = 0;
  for (long k = 0; k < 3; k++)
    for (long cell = 0; cell < cells; cell++)
      checksum = (checksum ^ checksum >> 29 ^ storage[k].words[cell]) * 0x9E3779B97F4A7C15U;
  printf("%s at %ld: %llx\n", call, n, (unsigned long long)checksum);
}

#define RUN_ONCE(member, cells, call) (fill_##member(cells), (void)(call), report(#call, n, cells))

// Runs `call` for each n in the list that follows it.
#define RUN(member, call, ...)                                                                     \
  do {                                                                                             \
    const int sizes[] = {__VA_ARGS__};                                                             \
    for (unsigned size = 0; size < sizeof sizes / sizeof *sizes; size++) {                         \
      int n = sizes[size];                                                                         \
      RUN_ONCE(member, CELLS, call);                                                               \
    }                                                                                              \
  } while (0)
