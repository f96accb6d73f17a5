// A grid for the nests to work on, and a way to print what they did to it.
#include <stdio.h>

#define NEST __attribute__((noinline))

enum { SIDE = 48 };
static unsigned grid[SIDE][SIDE];

// Prints a checksum of the grid, and fills it afresh.
__attribute__((optnone, noinline)) static void report(long first, long second) {
  unsigned checksum = 0;
  for (int row = 0; row < SIDE; row++)
    for (int column = 0; column < SIDE; column++) {
      checksum = checksum * 31 + grid[row][column];
      grid[row][column] = (row * SIDE + column) * 2654435761U;
    }
  printf("%ld %ld: %u\n", first, second, checksum);
}

// Runs `call` for all x and y from `low` to `high`. Drivers stay unoptimised, so that all remarks
// are about the nests under test.
#define DRIVER __attribute__((optnone, noinline))
#define SWEEP(low, high, call)                                                                     \
  for (int x = (low); x <= (high); x++)                                                            \
    for (int y = (low); y <= (high); y++) {                                                        \
      call;                                                                                        \
      report(x, y);                                                                                \
    }
